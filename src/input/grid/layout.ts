import { counted, quote } from "../../common/wording.js";
import { checkColumnCount } from "../limits.js";
import { cellText, isBlank, type RawRow, type ReadContext } from "../table.js";
import { commonest, filledCells, isTyped, isWord } from "./cell-shape.js";
import { judgeHeader, typedColumns, type HeaderVerdict } from "./header.js";
import { countLinesBelow, findTiers } from "./header-lines.js";
import { widthBeforeNotes } from "./notes.js";
import { findStart, type Body } from "./titles.js";

/** The number of records that a layout is judged from. */
export const SAMPLE_ROWS = 300;
/** Bounds the work on very wide tables. */
const JUDGED_CELLS = 20_000;

/** Where the table lies among the records of a text file or a sheet. */
export interface Layout {
  /** One for each column, blank where there is none. */
  readonly names: readonly string[];
  readonly header: RawRow | undefined;
  /** Records before this line are titles or the header. */
  readonly firstDataLine: number;
  /** The columns that mostly hold numbers, dates or booleans. */
  readonly typed: readonly number[];
  /** Whatever stands to the right of the columns is a note. */
  readonly hasNotesBeside: boolean;
}

/** Finds titles, the lines of the header and notes beside them in the first records. Undefined if all are blank. */
export function findLayout(
  records: readonly RawRow[],
  label: string,
  { options, warnings }: ReadContext,
): Layout | undefined {
  const hasCells = (record: RawRow): boolean => !record.cells.every(isBlank);
  const whole = records.filter(hasCells);
  if (whole.length === 0) return undefined;
  for (const { cells } of whole) checkColumnCount(cells.length, label);
  const cut = widthBeforeNotes(whole);
  const sample = whole.map((row) => ({ ...row, cells: row.cells.slice(0, cut) })).filter(hasCells);
  const body = describeBody(sample);
  const rows = sample.map((row) => alignHeader(row, body));

  const searches = options.skipLines === undefined;
  const found = searches ? findStart(rows, body, options.header) : 0;
  const mayHaveLines = searches && options.header !== false;
  const tiers = mayHaveLines ? findTiers(rows, found, body) : undefined;
  const [start, last] = [tiers?.first ?? found, tiers?.last ?? found];
  const first = rows[start];
  const isNames = tiers !== undefined || !body.typed.some((column) => isTyped(first.cells[column]));
  const linesBelow = mayHaveLines && isNames ? countLinesBelow(rows, last, body) : 0;
  const below = sample.slice(last + 1 + linesBelow, last + 1 + judgedRows(body.width));
  const belowCells = below.map(({ cells }) => cells);
  const settled = tiers || linesBelow > 0 ? true : options.header;
  const verdict: HeaderVerdict =
    settled === undefined
      ? judgeHeader(first.cells, belowCells, typedColumns(belowCells, body.width))
      : { isHeader: settled };

  if (start > 0) {
    const lines = counted(first.line - 1, "line");
    warnings.add(`Skipped ${lines} above the table in ${label}. --skip-lines sets the number`);
  }
  if (tiers) {
    warnings.add(
      `Joined lines ${first.line} to ${rows[last].line} of ${label} into names such as ` +
        `${quote(tiers.names[tiers.names.length - 1])}. --skip-lines ${first.line} starts a line lower`,
    );
  }
  if (linesBelow > 0) {
    const [from, to] = [rows[last + 1].line, rows[last + linesBelow].line];
    const [lines, them] = from === to ? [`line ${from}`, "it"] : [`lines ${from} to ${to}`, "them"];
    warnings.add(
      `Skipped ${lines} of ${label} as units, a rule or more of the header. ` +
        `--skip-lines ${first.line - 1} keeps ${them}`,
    );
  }
  if (verdict.doubt !== undefined) {
    const [reading, flag] = verdict.isHeader ? ["the header", "--no-header"] : ["data", "--header"];
    warnings.add(
      `Read line ${first.line} of ${label} as ${reading}, though ${verdict.doubt}. ${flag} says otherwise`,
    );
  }

  const written = tiers?.names ?? (verdict.isHeader ? first.cells.map(cellText) : []);
  const width = Math.max(body.width, written.findLastIndex((name) => !isBlank(name)) + 1);
  return {
    names: Array.from({ length: width }, (_, column) => written.at(column) ?? ""),
    header: verdict.isHeader ? sample[start] : undefined,
    firstDataLine: verdict.isHeader ? rows[last + linesBelow].line + 1 : first.line,
    typed: body.typed,
    hasNotesBeside: cut !== undefined,
  };
}

/** The records to judge a layout from. */
export async function firstRecords<Item>(
  batches: AsyncIterable<Item[]>,
  isKept: (record: Item) => boolean = () => true,
): Promise<Item[]> {
  let sample: Item[] = [];
  for await (const records of batches) {
    if ((sample = sample.concat(records.filter(isKept))).length >= SAMPLE_ROWS) break;
  }
  return sample.slice(0, SAMPLE_ROWS);
}

function judgedRows(width: number): number {
  return Math.max(10, Math.ceil(JUDGED_CELLS / width));
}

function describeBody(sample: readonly RawRow[]): Body {
  const later = sample.slice(Math.floor(sample.length / 2));
  const usual = commonest(later.map(({ cells }) => cells.length));
  // In a short file, a header that enough rows match outweighs a few ragged rows.
  const first = sample[0].cells.length;
  const likeFirst = sample.slice(1).filter(({ cells }) => cells.length === first).length;
  const width = first > 1 && likeFirst >= (sample.length - 1) / 2 ? first : usual;
  const fitting = later.filter(({ cells }) => cells.length === width).slice(-judgedRows(width));
  return {
    width,
    filled: commonest(fitting.map((row) => filledCells(row).length)),
    typed: typedColumns(
      fitting.map(({ cells }) => cells),
      width,
    ),
    lastColumnIsBlank: fitting.every(({ cells }) => isBlank(cells.at(-1))),
  };
}

/** Puts a would-be header's cells above their columns: NumPy adds a `#`, R omits the row names'. */
function alignHeader(row: RawRow, body: Body): RawRow {
  const [first, ...rest] = row.cells;
  if (first === "#" && rest.length === body.width) return { ...row, cells: rest };
  if (typeof first === "string" && /^# \S+$/.test(first)) {
    return { ...row, cells: [first.slice(2), ...rest] };
  }
  const lacksOne = row.cells.length === body.width - 1 && !body.lastColumnIsBlank;
  const isLoneTitle = row.cells.length === 1 && !/^\w+$/.test(cellText(first));
  return lacksOne && !isLoneTitle && row.cells.every(isWord)
    ? { ...row, cells: ["", ...row.cells] }
    : row;
}
