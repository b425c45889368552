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
import { filledCells, isRepeatable, isWord } from "./cell-shape.js";
import type { Layout } from "./layout.js";
import { countNotesBelow, hasNoteBeside } from "./notes.js";

/** Past this share of rows with the wrong number of cells, the separator is probably wrong. */
const MISFIT_SHARE = 0.25;
/** Rows at the end that may turn out to be notes. */
const FOOTER_ROWS = 30;

/** Records that follow one another. Those of a block all have the table's width. */
export type Records = readonly RawRow[] | Block;

/** Records of cells in which a table has been found: delimited text, a sheet, JSON lists. */
export interface Grid {
  readRecords(): AsyncIterable<Records> | Iterable<Records>;
  readonly layout: Layout;
  readonly dialect?: Dialect;
  readonly source: RowSource;
}

type Oddity = "empty" | "header" | "beside" | "short" | "misfit";

export function gridTable(grid: Grid, context: ReadContext): Table {
  const { names, header } = grid.layout;
  return { names, hasHeader: header !== undefined, read: () => readBody(grid, context.warnings) };
}

/** Passes on the data rows, and counts every record that it drops or that does not fit. */
async function* readBody(grid: Grid, warnings: Set<string>): AsyncGenerator<Block> {
  const { layout, source, dialect } = grid;
  const width = layout.names.length;
  const oddities = new Map<Oddity, { count: number; line: number }>();
  const note = (oddity: Oddity, line: number, more = 1): void => {
    const seen = oddities.get(oddity);
    oddities.set(oddity, { count: (seen?.count ?? 0) + more, line: seen?.line ?? line });
  };

  // Empty rows count only once a record follows them.
  const gap = { count: 0, line: 0 };
  const closeGap = (): void => {
    if (gap.count > 0) note("empty", gap.line, gap.count);
    gap.count = 0;
  };
  const isData = ({ cells, line }: RawRow): boolean => {
    if (line < layout.firstDataLine) return false;
    const isEmpty = cells.every(isBlank);
    if (!isEmpty) closeGap();
    else if (gap.count++ === 0) gap.line = line;
    if (isEmpty || !repeatsHeader(cells, layout)) return !isEmpty;
    note("header", line);
    return false;
  };
  const withoutNotes = (record: RawRow): RawRow => {
    const mayHaveNote = layout.hasNotesBeside || record.line >= layout.firstDataLine;
    const hasNote = mayHaveNote && hasNoteBeside(record, layout);
    if (hasNote) note("beside", record.line);
    const isCut = hasNote || (layout.hasNotesBeside && record.cells.length > width);
    return isCut ? { ...record, cells: record.cells.slice(0, width) } : record;
  };
  let rowCount = 0;
  const release = (records: Records): Block => {
    rowCount += sizeOf(records);
    return isBlock(records)
      ? records
      : rowBlock(
          records.map((row) => fit(row, width, dialect, note)),
          source,
        );
  };

  // The latest records are held back until it is known that they are not the footer.
  const held: Records[] = [];
  const heldRows = (): number => held.reduce((sum, records) => sum + sizeOf(records), 0);
  for await (const records of grid.readRecords()) {
    for (const part of isBlock(records) ? apartFromOddRows(records, layout) : [records]) {
      const data = isBlock(part) ? part : part.map(withoutNotes).filter(isData);
      if (isBlock(part)) closeGap();
      if (sizeOf(data) > 0) held.push(data);
      while (heldRows() - sizeOf(held.at(0) ?? []) >= FOOTER_ROWS)
        yield release(held.shift() ?? []);
    }
  }
  const bodyRows = Math.max(0, heldRows() - FOOTER_ROWS);
  const first = held.shift() ?? [];
  const cut = (start: number, end: number): Records =>
    isBlock(first) ? sliceBlock(first, start, end) : first.slice(start, end);
  const last = [cut(bodyRows, sizeOf(first)), ...held].flatMap((records) =>
    isBlock(records) ? rowsOf(records, width) : records,
  );
  const notes = last.splice(last.length - countNotesBelow(last, layout));
  if (notes.length > 0) {
    const [some, place] = [counted(notes.length, source.unit), placeOf(source, notes[0].line)];
    warnings.add(`Skipped ${some} of notes below the table, on ${place}`);
  }
  const blocks = [release(cut(0, bodyRows)), release(last)];
  for (const [oddity, { count, line }] of oddities) {
    const where = `${count > 1 ? "first " : ""}on ${placeOf(source, line)}`;
    const misfits = `Found ${counted(count, "row")} whose cells do not fit the ${counted(width, "column")}, ${where}`;
    if (oddity === "misfit" && count > Math.max(1, MISFIT_SHARE * rowCount)) {
      throw new InputError(`${misfits}. Check the quoting, or set --delimiter or --skip-lines`);
    }
    const messages: Record<Oddity, string> = {
      empty: `Skipped ${counted(count, "empty row")}, ${where}`,
      header: `Skipped ${counted(count, "repeated header")}, ${where}`,
      beside: `Skipped ${counted(count, "note")} beside the table, ${where}`,
      short: `Found ${counted(count, "row")} with too few cells, ${where}. The last columns count as missing`,
      misfit: `${misfits}. All values of such a row count as missing`,
    };
    warnings.add(messages[oddity]);
  }
  yield* blocks;
}

function isBlock(records: Records): records is Block {
  return !Array.isArray(records);
}

function sizeOf(records: Records): number {
  return isBlock(records) ? records.rowCount : records.length;
}

/** Cuts a block at each row that is empty or repeats the header, and gives that as a record. */
function* apartFromOddRows(block: Block, layout: Layout): Generator<Records> {
  const { names, header } = layout;
  // One column rules out nearly every row: the last whose name is a word.
  const lastWord = header?.cells.slice(0, names.length).findLastIndex(isWord) ?? -1;
  const column = lastWord < 0 ? names.length - 1 : lastWord;
  const [numbers, heading] = [
    block.numbers(column)?.values,
    cellText(header?.cells[column]).trim(),
  ];
  let start = 0;
  for (let row = 0; row < block.rowCount; row++) {
    if (numbers && Number.isFinite(numbers[row])) continue;
    if (!["", heading].includes(cellText(block.cell(row, column)).trim())) continue;
    const [record] = rowsOf(sliceBlock(block, row, row + 1), names.length);
    if (!record.cells.every(isBlank) && !repeatsHeader(record.cells, layout)) continue;
    if (row > start) yield sliceBlock(block, start, row);
    yield [record];
    start = row + 1;
  }
  if (start < block.rowCount) yield sliceBlock(block, start, block.rowCount);
}

function repeatsHeader(cells: RawRow["cells"], { header }: Layout): boolean {
  if (!header) return false;
  const names = header.cells;
  if (cells.at(-1) !== names.at(-1) || cells.length !== names.length) return false;
  const same = cells.every((cell, at) => cellText(cell).trim() === cellText(names[at]).trim());
  return same && isRepeatable(header);
}

function fit(
  record: RawRow,
  width: number,
  dialect: Dialect | undefined,
  note: (oddity: Oddity, line: number) => void,
): RawRow {
  const { cells, line } = record;
  // Where runs of spaces separate, there is no telling which cell a short row lacks.
  if (cells.length === width || (cells.length < width && !dialect?.runs)) {
    if (dialect && cells.length < width) note("short", line);
    return record;
  }
  const filled = filledCells(record);
  if (dialect?.delimiter === "\t" && filled.length === width) return { cells: filled, line };
  const [kept, extra] = [cells.slice(0, width), cells.slice(width)];
  if (extra.length > 0 && extra.every(isBlank)) return { cells: kept, line };
  note("misfit", line);
  const overflow = cells.slice(width - 1).map(cellText);
  const written = [...cells.slice(0, width - 1), overflow.join(dialect?.delimiter ?? " ")];
  return { cells: [], line, written };
}
