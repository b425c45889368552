import type { RawCell, RawRow } from "./table.js";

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
  /** For each row, where each cell starts, quotes included, and where one more would start. */
  readonly starts: Int32Array;
  /** For each row, 1 if every cell is empty or a plain number with no quotes. */
  readonly bare: Uint8Array;
}

/** The file that some rows come from. */
export interface RowSource {
  readonly label: string;
  readonly unit: "line" | "row";
  readonly delimiter?: string;
}

/** Consecutive rows of one file, to be read column by column with no object for each row. */
export interface Block {
  readonly source: RowSource;
  readonly rowCount: number;
  readonly text?: BlockText;
  numbers(position: number): PlainNumbers | undefined;
  cell(row: number, position: number): RawCell;
  /** The cell to show, which differs from `cell` in a row that does not fit the columns. */
  written(row: number, position: number): RawCell;
  line(row: number): number;
}

/** As in `line 7 of "sales.csv"`. */
export function placeOf({ unit, label }: RowSource, line: number): string {
  return `${unit} ${line} of ${label}`;
}

export function rowsOf(block: Block, width: number): RawRow[] {
  return Array.from({ length: block.rowCount }, (_, row) => {
    const cells: RawCell[] = [];
    for (let position = 0; position < width; position++) cells.push(block.cell(row, position));
    return { cells, line: block.line(row) };
  });
}

export function rowBlock(rows: readonly RawRow[], source: RowSource): Block {
  return {
    source,
    rowCount: rows.length,
    numbers: () => undefined,
    cell: (row, position) => rows[row].cells[position],
    written: (row, position) => (rows[row].written ?? rows[row].cells)[position],
    line: (row) => rows[row].line,
  };
}

export function sliceBlock(block: Block, start: number, end: number): Block {
  if (start === 0 && end === block.rowCount) return block;
  const { text } = block;
  return {
    source: block.source,
    rowCount: end - start,
    text: text && {
      ...text,
      starts: text.starts.subarray(start * (text.width + 1)),
      bare: text.bare.subarray(start),
    },
    numbers(position) {
      const { values, spellings } = block.numbers(position) ?? {};
      const cut = spellings?.subarray(start, end);
      return values && { values: values.subarray(start, end), spellings: cut };
    },
    cell: (row, position) => block.cell(start + row, position),
    written: (row, position) => block.written(start + row, position),
    line: (row) => block.line(start + row),
  };
}

/** A position in a block, or one cell for every row. */
export type ColumnSource = number | { readonly cell: RawCell };

/** A block's columns in another order, and with others among them. */
export function arrangeBlock(block: Block, sources: readonly ColumnSource[]): Block {
  const reader = (method: "cell" | "written") => (row: number, position: number) => {
    const from = sources.at(position);
    return typeof from === "number" ? block[method](row, from) : from?.cell;
  };
  return {
    source: block.source,
    rowCount: block.rowCount,
    numbers(position) {
      const from = sources.at(position);
      return typeof from === "number" ? block.numbers(from) : undefined;
    },
    cell: reader("cell"),
    written: reader("written"),
    line: (row) => block.line(row),
  };
}
