import { isDate, parseBoolean } from "../cells/cell-text.js";
import { couldBeMissing } from "../cells/missing.js";
import { parseNumber } from "../cells/numbers.js";
import { cellText, isBlank, type RawCell, type RawRow } from "../table.js";

/** The cell as a number under either decimal mark, or NaN. */
export function numberIn(cell: RawCell): number {
  if (typeof cell === "number") return cell;
  const value = parseNumber(cellText(cell), "point");
  return Number.isNaN(value) ? parseNumber(cellText(cell), "comma") : value;
}

/** True for a number, a date or a boolean: what a column is unlikely to be named. */
export function isTyped(cell: RawCell): boolean {
  const text = cellText(cell).trim();
  return !Number.isNaN(numberIn(cell)) || isDate(text) || parseBoolean(text) !== undefined;
}

export function isWord(cell: RawCell): boolean {
  return !isTyped(cell) && !couldBeMissing(cellText(cell).trim());
}

export function filledCells(row: RawRow): RawCell[] {
  return row.cells.filter((cell) => !isBlank(cell));
}

/** The most frequent number, the larger one on a tie, and 0 for none. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const ranked = [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || b - a);
  return ranked.at(0)?.[0] ?? 0;
}

/** Whether a row that equals this header is the header again. Otherwise it is data. */
export function isRepeatable({ cells }: RawRow): boolean {
  return cells.length > 1 && cells.some(isWord);
}
