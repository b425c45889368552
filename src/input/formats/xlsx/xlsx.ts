import type { SourceFile } from "../../files/source-file.js";
import { gridTable } from "../../grid/grid-table.js";
import { findLayout, SAMPLE_ROWS } from "../../grid/layout.js";
import type { RawRow, ReadContext, Table } from "../../table.js";
import { likeliestSheet, namedSheet } from "./choose-sheet.js";
import { fillMerges, readMerges } from "./merged-cells.js";
import { readSheet } from "./sheet.js";
import { readWorkbook, type Sheet } from "./workbook.js";

/** Undefined when the sheet has nothing in it. */
export async function openXlsx(file: SourceFile, context: ReadContext): Promise<Table | undefined> {
  const { sheet: wanted, skipLines = 0 } = context.options;
  const stored = await readWorkbook(file);
  const styles = stored.styles.map((style) =>
    style === "percent" && context.options.percentAsFraction ? undefined : style,
  );
  const workbook = { ...stored, styles };
  const glanceAt = (sheet: Sheet): Promise<RawRow[]> =>
    firstRows(readSheet(workbook, sheet, new Set()), skipLines);
  const sheet =
    wanted === undefined
      ? await likeliestSheet(workbook, glanceAt, context.warnings)
      : namedSheet(workbook, wanted);
  if (!sheet) return undefined;

  const merges = await readMerges(workbook, sheet);
  const readRows = (firstDataLine: number): AsyncIterable<RawRow[]> =>
    fillMerges(readSheet(workbook, sheet, context.warnings), merges, firstDataLine);
  const layout = findLayout(
    padded(await firstRows(readRows(Infinity), skipLines)),
    file.label,
    context,
  );
  if (!layout) return undefined;
  const readRecords = (): AsyncIterable<RawRow[]> => readRows(layout.firstDataLine);
  return gridTable({ readRecords, layout, source: { label: file.label, unit: "row" } }, context);
}

async function firstRows(batches: AsyncIterable<RawRow[]>, skipped: number): Promise<RawRow[]> {
  const sample: RawRow[] = [];
  for await (const rows of batches) {
    sample.push(...rows.filter(({ line }) => line > skipped));
    if (sample.length >= SAMPLE_ROWS) break;
  }
  return sample.slice(0, SAMPLE_ROWS);
}

/** A sheet stores no empty cells, so its rows are brought to one length. */
function padded(rows: readonly RawRow[]): RawRow[] {
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  return rows.map(({ cells, line }) => ({
    line,
    cells: Array.from({ length: width }, (_, at) => cells[at]),
  }));
}
