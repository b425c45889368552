// For the formats that have one row on each line, and declare or imply their columns.
import { placeOf, rowBlock, type Block } from "../block.js";
import { readBytes, unreadable, type SourceFile } from "../files/source-file.js";
import type { RawCell, RawRow, ReadContext } from "../table.js";
import { decodeText } from "../decode/decode.js";
import { splitLines } from "../decode/lines.js";

/** A short line of a sparse format may stand for thousands of cells. */
const BATCH_CELLS = 20_000;

export interface Line {
  /** Trimmed. */
  readonly text: string;
  readonly line: number;
}

/** The lines that are neither blank nor comments. */
export async function* numberedLines(
  file: SourceFile,
  context: ReadContext,
  commentMark: string,
): AsyncGenerator<Line[]> {
  const { skipLines = 0 } = context.options;
  let count = 0;
  for await (const texts of splitLines(
    decodeText(readBytes(file), file.label, context),
    file.label,
  )) {
    yield texts
      .map((text) => ({ text: text.trim(), line: ++count }))
      .filter(({ text, line }) => line > skipLines && text !== "" && !text.startsWith(commentMark));
  }
}

export async function* rowPerLine(
  batches: AsyncIterable<readonly Line[]>,
  cellsOf: (line: Line) => RawCell[],
  width: number,
  label: string,
): AsyncGenerator<Block> {
  const file = { label, unit: "line" } as const;
  const batchRows = Math.ceil(BATCH_CELLS / width);
  const rowOf = (source: Line): RawRow => {
    try {
      return { cells: cellsOf(source), line: source.line };
    } catch (error) {
      throw unreadable(placeOf(file, source.line), error);
    }
  };
  for await (const lines of batches) {
    for (let start = 0; start < lines.length; start += batchRows) {
      yield rowBlock(lines.slice(start, start + batchRows).map(rowOf), file);
    }
  }
}
