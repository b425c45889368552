import { builtin } from "./define/builtin.js";
import type {
  Anything,
  Binary,
  Datetime,
  Integral,
  Numeric,
  Text,
  TextOrBinary,
  TextValue,
} from "./define/inputs.js";
import type { MaybeNull, NullIfNull, NullOf, Result } from "./define/results.js";

/** The code of the first character. */
export const ascii: NullIfNull<[col: Text], "int"> = builtin("ascii");
/** The character with this code, modulo 256. */
export const char: NullIfNull<[code: Integral], "string"> = builtin("char");
export const chr: typeof char = builtin("chr");
/** Text as bytes in a character set, such as "UTF-8". */
export const encode: MaybeNull<[col: Text, charset: TextValue], "binary"> = builtin("encode", {
  literals: [1],
});
export const decode: MaybeNull<[col: Binary, charset: TextValue], "string"> = builtin("decode", {
  literals: [1],
});

export const is_valid_utf8: MaybeNull<[col: TextOrBinary], "boolean"> = builtin("is_valid_utf8");
/** Replaces invalid UTF-8 with U+FFFD. */
export const make_valid_utf8: MaybeNull<[col: TextOrBinary], "string"> = builtin("make_valid_utf8");
/** Fails on invalid UTF-8. */
export const validate_utf8: typeof make_valid_utf8 = builtin("validate_utf8");
/** Gives null for invalid UTF-8. */
export const try_validate_utf8: typeof make_valid_utf8 = builtin("try_validate_utf8");

export const base64: NullIfNull<[col: TextOrBinary], "string"> = builtin("base64");
export const unbase64: NullIfNull<[col: Text], "binary"> = builtin("unbase64");
export const to_base32: typeof base64 = builtin("to_base32", { since: "4.3" });
export const from_base32: typeof unbase64 = builtin("from_base32", { since: "4.3" });
export const hex: NullIfNull<[col: TextOrBinary | Integral], "string"> = builtin("hex");
export const unhex: MaybeNull<[col: Text], "binary"> = builtin("unhex");
/** A whole number in base 2. */
export const bin: NullIfNull<[col: Integral], "string"> = builtin("bin");
/** A number's digits, from one base to another. */
export const conv: MaybeNull<
  [col: Text | Integral, fromBase: Integral, toBase: Integral],
  "string"
> = builtin("conv");
/** The format is "hex" (the default), "utf-8" or "base64". */
export const to_binary: MaybeNull<[col: Text, format?: TextValue], "binary"> = builtin(
  "to_binary",
  { literals: [1] },
);
export const try_to_binary: typeof to_binary = builtin("try_to_binary", { literals: [1] });

/** A number with thousands separators and this many decimal places, or in a pattern like "#,###.##". */
export const format_number: MaybeNull<[col: Numeric, format: Integral | TextValue], "string"> =
  builtin("format_number", { literals: [1] });
/** Formats as Java's `String.format` does. */
export const format_string: <S extends TextValue>(
  format: S,
  ...cols: Anything[]
) => Result<"string", NullOf<S, TextValue>> = builtin("format_string", { literals: [0] });
export const printf: typeof format_string = builtin("printf", { literals: [0] });
/** A number, date or bytes as text, in a format such as "$999.99", "yyyy-MM" or "hex". */
export const to_char: MaybeNull<[col: Numeric | Datetime | Binary, format: TextValue], "string"> =
  builtin("to_char", { literals: [1] });
export const to_varchar: typeof to_char = builtin("to_varchar", { literals: [1] });
/** Parses a number in a format such as "$999.99". */
export const to_number: NullIfNull<[col: Text, format: TextValue], "decimal"> = builtin(
  "to_number",
  { literals: [1] },
);
export const try_to_number: MaybeNull<[col: Text, format: TextValue], "decimal"> = builtin(
  "try_to_number",
  { literals: [1] },
);
/** Puts text in single quotes, with a backslash before each one inside. */
export const quote: MaybeNull<[col: Text], "string"> = builtin("quote", { since: "4.1" });

export const url_encode: MaybeNull<[col: Text], "string"> = builtin("url_encode");
export const url_decode: typeof url_encode = builtin("url_decode");
export const try_url_decode: typeof url_encode = builtin("try_url_decode");
/** A part of a URL, such as "HOST", "PATH" or "QUERY". `key` picks one parameter of the query. */
export const parse_url: MaybeNull<[url: Text, part: TextValue, key?: TextValue], "string"> =
  builtin("parse_url", { literals: [1, 2] });
export const try_parse_url: typeof parse_url = builtin("try_parse_url", { literals: [1, 2] });
