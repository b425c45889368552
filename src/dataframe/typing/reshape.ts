import type {
  AnySchema,
  CommonType,
  DataType,
  Known,
  Nullable,
  NumericKind,
  ScalarType,
  Schema,
  UnknownType,
} from "../types/index.js";
import type { DoubtfulName, IsUnion, SureName } from "./certainty.js";
import type { Doubted, KnownName, NameOfKind, Settled, With, Without } from "./schema.js";
import type { FromEntries, Projected, Selected, Unwrapped } from "./selection.js";

export type PivotValue = string | number | bigint | boolean | null;

/** The values of a pivot. With none listed, Spark finds them. */
export type PivotOf<Values extends readonly unknown[]> = Values extends readonly []
  ? string
  : PivotValue extends Values[number]
    ? string
    : Values[number];

/** Marks grouped data that has no pivot. */
export type NoPivot = undefined;

/**
 * The schema of an aggregation. A pivot gives a column for each value, and puts the name of the
 * aggregate after the value when there are several aggregates.
 */
export type Aggregated<
  Keys extends AnySchema,
  Aggregates extends AnySchema,
  Pivot,
  Doubtful = never,
> = Keys extends unknown
  ? KeysFirst<
      Keys,
      [Pivot] extends [PivotValue]
        ? Pivoted<
            Aggregates,
            number extends Pivot ? string : bigint extends Pivot ? string : `${Pivot}`,
            Doubtful & string
          >
        : Aggregates
    >
  : never;

/** Where two columns share a name, a row holds the first under it. */
type KeysFirst<Keys extends AnySchema, Rest extends AnySchema> = With<
  Keys,
  Without<Rest, KnownName<Keys>>
>;

type Pivoted<
  Aggregates extends AnySchema,
  Values extends string,
  Doubtful extends string,
> = string extends Values | keyof Aggregates
  ? Schema
  : Doubted<
      FromEntries<PivotEntries<Aggregates, Values, keyof Aggregates & string>>,
      PivotEntries<Aggregates, Doubtful, keyof Aggregates & string>[0]
    >;

type PivotEntries<
  Aggregates extends AnySchema,
  Value extends string,
  Name extends string,
> = Value extends unknown
  ? Name extends unknown
    ? [
        true extends IsUnion<keyof Aggregates> ? `${Value}_${Name}` : Value,
        Nullable<Aggregates[Name]>,
      ]
    : never
  : never;

/** The schema of `unpivot`. `Values` are the columns that are stacked, or null for all others. */
export type Unpivoted<
  S extends AnySchema,
  Ids,
  Values,
  Variable extends string,
  Value extends string,
> = S extends unknown
  ? KeysFirst<
      Projected<S, [Ids]>,
      FromEntries<
        | [Variable, ScalarType<"string", false>]
        | [
            Value,
            CommonToAll<
              TypesIn<Values extends null ? Without<S, SureName<Ids>> : Selected<S, Values>>
            >,
          ]
      >
    >
  : never;

type TypesIn<S extends AnySchema> = S[keyof S];

// Where the kinds differ, this is the union of what each pair of them widens to.
type CommonToAll<D extends DataType> = DataType extends D
  ? UnknownType
  : CommonType<Known<D>, Known<D>>;

/** The schema of `describe` and `summary`, which give every statistic as text. */
export type Summarized<Names extends string> = With<
  [Names] extends [never] ? Schema : FromEntries<[Names, ScalarType<"string">]>,
  Settled<{ summary: ScalarType<"string", false> }>
>;

/** The schema of `describe`, which leaves out the columns that are neither numbers nor text. */
export type Described<S extends AnySchema, Names extends readonly unknown[]> = S extends unknown
  ? Doubted<
      Summarized<Unwrapped<Names[number]> & NameOfKind<S, NumericKind | "string">>,
      DoubtfulName<Names>
    >
  : never;
