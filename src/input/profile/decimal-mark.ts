import { quote } from "../../common/wording.js";
import type { ReadContext } from "../table.js";
import { parseNumber, type DecimalMark } from "../cells/numbers.js";
import type { ColumnTally } from "./tally.js";

/** The mark that the numbers of a column prove, if any does. */
export function provenMark({ marks: { point, comma } }: ColumnTally): DecimalMark | undefined {
  if (point.count + comma.count === 0) return undefined;
  return point.count >= comma.count ? "point" : "comma";
}

/** What the rest of the table says about a column in which every number could be read both ways. */
export interface MarkHints {
  readonly proven: ReadonlySet<DecimalMark>;
  readonly delimiter: string | undefined;
}

export function chooseMark(
  name: string,
  tally: ColumnTally,
  hints: MarkHints,
  { options, warnings }: ReadContext,
): DecimalMark {
  const settled = options.decimal ?? provenMark(tally);
  if (settled) return settled;
  if (hints.proven.size === 1) return [...hints.proven][0];

  const { count, text, place } = tally.marks.either;
  const hasComma = text.includes(",");
  // Semicolons separate the cells where the comma is taken by numbers.
  const european = hints.delimiter === ";";
  const mark = hasComma && european ? "comma" : "point";
  if (count > 0 && (hasComma || european || hints.proven.size > 0)) {
    const other = mark === "point" ? "comma" : "point";
    warnings.add(
      `Column ${quote(name)} is ambiguous: ${quote(text)} on ${place} was read as ` +
        `${parseNumber(text, mark)}. --decimal ${other} reads ${parseNumber(text, other)}`,
    );
  }
  return mark;
}
