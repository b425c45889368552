import type {
  CommonType,
  DataType,
  Known,
  Nullable,
  ScalarType,
  Schema,
  UnknownType,
} from "../types/index.js";
import type { Settled, With } from "./schema.js";
import type { FromEntries, Selected } from "./selection.js";

export type PivotValue = string | number | bigint | boolean | null;

/** Marks grouped data that has no pivot. */
export type NoPivot = undefined;

type IsUnion<U, All = U> = U extends unknown ? ([All] extends [U] ? false : true) : never;

/**
 * The schema of an aggregation. A pivot gives a column for each value, and puts the name of the
 * aggregate after the value when there are several aggregates.
 */
export type Aggregated<Keys extends Schema, Aggregates extends Schema, Pivot> = With<
  Keys,
  [Pivot] extends [PivotValue] ? Pivoted<Aggregates, `${Pivot}`> : Aggregates
>;

type Pivoted<Aggregates extends Schema, Values extends string> = string extends
  Values | keyof Aggregates
  ? Schema
  : FromEntries<PivotEntries<Aggregates, Values, keyof Aggregates & string>>;

type PivotEntries<
  Aggregates extends Schema,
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

/** The schema of `unpivot`. `Values` is the schema of the columns that are stacked. */
export type Unpivoted<
  S extends Schema,
  Ids,
  Values extends Schema,
  Variable extends string,
  Value extends string,
> = With<
  Selected<S, Ids>,
  FromEntries<[Variable, ScalarType<"string", false>] | [Value, Stacked<Values[keyof Values]>]>
>;

// Where the kinds differ, this is the union of what each pair of them widens to.
type Stacked<D extends DataType> = DataType extends D
  ? UnknownType
  : CommonType<Known<D>, Known<D>>;

/** The schema of `describe` and `summary`, which give every statistic as text. */
export type Summarized<Names extends string> = With<
  [Names] extends [never] ? Schema : FromEntries<[Names, ScalarType<"string">]>,
  Settled<{ summary: ScalarType<"string", false> }>
>;
