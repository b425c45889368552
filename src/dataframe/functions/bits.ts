import { builtin } from "./define/builtin.js";
import type { Binary, Bool, Integral } from "./define/inputs.js";
import type {
  InputKind,
  KeepsType,
  KeepsTypeOrNull,
  NeverNull,
  NullIfNull,
  NullIn,
  Result,
} from "./define/results.js";

type Shift = <A extends Integral, B extends Integral>(
  col: A,
  bits: B,
) => Result<ShiftedKind<InputKind<A>>, NullIn<[A, B]>>;
type ShiftedKind<K> = K extends "long" | "unknown" ? K : "int";

export const bitwise_not: KeepsType<[col: Integral]> = builtin("~");
export const shiftleft: Shift = builtin("shiftleft");
/** Keeps the sign. */
export const shiftright: Shift = builtin("shiftright");
/** Fills with zeros from the left. */
export const shiftrightunsigned: Shift = builtin("shiftrightunsigned");
/** The number of bits that are set. */
export const bit_count: NullIfNull<[col: Integral | Bool], "int"> = builtin("bit_count");
/** The bit at a position, where 0 is the lowest. */
export const bit_get: NullIfNull<[col: Integral, position: Integral], "byte"> = builtin("bit_get");
export const getbit: typeof bit_get = builtin("getbit");

/** Aggregates with bitwise AND. */
export const bit_and: KeepsTypeOrNull<[col: Integral]> = builtin("bit_and");
/** Aggregates with bitwise OR. */
export const bit_or: typeof bit_and = builtin("bit_or");
/** Aggregates with bitwise XOR. */
export const bit_xor: typeof bit_and = builtin("bit_xor");

/** Which bitmap of 32,768 bits holds a number. */
export const bitmap_bucket_number: NullIfNull<[col: Integral], "long"> =
  builtin("bitmap_bucket_number");
/** Where in its bitmap a number lies. */
export const bitmap_bit_position: NullIfNull<[col: Integral], "long"> =
  builtin("bitmap_bit_position");
/** Aggregates bit positions into a bitmap. */
export const bitmap_construct_agg: NeverNull<[position: Integral], "binary"> =
  builtin("bitmap_construct_agg");
export const bitmap_or_agg: NeverNull<[bitmap: Binary], "binary"> = builtin("bitmap_or_agg");
export const bitmap_and_agg: typeof bitmap_or_agg = builtin("bitmap_and_agg", { since: "4.1" });
export const bitmap_count: NullIfNull<[bitmap: Binary], "long"> = builtin("bitmap_count");
