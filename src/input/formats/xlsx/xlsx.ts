import { InputError } from "../../../common/input-error.js";
import { quote } from "../../../common/wording.js";
import { nameKey } from "../../column-names.js";
import { unreadable, type SourceFile } from "../../files/source-file.js";
import { filledCells } from "../../grid/cell-shape.js";
import { gridTable } from "../../grid/grid-table.js";
import { findLayout, SAMPLE_ROWS } from "../../grid/layout.js";
import { checkColumnCount, LIMITS } from "../../limits.js";
import { isBlank, type RawCell, type RawRow, type ReadContext, type Table } from "../../table.js";
import { Archive, type XmlVisitor } from "./archive.js";
import { readWorkbook, TextReader, WORKBOOK_PART, type Sheet, type Workbook } from "./workbook.js";

const DAY_SECONDS = 86_400;

/** Undefined when the sheet has nothing in it. */
export async function openXlsx(file: SourceFile, context: ReadContext): Promise<Table | undefined> {
  const workbook = await loadWorkbook(file);
  const skipped = context.options.skipLines ?? 0;
  const sampleOf = async (sheet: Sheet): Promise<RawRow[]> => {
    const sample: RawRow[] = [];
    for await (const rows of readSheet(file, workbook, sheet)) {
      sample.push(...rows.filter(({ line }) => line > skipped));
      if (sample.length >= SAMPLE_ROWS) break;
    }
    return sample.slice(0, SAMPLE_ROWS);
  };
  const { sheet: wanted } = context.options;
  const sheet =
    wanted === undefined
      ? await likeliestSheet(workbook.sheets, sampleOf, file.label, context.warnings)
      : namedSheet(workbook.sheets, wanted, file.label);
  if (!sheet) return undefined;

  const sample = await sampleOf(sheet);
  // A sheet stores no empty cells, so its rows are brought to one length.
  const width = Math.max(0, ...sample.map(({ cells }) => cells.length));
  const padded = sample.map(({ cells, line }) => ({
    line,
    cells: Array.from({ length: width }, (_, at) => cells[at]),
  }));
  const layout = findLayout(padded, file.label, context);
  const readRecords = (): AsyncIterable<RawRow[]> => readSheet(file, workbook, sheet);
  return layout && gridTable({ readRecords, layout, label: file.label, unit: "row" }, context);
}

async function loadWorkbook(file: SourceFile): Promise<Workbook> {
  const archive = await Archive.open(file);
  try {
    if (archive.has(WORKBOOK_PART)) return await readWorkbook(archive);
    throw new InputError(
      `${file.label} is a zip archive, not an xlsx workbook. Unpack it, or save it as xlsx or CSV`,
    );
  } finally {
    archive.close();
  }
}

function namedSheet(sheets: readonly Sheet[], wanted: string, label: string): Sheet {
  const sheet =
    sheets.find(({ name }) => nameKey(name) === nameKey(wanted)) ??
    sheets.find((_, index) => String(index + 1) === wanted);
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => quote(name)).join(", ");
  throw new InputError(`${label} has no sheet ${quote(wanted)}. Its sheets are ${names}`);
}

/** The first visible sheet that is not much emptier than the others, as a cover or notes are. */
async function likeliestSheet(
  sheets: readonly Sheet[],
  sampleOf: (sheet: Sheet) => Promise<RawRow[]>,
  label: string,
  warnings: Set<string>,
): Promise<Sheet | undefined> {
  const visible = sheets.filter(({ hidden }) => !hidden);
  if (visible.length <= 1) return visible.at(0);
  const sizes: number[] = [];
  for (const sheet of visible) sizes.push((await sampleOf(sheet)).flatMap(filledCells).length);
  const chosen = visible[sizes.findIndex((size) => size >= Math.max(...sizes) / 3)];
  const others = visible.filter((sheet, index) => sheet !== chosen && sizes[index] > 0);
  if (others.length > 0) {
    const names = others.map(({ name }) => quote(name)).join(", ");
    warnings.add(
      `Read the sheet ${quote(chosen.name)} of ${label}, not ${names}. --sheet picks another`,
    );
  }
  return chosen;
}

/** A stretch of rows that the sheet does not store comes as one blank record. */
async function* readSheet(
  file: SourceFile,
  workbook: Workbook,
  sheet: Sheet,
): AsyncGenerator<RawRow[]> {
  const rows: RawRow[] = [];
  const reader = new TextReader();
  let row: RawRow = { cells: [], line: 0 };
  let cell = { column: -1, type: "", style: 0 };
  const visitor: XmlVisitor = {
    open(tag, { r: reference, t: type = "n", s: style }) {
      reader.open(tag);
      if (tag === "row") {
        const line = Number(reference ?? row.line + 1);
        if (line > row.line + 1) rows.push({ cells: [], line: row.line + 1 });
        row = { cells: [], line };
        cell.column = -1;
      } else if (tag === "c") {
        const column = reference === undefined ? cell.column + 1 : columnOf(reference);
        checkColumnCount(column + 1, file.label);
        cell = { column, type, style: Number(style ?? 0) };
      }
    },
    text: (text) => reader.text(text),
    close(tag) {
      reader.close(tag);
      if (tag === "row") rows.push(row);
      if (tag !== "c") return;
      const value = cellValue(reader.take(), cell, workbook);
      if (isBlank(value)) return;
      while (row.cells.length < cell.column) row.cells.push(null);
      row.cells[cell.column] = value;
    },
  };

  const archive = await Archive.open(file);
  try {
    yield* archive.visit(sheet.part, visitor, LIMITS.sheetBytes, () => rows.splice(0));
  } catch (error) {
    throw unreadable(file.label, error);
  } finally {
    archive.close();
  }
}

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (const letter of reference.replace(/\d+$/, "")) {
    column = column * 26 + parseInt(letter, 36) - 9;
  }
  return column - 1;
}

function cellValue(
  text: string,
  { type, style }: { type: string; style: number },
  workbook: Workbook,
): RawCell {
  if (text === "") return null;
  if (type === "s") return workbook.texts.at(Number(text));
  if (type === "b") return text === "1" || text === "true";
  const value = Number(text);
  if (type !== "n" || Number.isNaN(value)) return text;
  const time = new Date(workbook.epochMs + Math.round(value * DAY_SECONDS) * 1000);
  if (!workbook.isDateStyle[style] || Number.isNaN(time.getTime())) return value;
  const [day, clock] = time.toISOString().split(/[T.]/);
  if (value > 0 && value < 1) return clock;
  return clock === "00:00:00" ? day : `${day} ${clock}`;
}
