import { LIMITS } from "../../limits.js";
import { isBlank, type RawCell, type RawRow } from "../../table.js";
import { Package } from "./package.js";
import { columnOf } from "./sheet.js";
import type { Sheet, Workbook } from "./workbook.js";

const MERGE = /<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z$]+)(\d+):([A-Z$]+)(\d+)["']/gi;
/** In characters: more than the element of one merge. */
const LONGEST_ELEMENT = 200;

/** Rows count from 1 and columns from 0. Both ends belong to it. */
export interface MergedRange {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/**
 * A sheet lists its merges after all its rows. Searching the text for them takes a small part of
 * the time that parsing it would. They are returned from top to bottom.
 */
export async function readMerges({ file }: Workbook, sheet: Sheet): Promise<MergedRange[]> {
  const ranges: MergedRange[] = [];
  const parts = await Package.open(file);
  try {
    let unfinished = "";
    for await (const chunk of parts.text(sheet.part, LIMITS.sheetBytes)) {
      const text = unfinished + chunk;
      const end = Math.max(text.lastIndexOf(">") + 1, text.length - LONGEST_ELEMENT);
      unfinished = text.slice(end);
      if (!text.includes("mergeCell")) continue;
      for (const [, left, top, right, bottom] of text.slice(0, end).matchAll(MERGE)) {
        ranges.push({
          top: Number(top),
          bottom: Number(bottom),
          left: columnOf(left),
          right: Math.min(columnOf(right), LIMITS.columns - 1),
        });
      }
    }
  } finally {
    parts.close();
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
