/** Missing in any column. The case matters, since `Na` and `Nan` are names. */
export const MISSING_TEXT: readonly string[] = [
  ...["NA", "N/A", "n/a", "#N/A", "<NA>", "?", "null", "NULL", "Null", "(null)"],
  ...["NaN", "nan", "NaT", "\\N"],
];

/** Missing among numbers, dates and booleans, in any case. Among text they are real values. */
export const MISSING_VALUE: readonly string[] = [
  ...new Set(MISSING_TEXT.map((spelling) => spelling.toLowerCase())),
  ...["none", "nil", "missing", "undefined", "n.a.", "-", "--", "–", "—", ".", ".."],
];

const SPELLINGS = new Set(MISSING_VALUE);
const LONGEST = Math.max(...MISSING_VALUE.map((spelling) => spelling.length));

/** Takes trimmed text. */
export function couldBeMissing(text: string): boolean {
  return text === "" || (text.length <= LONGEST && SPELLINGS.has(text.toLowerCase()));
}
