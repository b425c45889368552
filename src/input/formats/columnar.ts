import { setImmediate } from "node:timers/promises";
import type { DataType } from "../../dataframe/types/index.js";
import { type Block, type PlainNumbers, type RowSource } from "../block.js";
import { unreadable } from "../files/source-file.js";
import { checkColumnCount } from "../limits.js";
import type { RawCell, Table, TablePart } from "../table.js";

/** A batch should stay in the processor's cache, yet a wide table's needs some rows. */
const BATCH = { cells: 50_000, fewestRows: 512 };

export type Cells = ArrayLike<RawCell>;

/** Goes through a column of one row group. */
export interface ColumnCursor {
  next(count: number): Cells;
}

/** A row group of Parquet or a stripe of ORC. */
export interface RowGroup {
  readonly rowCount: number;
  /** The cells of a column's first rows. */
  readColumn(position: number, rowCount: number): Promise<Cells>;
  /** Takes the place of `readColumn` for a column that can be read piece by piece. */
  openColumn?(position: number): ColumnCursor | undefined;
}

export interface ColumnarFile {
  readonly label: string;
  readonly names: readonly string[];
  readonly types: readonly (DataType | undefined)[];
  readonly groups: readonly RowGroup[];
}

/** Reads one group at a time, and of that only the columns and rows that are asked for. */
export function columnarTable({ label, names, types, groups }: ColumnarFile): Table {
  checkColumnCount(names.length, label);
  const batchRows = Math.max(BATCH.fewestRows, Math.ceil(BATCH.cells / names.length));
  return {
    names,
    hasHeader: true,
    stored: { types, rowCount: groups.reduce((sum, group) => sum + group.rowCount, 0) },
    async *read({
      columns = [...names.keys()],
      rowLimit = Infinity,
    }: TablePart = {}): AsyncGenerator<Block> {
      let rowsBefore = 0;
      try {
        for (const group of groups) {
          const rowCount = Math.min(group.rowCount, rowLimit - rowsBefore);
          if (rowCount === 0) continue;
          const cursors: (ColumnCursor | undefined)[] = names.map(() => undefined);
          for (const position of columns) {
            cursors[position] =
              group.openColumn?.(position) ??
              cursorOver(await group.readColumn(position, rowCount));
          }
          for (let start = 0; start < rowCount; start += batchRows) {
            const count = Math.min(batchRows, rowCount - start);
            const cells = cursors.map((cursor) => cursor?.next(count));
            yield new ColumnBlock({ label, unit: "row" }, cells, count, rowsBefore + 1);
            rowsBefore += count;
            // Cursors never wait, so signals and timers need a turn.
            await setImmediate();
          }
        }
      } catch (error) {
        throw unreadable(label, error);
      }
    },
  };
}

function cursorOver(cells: Cells): ColumnCursor {
  let taken = 0;
  return { next: (count) => sliceCells(cells, taken, (taken += count)) };
}

export function sliceCells(cells: Cells, start: number, end: number): Cells {
  if (cells instanceof Float64Array) return cells.subarray(start, end);
  if (Array.isArray(cells)) return cells.slice(start, end) as RawCell[];
  return Array.prototype.slice.call(cells, start, end) as RawCell[];
}

class ColumnBlock implements Block {
  readonly rowCount: number;
  readonly #columns: readonly (Cells | undefined)[];
  readonly #firstLine: number;
  readonly #numbers: (PlainNumbers | undefined)[] = [];

  constructor(
    readonly source: RowSource,
    columns: readonly (Cells | undefined)[],
    rowCount: number,
    firstLine: number,
  ) {
    this.#columns = columns;
    this.rowCount = rowCount;
    this.#firstLine = firstLine;
  }

  numbers(position: number): PlainNumbers | undefined {
    const cells = this.#columns[position];
    if (cells instanceof Float64Array) return { values: cells };
    return (this.#numbers[position] ??= cells && numbersAmong(cells, this.rowCount));
  }

  cell(row: number, position: number): RawCell {
    return this.#columns[position]?.[row];
  }

  written(row: number, position: number): RawCell {
    return this.cell(row, position);
  }

  line(row: number): number {
    return this.#firstLine + row;
  }
}

/** Undefined for a column of something else. */
function numbersAmong(cells: Cells, rowCount: number): PlainNumbers | undefined {
  const values = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    const cell = cells[row];
    if (typeof cell === "number") values[row] = cell;
    else if (cell === null || cell === undefined) values[row] = NaN;
    else if (typeof cell !== "bigint") return undefined;
    else values[row] = Number.isSafeInteger(Number(cell)) ? Number(cell) : NaN;
  }
  return { values };
}

export function dayText(epochDays: number): string {
  return timeText(epochDays * 86_400_000).split("T")[0];
}

export function timeText(epochMs: number): string {
  const time = new Date(epochMs);
  return Number.isNaN(time.getTime()) ? "" : time.toISOString().replace(".000Z", "Z");
}

export function clockText(secondsOfDay: number): string {
  return timeText(Math.round(1000 * secondsOfDay)).slice("1970-01-01T".length, -1);
}
