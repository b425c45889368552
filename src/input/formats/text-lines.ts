// For the formats that have one row on each line, and declare or imply their columns.
import { rowBlock, type Block } from "../block.js";
import { decodeText } from "../decode/decode.js";
import { splitLines } from "../decode/lines.js";
import { readBytes, type SourceFile } from "../files/source-file.js";
import type { RawCell, ReadContext } from "../table.js";

/** A short line of a sparse format may stand for thousands of cells. */
const BLOCK_CELLS = 20_000;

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
  skipped = context.options.skipLines ?? 0,
): AsyncGenerator<Line[]> {
  const chunks = decodeText(readBytes(file), file.label, context);
  let count = 0;
  for await (const texts of splitLines(chunks, file.label)) {
    yield texts
      .map((text) => ({ text: text.trim(), line: ++count }))
      .filter(({ text, line }) => line > skipped && text !== "" && !text.startsWith(commentMark));
  }
}

export async function* rowPerLine(
  batches: AsyncIterable<Line[]>,
  cellsOf: (line: Line) => RawCell[],
  width: number,
  label: string,
): AsyncGenerator<Block> {
  for await (const lines of batches) {
    while (lines.length > 0) {
      const some = lines.splice(0, Math.ceil(BLOCK_CELLS / width));
      const rows = some.map((each) => ({ cells: cellsOf(each), line: each.line }));
      yield rowBlock(rows, { label, unit: "line" });
    }
  }
}
