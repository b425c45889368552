import { cellText, isBlank, type RawCell, type RawRow } from "../table.js";
import { filledCells, isTyped, isWord } from "./cell-shape.js";
import { isUnits, isUnlikeData } from "./header-lines.js";
import { hasOnlyWordsIn } from "./header.js";

const TITLE_ROWS = 50;
/** A code fence, a comment, or a line of an ARFF header. "# of rooms" is a name. */
const COMMENT = /^(```|#(?! of )[ #]|\/\/ |@(relation|attribute|data)\b)/i;
/** Lines of export details that may stand above a header with no gap between. */
const DETAIL_ROWS = 10;

/** What the rows of the table proper look like. */
export interface Body {
  readonly width: number;
  /** The usual number of cells that are not blank. */
  readonly filled: number;
  readonly typed: readonly number[];
  readonly lastColumnIsBlank: boolean;
}

/** The row that is the header, or else the first of the data. */
export function findStart(
  rows: readonly RawRow[],
  body: Body,
  header: boolean | undefined,
): number {
  const top = rows.slice(0, TITLE_ROWS);
  const isNames = (row: RawRow): boolean =>
    header !== false && hasOnlyWordsIn(row.cells, body.typed);

  // Of several rows of words, the one that is most like a list of names is the header.
  let start = pastTitles(top, body, isNames);
  for (; start + 2 < top.length && isNames(top[start]); start++) {
    const [names, next] = [top[start], top[start + 1]];
    if (!isNames(next) || isUnits(next, names, body)) break;
    if (!outranks(next, names, body, rows.slice(start + 2))) break;
  }
  return start;
}

function pastTitles(top: readonly RawRow[], body: Body, isNames: (row: RawRow) => boolean): number {
  let start = top.findIndex((row) => !isTitle(row, body));
  if (start < 0) return 0;
  if (isNames(top[start]))
    return isWhole(top[start], body) || top.slice(start + 1, start + 2).some(isNames)
      ? start
      : (pastDetails(top, start, body, isNames) ?? start);

  // Export details such as `Rows,120` pass for data in a narrow table, but a gap follows them.
  for (let index = start + 1; index < top.length; index++) {
    const followsGap = top[index].line > top[index - 1].line + 1;
    if (followsGap && isNames(top[index]) && !isTitle(top[index], body)) return index;
  }
  const names = pastDetails(top, start, body, isNames);
  if (names !== undefined) return names;
  while (start > 0 && isSparseRow(top[start - 1], body)) start--;
  return start;
}

/** A full row of names below lines such as `Made,2024-01-02`, which are neither names nor data. */
function pastDetails(
  top: readonly RawRow[],
  start: number,
  body: Body,
  isNames: (row: RawRow) => boolean,
): number | undefined {
  for (let index = start + 1; index < Math.min(top.length - 1, start + DETAIL_ROWS); index++) {
    const [above, row] = [top[index - 1], top[index]];
    if (isLikeData(above, body) && !isProse(above, row)) return undefined;
    const isFull = isWhole(row, body) && body.typed.every((at) => isWord(row.cells[at]));
    if (isFull && isNames(row) && isLikeData(top[index + 1], body)) return index;
  }
  return undefined;
}

function isWhole(row: RawRow, body: Body): boolean {
  return new Set(filledCells(row)).size >= body.filled;
}

function isLikeData({ cells }: RawRow, body: Body): boolean {
  return cells.length === body.width && !body.typed.some((column) => isWord(cells[column]));
}

/** Prose has a space after each comma, where the table's own rows have none. */
function isProse(row: RawRow, tableRow: RawRow): boolean {
  const isSpaced = (cell: RawCell): boolean => /^ \S/.test(cellText(cell));
  const [, ...later] = filledCells(row);
  return later.length > 0 && later.every(isSpaced) && !tableRow.cells.some(isSpaced);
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

/** True when a second row of words is the header, and neither describes the first nor is data. */
function outranks(row: RawRow, above: RawRow, body: Body, below: readonly RawRow[]): boolean {
  const distinct = (of: RawRow): number => new Set(filledCells(of).map(cellText)).size;
  if (row.line > above.line + 1 || filledCells(above).length > body.width || isProse(above, row)) {
    return distinct(row) >= body.filled - 1;
  }
  if (distinct(row) !== distinct(above)) {
    return distinct(row) > distinct(above) && distinct(row) <= body.width;
  }
  // Of two full rows, one is often short codes and the other their meanings. The codes are the names.
  const length = (of: RawRow): number => of.cells.map(cellText).join("").length;
  const hasPhrase = row.cells.some((cell) => /\S \S|[?{]/.test(cellText(cell)));
  return isUnlikeData(row, below, body) && !(hasPhrase && length(row) > 1.2 * length(above));
}
