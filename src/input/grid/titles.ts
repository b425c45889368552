import { cellText, isBlank, type RawRow } from "../table.js";
import { filledCells, isTyped, isWord } from "./cell-shape.js";
import { hasOnlyWordsIn } from "./header.js";

const TITLE_ROWS = 50;
/** A code fence, a comment, or a line of an ARFF header. "# of rooms" is a name. */
const COMMENT = /^(```|#(?! of )[ #]|\/\/ |@(relation|attribute|data)\b)/i;
/** Dashes under a header: a rule, or "no unit". */
const RULE = /^\s*[-=][-=+]*\s*$/;
const UNIT =
  /^([([].*[)\]]|[%°µ\p{Sc}].*|[kcm]?[gmls]|km\/h|m\/s|kWh|USD|EUR|units?|years?|days?)$/u;

/** What the rows of the table proper look like. */
export interface Body {
  readonly width: number;
  /** The usual number of cells that are not blank. */
  readonly filled: number;
  readonly typed: readonly number[];
  readonly lastColumnIsBlank: boolean;
}

/** The row that is the header or else the first data, and whether units follow it. */
export function findStart(
  rows: readonly RawRow[],
  body: Body,
  header: boolean | undefined,
): { start: number; units: boolean } {
  const top = rows.slice(0, TITLE_ROWS);
  const isNames = (row: RawRow): boolean =>
    header !== false && hasOnlyWordsIn(row.cells, body.typed);

  // Of several rows of words, the last names the columns, unless it holds units.
  let start = pastTitles(top, body, isNames);
  for (; start + 2 < top.length && isNames(top[start]); start++) {
    const [names, next] = [top[start], top[start + 1]];
    if (isRule(next) || (isNames(next) && isUnits(next, names, body))) {
      return { start, units: true };
    }
    if (!isNames(next) || !outranks(next, names, body, rows)) break;
  }
  return { start, units: false };
}

function pastTitles(top: readonly RawRow[], body: Body, isNames: (row: RawRow) => boolean): number {
  let start = top.findIndex((row) => !isTitle(row, body));
  if (start < 0) return 0;
  if (isNames(top[start])) return start;

  // Export details such as `Rows,120` pass for data in a narrow table, but a gap follows them.
  for (let index = start + 1; index < top.length; index++) {
    const followsGap = top[index].line > top[index - 1].line + 1;
    if (followsGap && isNames(top[index]) && !isTitle(top[index], body)) return index;
  }
  while (start > 0 && isSparseRow(top[start - 1], body)) start--;
  return start;
}

function isRule(row: RawRow): boolean {
  return filledCells(row).every((cell) => RULE.test(cellText(cell)));
}

function isTitle(row: RawRow, body: Body): boolean {
  const filled = filledCells(row);
  const first = cellText(filled[0]).trim();
  if (COMMENT.test(first)) return true;
  if (filled.length > body.width) return body.typed.length > 0 && isSentence(row, body);
  const isSparse = body.filled > 1 && filled.length <= Math.max(1, body.filled / 2);
  return isSparse || (filled.length === 2 && first.endsWith(":"));
}

/** A line that spaces or commas cut into more pieces than there are columns. */
function isSentence(row: RawRow, body: Body): boolean {
  return (
    row.cells.length > body.width + 1 &&
    isWord(row.cells[0]) &&
    body.typed.includes(0) &&
    !row.cells.every(isWord)
  );
}

/** A row with many missing values, or a header with many blank names, that looked like a title. */
function isSparseRow({ cells }: RawRow, body: Body): boolean {
  if (cells.length !== body.width) return cells.every(isTyped);
  return !isBlank(cells.at(-1)) || body.typed.some((column) => isTyped(cells[column]));
}

function isUnits(row: RawRow, names: RawRow, body: Body): boolean {
  const cells = filledCells(row).map((cell) => cellText(cell).trim());
  const follows =
    row.line === names.line + 1 &&
    filledCells(names).length >= Math.max(cells.length, body.filled - 1);
  const units = cells.filter((cell) => UNIT.test(cell) && cell.length > 1);
  return follows && units.length >= cells.length / 2;
}

/** True when a second row of words is the header, and not a first data row with stray words. */
function outranks(row: RawRow, above: RawRow, body: Body, rows: readonly RawRow[]): boolean {
  const distinct = (of: RawRow): number => new Set(filledCells(of).map(cellText)).size;
  if (row.line > above.line + 1 || filledCells(above).length > body.width) {
    return distinct(row) >= body.filled - 1;
  }
  if (distinct(row) !== distinct(above)) {
    return distinct(row) > distinct(above) && distinct(row) <= body.width;
  }
  const comesAgain = row.cells.some((cell, column) =>
    rows.some((other) => other !== row && other.cells[column] === cell),
  );
  return (
    body.typed.length > 1 && !comesAgain && body.typed.every((column) => isWord(row.cells[column]))
  );
}
