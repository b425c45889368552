import { quote } from "../../common/wording.js";
import { parseNumber, type DecimalMark } from "../cells/numbers.js";
import type { ReadContext } from "../table.js";
import type { ColumnTally, MarkTally } from "./tally.js";

/** The marks that a table's numeric columns prove, by the label of each file. */
export type ProvenMarks = ReadonlyMap<string, ReadonlySet<DecimalMark>>;

function provenMark({ point, comma }: MarkTally): DecimalMark | undefined {
  if (point.count + comma.count === 0) return undefined;
  return point.count >= comma.count ? "point" : "comma";
}

export function provenMarks(tallies: readonly ColumnTally[]): ProvenMarks {
  const proven = new Map<string, Set<DecimalMark>>();
  for (const [label, marks] of tallies.flatMap((tally) => [...tally.marks])) {
    const mark = provenMark(marks);
    if (mark) proven.set(label, (proven.get(label) ?? new Set<DecimalMark>()).add(mark));
  }
  return proven;
}

/**
 * A column's decimal mark in each file. The column's own numbers there decide, or else the file's
 * other columns, or else the other files if they all agree.
 */
export function chooseMarks(
  name: string,
  tally: ColumnTally,
  proven: ProvenMarks,
  { options, warnings }: ReadContext,
): Map<string, DecimalMark> {
  const inColumn = new Set([...tally.marks.values()].flatMap((marks) => provenMark(marks) ?? []));
  const anywhere = new Set([...proven.values()].flatMap((marks) => [...marks]));
  const choose = (marks: MarkTally): DecimalMark => {
    const settled = options.decimal ?? provenMark(marks);
    if (settled) return settled;
    const hints = [proven.get(marks.source.label), inColumn, anywhere];
    const agreed = hints.find((hint) => hint?.size === 1);
    if (agreed) return [...agreed][0];

    const { count, text, place } = marks.either;
    const hasComma = text.includes(",");
    // Semicolons separate the cells where the comma is taken by numbers.
    const european = marks.source.delimiter === ";";
    const wasComma = options.fittedAs?.(name).decimal === "comma";
    const [mark, other] =
      wasComma || (hasComma && european)
        ? (["comma", "point"] as const)
        : (["point", "comma"] as const);
    if (count > 0 && (wasComma || hasComma || european || anywhere.size > 0)) {
      warnings.add(
        `Column ${quote(name)} is ambiguous: ${quote(text)} on ${place} was read as ` +
          `${parseNumber(text, mark)}. --decimal ${other} reads ${parseNumber(text, other)}`,
      );
    }
    return mark;
  };
  return new Map([...tally.marks].map(([label, marks]) => [label, choose(marks)]));
}
