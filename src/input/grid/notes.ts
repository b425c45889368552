import { cellText, isBlank, type RawRow } from "../table.js";
import { commonest, filledCells, isTyped, isWord } from "./cell-shape.js";
import type { Layout } from "./layout.js";

/** The mark of a footnote, a lead such as `Source:`, or a sentence. */
const REMARK = /^([*†‡#©¹²³]|\(?\d\) |[^:]{2,30}:( |$)|(\S+\s+){3}|(notes?|source)$)/i;

/** Where the table ends, if an empty column parts it from a few cells of notes on its right. */
export function widthBeforeNotes(sample: readonly RawRow[]): number | undefined {
  const ends = sample.map(({ cells }) => cells.findLastIndex((cell) => !isBlank(cell)));
  const isEmpty = (column: number): boolean => sample.every(({ cells }) => isBlank(cells[column]));
  // At least half of the rows end by this column.
  const usualEnd = ends.toSorted((a, b) => b - a)[Math.floor(ends.length / 2)];
  const last = Math.max(...ends);
  for (let column = usualEnd + 1; column < last; column++) {
    if (!isEmpty(column)) continue;
    const beside = sample.map((row) => filledCells({ ...row, cells: row.cells.slice(column) }));
    if (!isWord(beside.flat()[0])) return undefined;
    // A column with a name is the table's own, however few its values are.
    const header = sample.findIndex(({ cells }) => !isBlank(cells[column - 1]));
    const isNamed = beside[header].some((cell) => !REMARK.test(cellText(cell).trim()));
    const isRagged = commonest(sample.map(({ cells }) => cells.length)) <= column;
    return isNamed && !isRagged ? undefined : column;
  }
  return undefined;
}

/** True if the cells past the table's width are notes, and not the end of a row that has slipped. */
export function hasNoteBeside({ cells }: RawRow, layout: Layout): boolean {
  const width = layout.names.length;
  if (cells.length <= width) return false;
  const beside = cells.slice(width).filter((cell) => !isBlank(cell));
  // An unquoted separator would have pushed the last column's number out here.
  const endsInPlace = layout.typed.includes(width - 1) && isTyped(cells[width - 1]);
  const isNote = layout.hasNotesBeside || (endsInPlace && beside.every(isWord));
  return isNote && beside.length > 0;
}

/** How many of a table's last records are notes. The first of those given is never one. */
export function countNotesBelow(last: readonly RawRow[], layout: Layout): number {
  const firstAfterGap = last.findIndex(
    (row, at) => at > 0 && row.line > lastLineOf(last[at - 1]) + 1,
  );
  let end = last.length;
  while (end > 1 && isNoteBelow(last[end - 1], firstAfterGap > 0 && end > firstAfterGap, layout))
    end--;
  return last.length - end;
}

function lastLineOf({ cells, line }: RawRow): number {
  return line + cells.map(cellText).join().split("\n").length - 1;
}

function isNoteBelow(record: RawRow, isAfterGap: boolean, { names, typed }: Layout): boolean {
  const { cells } = record;
  const [first, ...rest] = filledCells(record);
  const text = cellText(first).trim();
  if (text.startsWith("```")) return true;
  if (names.length === 1 || !isWord(first)) return false;
  if (rest.length === 0 && (cells.length === 1 || isAfterGap)) return true;

  const isRemark = REMARK.test(text);
  if (rest.length === 1 && text.endsWith(":")) return isAfterGap || cells.length < names.length;
  if (isAfterGap && cells.length < names.length / 2 + 1 && names.length > 2) return true;
  // Separators cut a sentence into cells, which then stand where the table has numbers.
  const measures = typed.map((column) => cells[column]);
  const isProse = cells.slice(1).some((cell) => /^ \S/.test(cellText(cell)));
  if (measures.some(isTyped)) return isRemark && isProse && cells.length !== names.length;
  if (rest.length === 0) return typed.length > 0 && /^[*†‡#©]|: /.test(text);
  return measures.some(isWord) && (isAfterGap || isRemark);
}
