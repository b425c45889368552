// What a job takes a column to mean, beyond what its cells spell. It goes by the first rows, which
// the client and the cluster both see, so that the two agree.
import { MISSING_TEXT } from "../../input/cells/missing.js";
import { nameKey } from "../../input/column-names.js";
import { namesAMeasure } from "../../input/profile/codes.js";
import type { PlannedColumn } from "../../input/profile/plan-column.js";
import type { ColumnProfile } from "../../input/types.js";
import { findSeparator } from "../../ml/features/label-lists.js";
import type { InspectOptions } from "../../input/options.js";

/** What happens to one row in this many is a stray, and what happens this often is no accident. */
const ENOUGH = 20;

/** Finds tick boxes, lists of labels, ids and the code for "no reading", unless the options say otherwise. */
export function interpret(
  columns: readonly PlannedColumn[],
  { categorical = [], text = [], numeric = [], missingValues }: InspectOptions,
): PlannedColumn[] {
  const isAmong = (names: readonly string[], { profile }: PlannedColumn): boolean =>
    names.some((name) => nameKey(name) === nameKey(profile.name));
  const measures = columns.filter((it) => it.profile.kind === "numeric" && !isAmong(numeric, it));
  const codes = noReadingCodes(missingValues ? [] : measures);

  return columns.map((column) => {
    const as = (changes: Partial<ColumnProfile>): PlannedColumn => ({
      ...column,
      profile: { ...column.profile, ...changes },
    });
    const answered = {
      type: "string",
      blank: true,
      leftOut: undefined,
      missing: undefined,
    } as const;
    if (isAmong([...text, ...numeric], column)) return column;
    if (isTickBox(column)) return as({ ...answered, kind: "category" });
    if (isAmong(categorical, column)) return column;
    if (listsLabels(column)) return as({ ...answered, kind: "text" });

    const code = codes.get(column);
    if (code !== undefined) {
      const spelt = String(code).replace(".", column.mark === "comma" ? "," : ".");
      const spellings = [...column.missingValues, spelt];
      const coded = as({ noReading: code, missingValues: spellings, missing: undefined });
      return { ...coded, missingValues: new Set(spellings) };
    }
    const sign = column.profile.kind === "numeric" && columns.length > 1 && signOfIds(column);
    return sign ? as({ kind: "id", leftOut: "it holds ids", codes: sign }) : column;
  });
}

/** One word, or 1, or nothing, and neither the ticks nor the blanks are mere strays. */
function isTickBox({ profile: { kind, type }, tally }: PlannedColumn): boolean {
  const { numbers, words, gaps, rows, firstRows } = tally;
  if (kind === "other" || type === "array" || words.dates > 0) return false;
  // Among text, "None" is a second word.
  if (words.count > 0 && [...gaps.keys()].some((gap) => !MISSING_TEXT.includes(gap))) return false;
  const ticks = [...words.first.values(), numbers.first.length].filter((count) => count > 0);
  const share = ticks[0] / Math.min(rows, firstRows);
  const isOneMark = ticks.length === 1 && numbers.first.every((value) => value === 1);
  return isOneMark && Math.min(share, 1 - share) >= 1 / ENOUGH;
}

function listsLabels({ profile: { kind, type }, tally }: PlannedColumn): boolean {
  const holdsText = type === "string" && kind !== "date" && kind !== "other";
  return holdsText && findSeparator([...tally.words.first.keys()]) !== undefined;
}

function sortedNumbers({ tally }: PlannedColumn): Float64Array {
  return Float64Array.from(tally.numbers.first).sort();
}

/** Why whole numbers that all differ seem to have been dealt out, and not measured. */
function signOfIds(column: PlannedColumn): string | undefined {
  if (!column.tally.numbers.whole || column.tally.numbers.min < 0) return undefined;
  const sorted = sortedNumbers(column);
  const gaps = sorted.subarray(1).map((value, at) => value - sorted[at]);
  const [ties, steps] = [0, 1].map((size) => gaps.filter((gap) => gap === size).length);
  // A measure ties about half as often as it steps by one.
  if (steps > ENOUGH * (ties + 1)) return "they lie side by side, yet do not repeat";

  // Measures of six or seven digits are common enough to need more rows against them.
  const isLong = sorted[0] >= (gaps.length < 5 * ENOUGH ? 1e7 : 1e5);
  if (!isLong || gaps.length < ENOUGH * (ties + 1) || namesAMeasure(column.profile.name))
    return undefined;
  // A measure thins out towards its least and greatest values, and ids do not.
  const [end, last] = [Math.ceil(gaps.length / ENOUGH), gaps.length];
  const outerGap = (sorted[end] - sorted[0] + sorted[last] - sorted[last - end]) / (2 * end);
  const isFlat = outerGap < 3 * gaps.sort()[last >> 1];
  return isFlat || (column.tally.digits.width ?? 0) >= 10
    ? "they are long, and differ in every row"
    : undefined;
}

/**
 * The value such as -999 that stands for "no reading", in each column that has one. It recurs at
 * one end of several columns, and is odd in most of them: farther from the other values than those
 * spread or, where another column shows it to be that far, the only negative one.
 */
function noReadingCodes(columns: readonly PlannedColumn[]): Map<PlannedColumn, number> {
  const ends = columns.flatMap((column) => {
    const sorted = sortedNumbers(column);
    return [sorted, sorted.toReversed()].flatMap((values) => {
      const [code, next] = [values[0], values.findIndex((value) => value !== values[0])];
      // Zero is a real amount, and so are the ends of a column with hardly any other value.
      if (code === 0 || next < 2 || new Set(values.subarray(next)).size < 4) return [];
      const isFar = Math.abs(code - values[next]) > Math.abs(values[next] - Number(values.at(-1)));
      return { column, code, isFar, isOdd: isFar || (code < 0 && values[next] >= 0) };
    });
  });
  const farCodes = new Set(ends.filter(({ isFar }) => isFar).map(({ code }) => code));
  const coded = [...farCodes].flatMap((code) => {
    const all = ends.filter((end) => end.code === code);
    const odd = all.filter(({ isOdd }) => isOdd);
    return odd.length > Math.max(1, all.length / 2) ? odd : [];
  });
  return new Map(coded.map(({ column, code }) => [column, code]));
}
