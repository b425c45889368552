import type { ArrayType, ScalarType } from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type { Integral, NullFrom, Text, TextOrBinary, TextValue } from "./define/inputs.js";
import type { MaybeNull, NullIfNull } from "./define/results.js";

/** Where `part` first appears, from 1, or 0 when it does not. */
export const instr: NullIfNull<
  [col: Text, part: TextValue, start?: Integral, occurrence?: Integral],
  "int"
> = builtin("instr", { literals: [1], defaults: { 2: 1 }, formsSince: { 3: "4.3", 4: "4.3" } });
/** Like `instr`, with the text to find first. */
export const locate: NullIfNull<[part: TextValue, col: Text, start?: Integral], "int"> = builtin(
  "locate",
  { literals: [0] },
);
/** Like `locate`, but a string names a column in both places. */
export const position: NullIfNull<[part: Text, col: Text, start?: Integral], "int"> =
  builtin("position");
/** Where the text is in a comma-separated list, from 1, or 0 when it is not. */
export const find_in_set: NullIfNull<[col: Text, list: Text], "int"> = builtin("find_in_set");

type PartTest = NullIfNull<[col: TextOrBinary | NullFrom<"binary">, part: TextOrBinary], "boolean">;

/** Compares two columns. For fixed text, use the column's method of the same name. */
export const contains: PartTest = builtin("contains");
export const startswith: PartTest = builtin("startswith");
export const endswith: PartTest = builtin("endswith");

/** Matches a SQL pattern, with `%` and `_`. */
export const like: NullIfNull<[col: Text, pattern: TextValue, escape?: TextValue], "boolean"> =
  builtin("like", { literals: [1, 2] });
/** Like `like`, ignoring case. */
export const ilike: typeof like = builtin("ilike", { literals: [1, 2] });

// Patterns are Java's regular expressions.

/** Whether the pattern matches any part. */
export const rlike: NullIfNull<[col: Text, pattern: TextValue], "boolean"> = builtin("rlike", {
  literals: [1],
});
export const regexp: typeof rlike = builtin("regexp", { literals: [1] });
export const regexp_like: typeof rlike = builtin("regexp_like", { literals: [1] });
export const regexp_count: NullIfNull<[col: Text, pattern: TextValue], "int"> = builtin(
  "regexp_count",
  { literals: [1] },
);
/** A group of the first match (0 for all of it, 1 by default), or "" when nothing matches. */
export const regexp_extract: NullIfNull<
  [col: Text, pattern: TextValue, group?: Integral],
  "string"
> = builtin("regexp_extract", { literals: [1] });
/** A group of every match: 0 for all of it, 1 by default. */
export const regexp_extract_all: NullIfNull<
  [col: Text, pattern: TextValue, group?: Integral],
  ArrayType<ScalarType<"string">>
> = builtin("regexp_extract_all", { literals: [1] });
/** The first match, or null. */
export const regexp_substr: MaybeNull<[col: Text, pattern: TextValue], "string"> = builtin(
  "regexp_substr",
  { literals: [1] },
);
/** Where the first match starts, from 1, or 0 when nothing matches. */
export const regexp_instr: NullIfNull<[col: Text, pattern: TextValue, group?: Integral], "int"> =
  builtin("regexp_instr", { literals: [1] });
/** Replaces every match from `start` on. `$1` in the replacement is the first group. */
export const regexp_replace: NullIfNull<
  [col: Text, pattern: TextValue, replacement: TextValue, start?: Integral],
  "string"
> = builtin("regexp_replace", { literals: [1, 2] });
/** Splits at every match, into at most `limit` parts. */
export const split: NullIfNull<
  [col: Text, pattern: TextValue, limit?: Integral],
  ArrayType<ScalarType<"string", false>>
> = builtin("split", { literals: [1] });

/** The edit distance, or -1 when it is over the threshold. */
export const levenshtein: NullIfNull<[left: Text, right: Text, threshold?: Integral], "int"> =
  builtin("levenshtein");
/** From 0 for nothing in common to 1 for the same text. */
export const jaro_winkler_similarity: MaybeNull<[left: Text, right: Text], "double"> = builtin(
  "jaro_winkler_similarity",
  { since: "4.3" },
);
/** A code that English words share when they sound alike. */
export const soundex: NullIfNull<[col: Text], "string"> = builtin("soundex");
