import { InputError } from "../../common/input-error.js";
import { counted } from "../../common/wording.js";
import { placeOf, rowBlock, rowsOf, sliceBlock, type Block, type RowSource } from "../block.js";
import {
  type Dialect,
  cellText,
  isBlank,
  type RawRow,
  type ReadContext,
  type Table,
} from "../table.js";
import { filledCells, isWord } from "./cell-shape.js";
import type { Layout } from "./layout.js";
import { countNotesBelow, FOOTER_ROWS, hasNoteBeside, notesWarning } from "./notes.js";

/** Past this share of rows with the wrong number of cells, the separator is probably wrong. */
const MISFIT_SHARE = 0.25;

/** Records that follow one another. Those of a block all have the table's width. */
export type Records = readonly RawRow[] | Block;

/** Records of cells in which a table has been found: delimited text, a sheet, JSON lists. */
export interface Grid {
  readRecords(): AsyncIterable<Records> | Iterable<Records>;
  readonly layout: Layout;
  readonly dialect?: Dialect;
  readonly source: RowSource;
}

export function gridTable(grid: Grid, context: ReadContext): Table {
  return {
    names: grid.layout.names,
    hasHeader: grid.layout.header !== undefined,
    delimiter: grid.dialect?.delimiter,
    async *read(): AsyncGenerator<Block> {
      const body = new BodyReader(grid, context.warnings);
      for await (const records of grid.readRecords()) yield* body.take(records);
      yield* body.finish();
    },
  };
}

function isBlock(records: Records): records is Block {
  return !Array.isArray(records);
}

function sizeOf(records: Records): number {
  return isBlock(records) ? records.rowCount : records.length;
}

type Oddity = "empty" | "header" | "beside" | "short" | "misfit";

/** Passes on the data rows, and counts every record that it drops or that does not fit. */
class BodyReader {
  readonly #grid: Grid;
  readonly #warnings: Set<string>;
  readonly #width: number;
  /** A column in which a number shows that its row is neither empty nor the header again. */
  readonly #telling: number;
  readonly #oddities = new Map<Oddity, { count: number; line: number }>();
  /** The latest records, held back until it is known that they are not the footer. */
  readonly #held: Records[] = [];
  #heldRows = 0;
  /** Empty rows count only once a record follows them. */
  #gap = { count: 0, line: 0 };
  #rows = 0;

  constructor(grid: Grid, warnings: Set<string>) {
    const { names, header } = grid.layout;
    this.#grid = grid;
    this.#warnings = warnings;
    this.#width = names.length;
    const lastWord = header?.cells.findLastIndex(isWord) ?? -1;
    this.#telling = lastWord >= 0 && lastWord < names.length ? lastWord : names.length - 1;
  }

  take(records: Records): Block[] {
    if (isBlock(records)) this.#takeBlock(records);
    else
      this.#hold(
        records.map((record) => this.#cutNotes(record)).filter((record) => this.#isData(record)),
      );
    const batches: Block[] = [];
    while (this.#held.length > 0 && this.#heldRows - sizeOf(this.#held[0]) >= FOOTER_ROWS) {
      const [first] = this.#held.splice(0, 1);
      this.#heldRows -= sizeOf(first);
      batches.push(this.#release(first));
    }
    return batches;
  }

  finish(): Block[] {
    const [first = [], ...others] = this.#held;
    const { source, layout } = this.#grid;
    const bodyRows = Math.max(0, this.#heldRows - FOOTER_ROWS);
    const cut = (start: number, end: number): Records =>
      isBlock(first) ? sliceBlock(first, start, end) : first.slice(start, end);
    const body = this.#release(cut(0, bodyRows));
    const held = [cut(bodyRows, sizeOf(first)), ...others].flatMap((records) =>
      isBlock(records) ? rowsOf(records, this.#width) : records,
    );
    const end = held.length - countNotesBelow(held, layout);
    if (end < held.length) {
      const where = `on ${placeOf(source, held[end].line)}`;
      this.#warnings.add(notesWarning(held.slice(end), source.unit, where));
    }
    const rest = this.#release(held.slice(0, end));
    this.#report();
    return [body, rest];
  }

  #takeBlock(block: Block): void {
    const numbers = block.numbers(this.#telling)?.values;
    const heading = cellText(this.#grid.layout.header?.cells[this.#telling]).trim();
    let start = 0;
    for (let row = 0; row < block.rowCount; row++) {
      if (numbers && Number.isFinite(numbers[row])) continue;
      const text = cellText(block.cell(row, this.#telling)).trim();
      if (text !== "" && text !== heading) continue;
      const [record] = rowsOf(sliceBlock(block, row, row + 1), this.#width);
      if (!record.cells.every(isBlank) && !this.#repeatsHeader(record)) continue;
      this.#holdData(sliceBlock(block, start, row));
      this.#isData(record);
      start = row + 1;
    }
    this.#holdData(sliceBlock(block, start, block.rowCount));
  }

  #holdData(block: Block): void {
    if (block.rowCount > 0) this.#closeGap();
    this.#hold(block);
  }

  #hold(records: Records): void {
    if (sizeOf(records) > 0) this.#held.push(records);
    this.#heldRows += sizeOf(records);
  }

  /** Counts the record if it is no data. */
  #isData(record: RawRow): boolean {
    if (record.line < this.#grid.layout.firstDataLine) return false;
    if (record.cells.every(isBlank)) {
      if (this.#gap.count++ === 0) this.#gap.line = record.line;
      return false;
    }
    this.#closeGap();
    if (!this.#repeatsHeader(record)) return true;
    this.#note("header", record.line);
    return false;
  }

  #closeGap(): void {
    if (this.#gap.count > 0) this.#note("empty", this.#gap.line, this.#gap.count);
    this.#gap.count = 0;
  }

  #release(records: Records): Block {
    this.#rows += sizeOf(records);
    if (isBlock(records)) return records;
    const rows = records.map((record) => this.#fit(record));
    return rowBlock(rows, this.#grid.source);
  }

  #repeatsHeader({ cells }: RawRow): boolean {
    const names = this.#grid.layout.header?.cells;
    if (!names || cells.at(-1) !== names.at(-1) || cells.length !== names.length) return false;
    const same = cells.every(
      (cell, column) => cellText(cell).trim() === cellText(names[column]).trim(),
    );
    return same && names.length > 1 && names.some(isWord);
  }

  #cutNotes(record: RawRow): RawRow {
    const { layout } = this.#grid;
    const hasNote =
      (layout.hasNotesBeside || record.line >= layout.firstDataLine) &&
      hasNoteBeside(record, layout);
    if (hasNote) this.#note("beside", record.line);
    const isCut = hasNote || (layout.hasNotesBeside && record.cells.length > this.#width);
    return isCut ? { ...record, cells: record.cells.slice(0, this.#width) } : record;
  }

  #fit(record: RawRow): RawRow {
    const { cells, line } = record;
    const { dialect } = this.#grid;
    const width = this.#width;
    if (cells.length === width) return record;
    // Without single separators, there is no telling which cell a short row lacks.
    if (cells.length < width && !dialect?.runs) {
      if (dialect) this.#note("short", line);
      return record;
    }
    const filled = filledCells(record);
    if (dialect?.delimiter === "\t" && filled.length === width) return { cells: filled, line };
    if (cells.length > width && cells.slice(width).every(isBlank)) {
      return { cells: cells.slice(0, width), line };
    }

    this.#note("misfit", line);
    const overflow = cells
      .slice(width - 1)
      .map(cellText)
      .join(dialect?.delimiter ?? " ");
    return { cells: [], line, written: [...cells.slice(0, width - 1), overflow] };
  }

  #note(oddity: Oddity, line: number, count = 1): void {
    const seen = this.#oddities.get(oddity) ?? { count: 0, line };
    seen.count += count;
    this.#oddities.set(oddity, seen);
  }

  #report(): void {
    const columns = counted(this.#width, "column");
    for (const [oddity, { count, line }] of this.#oddities) {
      const where = `${count > 1 ? "first " : ""}on ${placeOf(this.#grid.source, line)}`;
      const misfits = `Found ${counted(count, "row")} whose cells do not fit the ${columns}, ${where}`;
      if (oddity === "misfit" && count > Math.max(1, MISFIT_SHARE * this.#rows)) {
        throw new InputError(`${misfits}. Check the quoting, or set --delimiter or --skip-lines`);
      }
      const messages: Record<Oddity, string> = {
        empty: `Skipped ${counted(count, "empty row")}, ${where}`,
        header: `Skipped ${counted(count, "repeated header")}, ${where}`,
        beside: `Skipped ${counted(count, "note")} beside the table, ${where}`,
        short: `Found ${counted(count, "row")} with too few cells, ${where}. The last columns count as missing`,
        misfit: `${misfits}. All values of such a row count as missing`,
      };
      this.#warnings.add(messages[oddity]);
    }
  }
}
