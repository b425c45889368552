import { readBytes, type SourceFile } from "../../files/source-file.js";
import { gridTable, type Records } from "../../grid/grid-table.js";
import { findLayout, SAMPLE_ROWS, type Layout } from "../../grid/layout.js";
import { MIB } from "../../limits.js";
import type { RawRow, ReadContext, Table } from "../../table.js";
import { decodeText, toUtf8 } from "../../decode/decode.js";
import { splitLines } from "../../decode/lines.js";
import { readDelimited, type TextShape } from "./read-records.js";
import { RecordParser } from "./record-parser.js";
import { declaredDelimiter, sniffDialect } from "./sniff-dialect.js";

const SAMPLE_CHARACTERS = 2 * MIB;

/** With the records of the first lines. They have no layout if all are blank. */
type Sniffed = Pick<TextShape, "dialect" | "skipped"> & { records: RawRow[]; layout?: Layout };

export function sniffDelimited(
  lines: readonly string[],
  label: string,
  context: ReadContext,
): Sniffed {
  const asked = context.options.skipLines ?? 0;
  const dialect = sniffDialect(lines.slice(asked), label, context);
  const skipped = asked + Number(declaredDelimiter(lines.slice(asked)) !== undefined);
  const parser = new RecordParser(dialect, label, skipped);
  const records = parser.parse(lines.slice(skipped));
  if (records.length === 0) parser.end();
  return { dialect, skipped, records, layout: findLayout(records, label, context) };
}

/** Undefined when the file has nothing in it. */
export async function openDelimited(
  file: SourceFile,
  context: ReadContext,
): Promise<Table | undefined> {
  const { label } = file;
  const lines = splitLines(decodeText(readBytes(file), label, context), label);
  const sample = await firstLines(lines, context.options.skipLines ?? 0);
  const { dialect, skipped, layout } = sniffDelimited(sample, label, context);
  if (!layout) return undefined;

  const source = { label, unit: "line", delimiter: dialect.delimiter } as const;
  const shape = { dialect, skipped, layout, source };
  const readRecords = (): AsyncIterable<Records> =>
    readDelimited(toUtf8(readBytes(file), label, context), shape);
  return gridTable({ readRecords, layout, dialect, source }, context);
}

async function firstLines(batches: AsyncIterable<string[]>, skipped: number): Promise<string[]> {
  const lines: string[] = [];
  let [filled, characters] = [0, 0];
  for await (const batch of batches) {
    for (const line of batch) {
      lines.push(line);
      if (lines.length <= skipped || line === "") continue;
      characters += line.length;
      if (++filled >= SAMPLE_ROWS || characters >= SAMPLE_CHARACTERS) return lines;
    }
  }
  return lines;
}
