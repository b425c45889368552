import type { ColumnOf, Literal, Operand } from "../../column/index.js";
import type { DatetimeKind, IntegralKind, Kind, NumericKind } from "../../types/index.js";

// What parameters accept. A string names a column, except in the types that end in `Value`.

declare const reading: unique symbol;

/** Marks a parameter for the rules in results.ts. No value has this type. */
export interface StringsAre<Reading extends "literals" | "parsed"> {
  readonly [reading]: Reading;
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
/** A column of text is parsed, so it may give null. */
export type Datetime = ColumnOf<DatetimeKind | "string"> | string | Date | StringsAre<"parsed">;
export type Time = ColumnOf<"time"> | string;
export type Variant = ColumnOf<"variant"> | string;
export type StructInput = ColumnOf<"struct"> | string;
export type MapInput = ColumnOf<"map"> | string | ReadonlyMap<Literal, Literal>;
export type ArrayInput = ColumnOf<"array"> | string | readonly Literal[] | NumberVector;

type NumberVector = Float64Array | Float32Array | Int32Array | BigInt64Array;

export type AnyValue = Operand | StringsAre<"literals">;
export type TextValue = Text | StringsAre<"literals">;
export type TextOrBinaryValue = TextOrBinary | StringsAre<"literals">;

/** Options of a reader or writer, such as `{ dateFormat: "dd/MM/yyyy" }`. */
export type FormatOptions = Readonly<Record<string, string | number | boolean | undefined>>;

/** One fraction from 0 to 1, or an array of them. */
export type Fractions = ColumnOf<NumericKind | "array"> | number | readonly number[];
