import type {
  AverageType,
  DataType,
  Known,
  Nullable,
  ScalarType,
  Schema,
  SumType,
} from "../types/index.js";
import type { ColumnName } from "./schema.js";
import type { FrameColumn, FromEntries, Given, Selected } from "./selection.js";

/** The functions that can be given by name, and their result for a column of type `D`. */
interface Shorthands<D extends DataType = DataType> {
  sum: SumType<D>;
  avg: AverageType<D>;
  min: Nullable<D>;
  max: Nullable<D>;
  count: ScalarType<"long", false>;
}

type FunctionsByColumn<S extends Schema> = Partial<Record<ColumnName<S> | "*", keyof Shorthands>>;

/** An argument of `agg`: columns, in a list or by their new names, or `{ column: "max" }`. */
export type Aggregation<S extends Schema> =
  | Given<S, FrameColumn<S> | readonly FrameColumn<S>[] | Readonly<Record<string, FrameColumn<S>>>>
  | FunctionsByColumn<S>;

export type AggregatesOf<S extends Schema, Item> = [Item] extends [Record<string, string>]
  ? FromEntries<{ [K in keyof Item]: Applied<S, Item[K], K> }[keyof Item]>
  : Selected<S, Item>;

/** The name and type of a function applied to a column, such as `sum(a)`. */
export type Applied<S extends Schema, Fn, Name> = Name extends string
  ? [
      string extends Name ? string : `${Fn & string}(${Name})`,
      Shorthands<Known<S[Name]>>[Fn & keyof Shorthands],
    ]
  : never;
