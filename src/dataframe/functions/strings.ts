import type { TypeOf } from "../column/index.js";
import type { ArrayType, Kind, ScalarType } from "../types/index.js";
import { toLiteral } from "./define/adapters.js";
import { builtin, type Definition } from "./define/builtin.js";
import type {
  ArrayInput,
  Atomic,
  Integral,
  Text,
  TextOrBinary,
  TextOrBinaryValue,
  TextValue,
} from "./define/inputs.js";
import type {
  InputKind,
  JoinedKind,
  KindsIn,
  MaybeNull,
  NeverNull,
  NullIfNull,
  NullIn,
  NullOf,
  Result,
  TextKind,
} from "./define/results.js";

type OfText = NullIfNull<[col: Text], "string">;
type Length = NullIfNull<[col: TextOrBinary], "int">;

/** A function that gives bytes for bytes, and otherwise text. */
type KeepsText<Params extends unknown[]> = <Args extends Params>(
  ...args: Args
) => Result<TextKind<InputKind<Args[0]>>, NullIn<Args, Params>>;

export const upper: OfText = builtin("upper");
export const ucase: OfText = builtin("ucase");
export const lower: OfText = builtin("lower");
export const lcase: OfText = builtin("lcase");
/** Capitalises the first letter of each word, and lowers the rest. */
export const initcap: OfText = builtin("initcap");

/** The number of characters, or of bytes for binary. */
export const length: Length = builtin("length");
export const char_length: Length = builtin("char_length");
export const character_length: Length = builtin("character_length");
export const octet_length: Length = builtin("octet_length");
export const bit_length: Length = builtin("bit_length");

type Trim = NullIfNull<[col: Text, characters?: TextValue], "string">;

// Spark takes the characters first.
const TRIM: Definition = {
  adapt: ([col, characters]) => (characters === undefined ? [col] : [toLiteral(characters), col]),
};

/** Removes spaces, or any of the given characters, from both ends. */
export const trim: Trim = builtin("trim", TRIM);
export const ltrim: Trim = builtin("ltrim", TRIM);
export const rtrim: Trim = builtin("rtrim", TRIM);
export const btrim: Trim = builtin("btrim", { literals: [1] });

type Pad = <Args extends PadParams>(
  ...args: Args
) => Result<PaddedKind<InputKind<Args[0]>, TypeOf<Args[2]>["kind"]>, NullIn<Args, PadParams>>;
type PadParams = [col: Atomic, length: Integral, pad: TextOrBinaryValue];
type PaddedKind<K extends Kind, PadKind> = PadKind extends "string"
  ? "string"
  : TextKind<K | (PadKind & "unknown")>;

/** Pads on the left to exactly `length`, or cuts to it. */
export const lpad: Pad = builtin("lpad", { literals: [2] });
/** Pads on the right to exactly `length`, or cuts to it. */
export const rpad: Pad = builtin("rpad", { literals: [2] });
export const repeat: NullIfNull<[col: Text, times: Integral], "string"> = builtin("repeat");

/** `start` counts from 1, or from the end when it is negative. */
export const substring: KeepsText<[col: TextOrBinary, start: Integral, length?: Integral]> =
  builtin("substring");
export const substr: typeof substring = builtin("substr");
export const left: KeepsText<[col: TextOrBinary, length: Integral]> = builtin("left");
export const right: MaybeNull<[col: Text, length: Integral], "string"> = builtin("right");
/** What comes before the `count`th delimiter, or after it when counting back from -1. */
export const substring_index: NullIfNull<
  [col: Text, delimiter: TextValue, count: Integral],
  "string"
> = builtin("substring_index", { literals: [1] });
/** One part between plain delimiters, counted from 1. */
export const split_part: MaybeNull<[col: Text, delimiter: TextValue, part: Integral], "string"> =
  builtin("split_part", { literals: [1] });
/** Writes `replacement` over the text from `start`, counted from 1. */
export const overlay: KeepsText<
  [col: TextOrBinary, replacement: TextOrBinary, start: Integral, length?: Integral]
> = builtin("overlay");
/** Replaces each occurrence of plain text. With no replacement, removes it. */
export const replace: NullIfNull<
  [col: Text, search: TextValue, replacement?: TextValue],
  "string"
> = builtin("replace", { literals: [1, 2] });
/** Replaces each character of `from` with the one at the same position in `to`. */
export const translate: NullIfNull<[col: Text, from: TextValue, to: TextValue], "string"> = builtin(
  "translate",
  { literals: [1, 2] },
);
/** Hides capitals, small letters and digits behind X, x and n. A null keeps that class as it is. */
export const mask: MaybeNull<
  [
    col: Text,
    upper?: TextValue | null,
    lower?: TextValue | null,
    digit?: TextValue | null,
    other?: TextValue | null,
  ],
  "string"
> = builtin("mask", { literals: [1, 2, 3, 4], defaults: { 1: "X", 2: "x", 3: "n" } });

/** Joins values, and the elements of arrays of strings. Nulls are skipped. */
export const concat_ws: <S extends TextValue>(
  separator: S,
  ...cols: (Atomic | ArrayInput)[]
) => Result<"string", NullOf<S, TextValue>> = builtin("concat_ws", { literals: [0] });
/** The `index`th of the other arguments, counted from 1. */
export const elt: <Args extends Atomic[]>(
  index: Integral,
  ...cols: Args
) => Result<JoinedKind<KindsIn<Args>>> = builtin("elt");
/** Splits into sentences, each an array of words. */
export const sentences: MaybeNull<
  [col: Text, language?: TextValue, country?: TextValue],
  ArrayType<ArrayType<ScalarType<"string", false>, false>>
> = builtin("sentences", { literals: [1, 2], defaults: { 1: "" } });

/** Makes comparisons follow a collation, such as "UTF8_LCASE". */
export const collate: NullIfNull<[col: Text, collation: TextValue], "string"> = builtin("collate", {
  literals: [1],
});
/** The full name of the column's collation. */
export const collation: NeverNull<[col: Text], "string"> = builtin("collation");
