import { rowsOf, sliceBlock, type RowSource } from "../../block.js";
import type { Records } from "../../grid/grid-table.js";
import type { Layout } from "../../grid/layout.js";
import { LIMITS, MIB } from "../../limits.js";
import type { Dialect, RawRow } from "../../table.js";
import { canScan, LineScanner } from "./line-scanner.js";
import { lineTooLong } from "../../decode/lines.js";
import { RecordParser } from "./record-parser.js";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
/** A stretch's cells should stay in the processor's cache, yet a wide table's needs some rows. */
const STRETCH_BYTES = { least: MIB / 4, perColumn: 1024, most: 2 * MIB };
/** A shorter block costs more, column by column, than its rows do one by one. */
const FEWEST_BLOCK_ROWS = 4;
/** Few enough that the strings die young, which halves the time spent collecting. */
const MOST_PARSED_CELLS = 10_000;

/** How a piece of delimited text is written, judged from its first lines. */
export interface TextShape {
  readonly dialect: Dialect;
  /** Lines at the top that are not parsed at all. */
  readonly skipped: number;
  readonly layout: Layout;
  readonly source: RowSource;
}

/** The records of UTF-8 text: ordinary lines as blocks, and the others as the parser reads them. */
export async function* readDelimited(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  { dialect, skipped, layout, source }: TextShape,
): AsyncGenerator<Records> {
  const width = layout.names.length;
  const parser = new RecordParser(dialect, source.label);
  const firstScannedLine = canScan(dialect) ? layout.firstDataLine : Infinity;
  let lines = 0;

  function* readStretch(bytes: Buffer): Generator<Records> {
    let scanner: LineScanner | undefined;
    const parsed: RawRow[] = [];
    for (let at = 0; at < bytes.length;) {
      if (parsed.length * width >= MOST_PARSED_CELLS) yield parsed.splice(0);
      if (lines + 1 >= firstScannedLine && !parser.isOpen) {
        if (!scanner || scanner.rowCount === scanner.capacity) {
          // It has room for the rest, unless their lines are much shorter than the next one.
          const lineBytes = Math.max(width, 0.85 * (lineEnd(bytes, at) - at));
          scanner = new LineScanner(
            bytes,
            dialect,
            width,
            Math.ceil((bytes.length - at) / lineBytes),
          );
        }
        const first = scanner.rowCount;
        at = scanner.scan(at);
        const block = sliceBlock(
          scanner.asBlock(source, lines + 1 - first),
          first,
          scanner.rowCount,
        );
        lines += block.rowCount;
        if (block.rowCount >= FEWEST_BLOCK_ROWS) yield* [parsed.splice(0), block];
        else parsed.push(...rowsOf(block, width));
        if (at === bytes.length || scanner.rowCount === scanner.capacity) continue;
      }
      const end = lineEnd(bytes, at);
      const ending = bytes[end] === LINE_FEED ? "\n" : bytes[end + 1] === LINE_FEED ? "\r\n" : "\r";
      const record =
        ++lines > skipped && parser.parseLine(bytes.toString("utf8", at, end), lines, ending);
      if (record) parsed.push(record);
      at = end + ending.length;
    }
    yield parsed;
  }

  const { least, perColumn, most } = STRETCH_BYTES;
  const stretchBytes = Math.min(most, Math.max(least, perColumn * width));
  let [held, heldBytes] = [[] as Buffer[], 0];
  for await (const chunk of chunks) {
    held.push(chunk);
    if ((heldBytes += chunk.length) < stretchBytes) continue;
    const bytes = Buffer.concat(held);
    // A return at the very end does not count, since its line feed may be in the next chunk.
    const cut = bytes.lastIndexOf(LINE_FEED) + 1 || bytes.lastIndexOf(RETURN, -2) + 1;
    yield* readStretch(bytes.subarray(0, cut));
    if (bytes.length - cut > LIMITS.lineCharacters) throw lineTooLong(lines + 1, source.label);
    [held, heldBytes] = [[bytes.subarray(cut)], 0];
  }
  const rest = Buffer.concat(held);
  const isEnded = rest.length === 0 || rest.at(-1) === LINE_FEED;
  yield* readStretch(isEnded ? rest : Buffer.concat([rest, Buffer.of(LINE_FEED)]));
  parser.end();
}

function lineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
  return at;
}
