import type { RawBatch, RawCell, RawRow } from "./table.js";

/** How a plain number is written, which is evidence of its column's decimal mark. */
export const SPELLING = {
  /** With no mark, as in `12` or `1e5`. */
  unmarked: 0,
  point: 1,
  comma: 2,
  /** With a point that could also separate thousands, as in `1.250`. */
  either: 3,
} as const;

/** The cells of a column that a reader has already found to be numbers. */
export interface PlainNumbers {
  /** Where a value is not finite, only the cell itself says what it holds. */
  readonly values: Float64Array;
  /** One of `SPELLING` for each value. Absent in formats that store numbers as numbers. */
  readonly spellings?: Uint8Array;
}

/** Lines of delimited text, with the place of each cell. */
export interface BlockText {
  /** UTF-8. */
  readonly bytes: Buffer;
  readonly delimiter: number;
  readonly width: number;
  /**
   * For each row, where each cell starts, quotes included, and where one more would. So a cell
   * ends one byte before the next start.
   */
  readonly starts: Int32Array;
  /** For each row, 1 if every cell is empty or a plain number with no quotes. */
  readonly bare: Uint8Array;
}

/** Some rows of a table, to be read column by column with no object for each row or cell. */
export interface Block {
  readonly rowCount: number;
  readonly text?: BlockText;
  numbers(position: number): PlainNumbers | undefined;
  cell(row: number, position: number): RawCell;
  /** The cell to show, which differs from `cell` in a row that does not fit the columns. */
  written(row: number, position: number): RawCell;
  line(row: number): number;
  slice(start: number, end: number): Block;
}

/** A batch whose rows are made only if someone asks for them. */
export function batchOf(block: Block, width: number, place: RawBatch["place"]): RawBatch {
  let rows: RawRow[] | undefined;
  return {
    block,
    place,
    get rows() {
      return (rows ??= rowsOf(block, width));
    },
  };
}

export function rowsOf(block: Block, width: number): RawRow[] {
  return Array.from({ length: block.rowCount }, (_, row) => {
    const cells: RawCell[] = [];
    for (let position = 0; position < width; position++) cells.push(block.cell(row, position));
    return { cells, line: block.line(row) };
  });
}

/** Any batch by column, whichever way its reader made it. */
export function blockOf(batch: RawBatch): Block {
  return batch.block ?? new RowBlock(batch.rows);
}

class RowBlock implements Block {
  readonly rowCount: number;
  readonly #rows: readonly RawRow[];

  constructor(rows: readonly RawRow[]) {
    this.#rows = rows;
    this.rowCount = rows.length;
  }

  numbers(): undefined {
    return undefined;
  }

  cell(row: number, position: number): RawCell {
    return this.#rows[row].cells[position];
  }

  written(row: number, position: number): RawCell {
    const { cells, written = cells } = this.#rows[row];
    return written[position];
  }

  line(row: number): number {
    return this.#rows[row].line;
  }

  slice(start: number, end: number): Block {
    return new RowBlock(this.#rows.slice(start, end));
  }
}

/** A position in a block, or one cell for every row. */
export type ColumnSource = number | { readonly cell: RawCell };

/** A block's columns in another order, and with others among them. */
export class ArrangedBlock implements Block {
  readonly rowCount: number;
  readonly #block: Block;
  readonly #sources: readonly ColumnSource[];

  constructor(block: Block, sources: readonly ColumnSource[]) {
    this.#block = block;
    this.#sources = sources;
    this.rowCount = block.rowCount;
  }

  numbers(position: number): PlainNumbers | undefined {
    const source = this.#sources[position];
    return typeof source === "number" ? this.#block.numbers(source) : undefined;
  }

  cell(row: number, position: number): RawCell {
    const source = this.#sources[position];
    return typeof source === "number" ? this.#block.cell(row, source) : source.cell;
  }

  written(row: number, position: number): RawCell {
    return this.cell(row, position);
  }

  line(row: number): number {
    return this.#block.line(row);
  }

  slice(start: number, end: number): Block {
    return new ArrangedBlock(this.#block.slice(start, end), this.#sources);
  }
}
