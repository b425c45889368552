import type { SourceFile } from "../../files/source-file.js";
import { gridTable } from "../../grid/grid-table.js";
import { findLayout, firstRecords } from "../../grid/layout.js";
import type { RawRow, ReadContext, Table } from "../../table.js";
import { likeliestSheet, namedSheet } from "./choose-sheet.js";
import { fillMerges, readMerges } from "./merged-cells.js";
import { readSheet } from "./sheet.js";
import { readWorkbook, type Sheet } from "./workbook.js";

/** Undefined when the sheet has nothing in it. */
export async function openXlsx(file: SourceFile, context: ReadContext): Promise<Table | undefined> {
  const { sheet: wanted, skipLines = 0, percentAsFraction } = context.options;
  const workbook = await readWorkbook(file, percentAsFraction);
  const firstRows = (rows: AsyncIterable<RawRow[]>): Promise<RawRow[]> =>
    firstRecords(rows, ({ line }) => line > skipLines);
  const glanceAt = (sheet: Sheet): Promise<RawRow[]> =>
    firstRows(readSheet(workbook, sheet, new Set()));
  const sheet =
    wanted === undefined
      ? await likeliestSheet(workbook, glanceAt, context.warnings)
      : namedSheet(workbook, wanted);
  if (!sheet) return undefined;

  const merges = await readMerges(workbook, sheet);
  const readRows = (firstDataLine: number): AsyncIterable<RawRow[]> =>
    fillMerges(readSheet(workbook, sheet, context.warnings), merges, firstDataLine);
  const sample = await firstRows(readRows(Infinity));
  // A sheet stores no empty cells, so its rows are brought to one length.
  const length = Math.max(0, ...sample.map(({ cells }) => cells.length));
  const padded = sample.map(({ cells, line }) => ({
    line,
    cells: Array.from({ length }, (_, at) => cells[at]),
  }));
  const layout = findLayout(padded, file.label, context);
  if (!layout) return undefined;
  const readRecords = (): AsyncIterable<RawRow[]> => readRows(layout.firstDataLine);
  return gridTable({ readRecords, layout, source: { label: file.label, unit: "row" } }, context);
}
