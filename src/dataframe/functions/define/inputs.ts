import type { ColumnOf, Literal, Operand } from "../../column/index.js";
import type { DatetimeKind, IntegralKind, Kind, NumericKind } from "../../types/index.js";

// What parameters accept. A string names a column, except in the types that end in `Value`.

// Two marks for the rules in results.ts. No value has either type.
declare const mark: unique symbol;

/** Marks a parameter where a string is a literal. */
export interface TakesText {
  readonly [mark]: "text";
}

/** Marks a parameter where Spark converts a value of kind `K` in a way that may give null. */
export interface NullFrom<K> {
  readonly [mark]: { kind: K };
}

/** The kinds that are not containers, and so can be turned into text. */
type AtomicKind = Exclude<Kind, "array" | "map" | "struct">;

export type Anything = Operand;
export type Atomic = ColumnOf<AtomicKind> | string | number | bigint | boolean | Date | Uint8Array;
/** Maps and variants cannot be compared. */
export type Orderable = ColumnOf<Exclude<Kind, "map" | "variant">> | Literal;
export type Bool = ColumnOf<"boolean"> | string | boolean;
export type Numeric = ColumnOf<NumericKind> | string | number | bigint;
export type Integral = ColumnOf<IntegralKind> | string | number | bigint;
export type NumericOrInterval = Numeric | Interval;
export type Interval = ColumnOf<"yearMonthInterval" | "dayTimeInterval"> | string;
export type Text = ColumnOf<"string"> | string;
export type Binary = ColumnOf<"binary"> | string | Uint8Array;
export type TextOrBinary = ColumnOf<"string" | "binary"> | string | Uint8Array;
export type Datetime = ColumnOf<DatetimeKind | "string"> | string | Date | NullFrom<"string">;
export type DateLike = Datetime | NullFrom<"timestampNtz">;
/** A number that Spark converts to a decimal. */
export type DecimalLike = Numeric | NullFrom<"long" | "float" | "double" | "decimal">;
export type Time = ColumnOf<"time"> | string;
export type Variant = ColumnOf<"variant"> | string;
export type StructInput = ColumnOf<"struct"> | string;
export type MapInput = ColumnOf<"map"> | string | ReadonlyMap<Literal, Literal>;
export type ArrayInput = ColumnOf<"array"> | string | readonly Literal[] | NumberVector;

type NumberVector = Float64Array | Float32Array | Int32Array | BigInt64Array;

export type AnyValue = Operand | TakesText;
export type TextValue = Text | TakesText;
export type TextOrBinaryValue = TextOrBinary | TakesText;

/** Options of a reader or writer, such as `{ dateFormat: "dd/MM/yyyy" }`. */
export type FormatOptions = Readonly<Record<string, string | number | boolean | undefined>>;

/** One fraction from 0 to 1, or an array of them. */
export type Fractions = ColumnOf<NumericKind | "array"> | number | readonly number[];
