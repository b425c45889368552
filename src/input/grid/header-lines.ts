import { cellText, isBlank, type RawCell, type RawRow } from "../table.js";
import { filledCells, isTyped, isWord } from "./cell-shape.js";
import { hasOnlyWordsIn } from "./header.js";
import type { Body } from "./titles.js";

const MOST_LINES_BELOW = 4;
/** Dashes under a header: a rule, or "no unit". */
const RULE = /^\s*[-=][-=+]*\s*$/;
const UNIT =
  /^([([].*[)\]]|[%°µ\p{Sc}].*|[kcm]?[gmls]|km\/h|m\/s|kWh|USD|EUR|units?|years?|days?)$/u;
const TYPE_NAME =
  /^(u?int(eger|\d*)|float\d*|double|numeric|str(ing)?|object|bool(ean)?|continuous|discrete)$/i;
/** A survey's question, or the record that its tool keeps about one. */
const QUESTION = /[?？]$|^\{.*\}$/;
const PERIOD = /^\s*(19|20)\d\d\s*$/;

function textsOf(row: RawRow): string[] {
  return filledCells(row).map((cell) => cellText(cell).trim());
}

/** True for a rule, or for units or types under a row of names. */
export function isUnits(row: RawRow, names: RawRow, body: Body): boolean {
  const cells = textsOf(row).filter((cell) => !RULE.test(cell));
  if (cells.length === 0) return true;
  const follows =
    row.line === names.line + 1 &&
    filledCells(names).length >= Math.max(cells.length, body.filled - 1);
  const units = cells.filter(
    (cell) => (UNIT.test(cell) && !/^[a-z]$/.test(cell)) || TYPE_NAME.test(cell),
  );
  return follows && hasOnlyWordsIn(row.cells, body.typed) && units.length >= cells.length / 2;
}

/** True for a row of words that is no first row of data with stray words: nothing below is like it. */
export function isUnlikeData(row: RawRow, below: readonly RawRow[], body: Body): boolean {
  const comesAgain = row.cells.some(
    (cell, column) =>
      !isBlank(cell) &&
      below
        .slice(MOST_LINES_BELOW)
        .concat(below.slice(-1))
        .some(({ cells }) => cells[column] === cell),
  );
  if (comesAgain || body.typed.some((at) => isTyped(row.cells[at]))) return false;
  const asks = (of: RawRow): boolean =>
    textsOf(of).filter((text) => QUESTION.test(text)).length >= body.width / 2;
  if (asks(row) && !below.slice(-2).some(asks)) return true;
  return body.typed.length > 1 && body.typed.every((column) => isWord(row.cells[column]));
}

/** How many rows straight under the header say more about its columns: units, questions and so on. */
export function countLinesBelow(rows: readonly RawRow[], header: number, body: Body): number {
  let count = 0;
  for (; count < MOST_LINES_BELOW && header + count + 2 < rows.length; count++) {
    const [above, row, ...below] = rows.slice(header + count);
    if (!isUnits(row, above, body) && !isUnlikeData(row, below, body)) break;
  }
  return count;
}

/** A header whose upper row names groups of columns, as `Sales` does above `min` and `max`. */
export interface Tiers {
  readonly first: number;
  readonly last: number;
  readonly names: readonly string[];
}

/** Finds such a header of which the row at `start` is one tier, if that row alone will not do. */
export function findTiers(rows: readonly RawRow[], start: number, body: Body): Tiers | undefined {
  for (const first of [start - 1, start]) {
    if (first < 0 || first + 2 >= rows.length) continue;
    const [upper, lower, next] = rows.slice(first);
    if (lower.line !== upper.line + 1) continue;
    // pandas puts the names of its index on a third row, under empty cells.
    const index = next.cells.slice(0, next.cells.findLastIndex((cell) => !isBlank(cell)) + 1);
    const namesIndex =
      filledCells(next).every(isWord) &&
      index.every((_, at) => isBlank(upper.cells[at]) && isBlank(lower.cells[at]));
    const bottoms = namesIndex ? [...index, ...lower.cells.slice(index.length)] : lower.cells;
    const names = joinTiers(upper.cells, bottoms, body);
    if (names) return { first, last: first + 1 + Number(namesIndex), names };
  }
  return undefined;
}

function joinTiers(
  upper: readonly RawCell[],
  lower: readonly RawCell[],
  { width, typed }: Body,
): string[] | undefined {
  const isLabel = (cell: RawCell): boolean => isWord(cell) || PERIOD.test(cellText(cell));
  const areLabels = (cells: readonly RawCell[]): boolean =>
    cells.length <= width && cells.every((cell) => isBlank(cell) || isLabel(cell));
  const hasGroups =
    upper.slice(1).some(isLabel) && typed.filter((at) => isLabel(lower[at])).length > 1;
  if (!hasGroups || !areLabels(upper) || !areLabels(lower) || ![...upper, ...lower].some(isWord))
    return undefined;

  const [tops, bottoms] = [upper, lower].map((cells) =>
    Array.from({ length: width }, (_, at) => cellText(cells[at]).trim()),
  );
  // The first column may be row names, which need no name.
  const willDo = (names: readonly string[]): boolean =>
    new Set(names).size === width && !names.includes("", 1);
  if (willDo(tops) || willDo(bottoms)) return undefined;
  let group = "";
  const names = tops.map((top, at) => {
    group = top || (bottoms[at] && group);
    return group === bottoms[at] ? group : `${group} ${bottoms[at]}`.trim();
  });
  const isNew = tops.some((top, at) => top === "" || top === tops[at + 1]);
  const repeats = new Set(bottoms.filter(Boolean)).size < bottoms.filter(Boolean).length;
  return willDo(names) && isNew && (repeats || typed.some((at) => isWord(lower[at])))
    ? names
    : undefined;
}
