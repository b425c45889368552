import { LIMITS } from "../../limits.js";
import { isBlank, type RawCell, type RawRow } from "../../table.js";
import { partText } from "./parts.js";
import { columnOf } from "./sheet.js";
import type { Sheet, Workbook } from "./workbook.js";

const MERGE = /<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z$]+)(\d+):([A-Z$]+)(\d+)["']/gi;

/** Rows count from 1 and columns from 0. Both ends belong to it. */
type MergedRange = Readonly<Record<"top" | "bottom" | "left" | "right", number>>;

/**
 * A sheet lists its merges after all its rows. Searching the text for them takes a small part of
 * the time that parsing it would. They are returned from top to bottom.
 */
export async function readMerges({ file }: Workbook, sheet: Sheet): Promise<MergedRange[]> {
  const ranges: MergedRange[] = [];
  let text = "";
  for await (const chunk of partText(file, sheet.part, LIMITS.sheetBytes)) {
    // An element that the last chunk cut off is read again. One that is found twice does no harm.
    text = text.slice(-200) + chunk;
    for (const [, first, top, last, bottom] of text.includes("mergeCell")
      ? text.matchAll(MERGE)
      : []) {
      const [left, right] = [columnOf(first), Math.min(columnOf(last), LIMITS.columns - 1)];
      ranges.push({ top: Number(top), bottom: Number(bottom), left, right });
    }
  }
  return ranges.sort((a, b) => a.top - b.top);
}

/**
 * Repeats each merged value in the rows that it spans, and from `firstDataLine` on in its columns
 * too. A row with no value of its own gets none, so a merged title or note stays one cell.
 */
export async function* fillMerges(
  batches: AsyncIterable<RawRow[]>,
  ranges: readonly MergedRange[],
  firstDataLine: number,
): AsyncGenerator<RawRow[]> {
  let next = 0;
  /** The ranges that reach the current row, by their first column. */
  const open = new Map<number, { range: MergedRange; value: RawCell }>();
  const usedColumns = new Set<number>();
  const fill = ({ cells, line }: RawRow): void => {
    for (; next < ranges.length && ranges[next].top <= line; next++) {
      const range = ranges[next];
      if (range.top === line && !isBlank(cells[range.left])) {
        open.set(range.left, { range, value: cells[range.left] });
      }
    }
    const own = [...cells.keys()].filter((column) => !isBlank(cells[column]));
    for (const column of own) usedColumns.add(column);
    for (const [left, { range, value }] of open) {
      if (range.bottom <= line) open.delete(left);
      if (range.bottom < line) continue;
      const hasValuesAfter = (own.at(-1) ?? -1) > range.right;
      // A note beside the table stands apart from it by an empty column.
      if (!hasValuesAfter && !(own[0] < left && usedColumns.has(left - 1))) continue;
      while (cells.length < left) cells.push(null);
      const right = line >= firstDataLine ? range.right : left;
      for (let column = left; column <= right; column++) cells[column] = value;
    }
  };
  for await (const rows of batches) {
    if (next < ranges.length || open.size > 0) rows.forEach(fill);
    yield rows;
  }
}
