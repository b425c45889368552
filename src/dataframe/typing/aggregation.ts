import type {
  AnySchema,
  ArrayType,
  AverageType,
  DataType,
  Known,
  NotNull,
  Nullable,
  ScalarType,
  SumType,
} from "../types/index.js";
import type { DoubtfulName } from "./certainty.js";
import type { AllNullable, ColumnName, Doubted, NullableIn, NumericName } from "./schema.js";
import type { FrameColumn, FromEntries, Given, ListOf, Projected, Unwrapped } from "./selection.js";

/** The functions that can be given by name, and their result for a column of type `D`. */
interface Shorthands<D extends DataType = DataType> {
  sum: SumType<D>;
  avg: AverageType<D>;
  mean: AverageType<D>;
  first: Nullable<D>;
  last: Nullable<D>;
  min: Nullable<D>;
  max: Nullable<D>;
  count: ScalarType<"long", false>;
  approx_count_distinct: ScalarType<"long", false>;
  stddev: ScalarType<"double">;
  variance: ScalarType<"double">;
  collect_list: ArrayType<NotNull<D>, false>;
  collect_set: ArrayType<NotNull<D>, false>;
}

type FunctionsByColumn<S extends AnySchema> = Partial<
  Record<ColumnName<S> | "*", keyof Shorthands>
>;

/** An argument of `agg`: columns, in a list or by their new names, or `{ column: "max" }`. */
export type Aggregation<S extends AnySchema, Seen extends AnySchema = S> =
  | Given<S, ListOf<FrameColumn<S>> | Readonly<Record<string, FrameColumn<S>>>>
  | FunctionsByColumn<Seen>;

export type AggregatesOf<S extends AnySchema, Items extends readonly unknown[]> = [
  Items[number],
] extends [Record<string, string>]
  ? FromEntries<AppliedAll<S, Items[number]>>
  : Projected<S, Items>;

/** The schema of an aggregation of all rows. */
export type Totals<S extends AnySchema, Items extends readonly unknown[]> = S extends unknown
  ? AggregatesOf<S, Items>
  : never;

type AppliedAll<S extends AnySchema, Item> = Item extends unknown
  ? { [K in keyof Item]: Applied<S, Item[K], K> }[keyof Item]
  : never;

/** The schema of a shorthand such as `sum("a", "b")`. With no names, it takes each numeric column. */
export type AppliedTo<
  S extends AnySchema,
  Fn extends string,
  Names extends readonly string[],
> = Names extends readonly []
  ? FromEntries<Applied<S, Fn, NumericName<S>>>
  : Doubted<FromEntries<Applied<S, Fn, Names[number]>>, `${Fn}(${DoubtfulName<Names> & string})`>;

/** The name and type of a function applied to a column, such as `sum(a)`. */
export type Applied<S extends AnySchema, Fn, Name> = Name extends string
  ? [
      string extends Name ? string : `${Fn & string}(${Name})`,
      Shorthands<Known<S[Name]>>[Fn & keyof Shorthands],
    ]
  : never;

/** What `agg` sees after a rollup or a cube, where a key, and any column that made one, may be null. */
export type RolledUp<S extends AnySchema, Keys extends readonly unknown[]> = S extends unknown
  ? [Unwrapped<Keys[number]>] extends [string]
    ? NullableIn<S, Unwrapped<Keys[number]>>
    : AllNullable<S>
  : never;
