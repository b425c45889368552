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

/** What the first lines of a text said about it. */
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
  shape: TextShape,
): AsyncGenerator<Records> {
  const { least, perColumn, most } = STRETCH_BYTES;
  const stretchBytes = Math.min(most, Math.max(least, perColumn * shape.layout.names.length));
  const reader = new StretchReader(shape);
  let held: Buffer[] = [];
  let [heldBytes, lineBytes] = [0, 0];
  for await (const chunk of chunks) {
    const cut = afterLastLine(chunk);
    const isLong = lineBytes + chunk.length > LIMITS.lineCharacters;
    if (isLong && lineBytes + lineEnd(chunk, 0) > LIMITS.lineCharacters) {
      const before = Buffer.concat(held).subarray(0, heldBytes - lineBytes);
      yield* reader.read(before);
      throw lineTooLong(reader.lines + 1, shape.source.label);
    }
    lineBytes = cut === 0 ? lineBytes + chunk.length : chunk.length - cut;
    if (cut === 0 || heldBytes + cut < stretchBytes) {
      held.push(chunk);
      heldBytes += chunk.length;
      continue;
    }
    yield* reader.read(Buffer.concat([...held, chunk.subarray(0, cut)]));
    [held, heldBytes] = [[chunk.subarray(cut)], lineBytes];
  }
  const rest = Buffer.concat(held);
  const isEnded = rest.length === 0 || rest.at(-1) === LINE_FEED;
  yield* reader.read(isEnded ? rest : Buffer.concat([rest, Buffer.of(LINE_FEED)]));
  reader.end();
}

/** A return at the very end does not count, since its line feed may be in the next chunk. */
function afterLastLine(chunk: Buffer): number {
  return chunk.lastIndexOf(LINE_FEED) + 1 || chunk.subarray(0, -1).lastIndexOf(RETURN) + 1;
}

function lineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
  return at;
}

/** Reads stretches of whole lines, and hands each line to the scanner or else to the parser. */
class StretchReader {
  /** How many have been read. */
  lines = 0;
  readonly #shape: TextShape;
  readonly #width: number;
  readonly #parser: RecordParser;
  readonly #firstScannedLine: number;

  constructor(shape: TextShape) {
    this.#shape = shape;
    this.#width = shape.layout.names.length;
    this.#parser = new RecordParser(shape.dialect, shape.source.label);
    this.#firstScannedLine = canScan(shape.dialect) ? shape.layout.firstDataLine : Infinity;
  }

  *read(bytes: Buffer): Generator<Records> {
    let scanner: LineScanner | undefined;
    let parsed: RawRow[] = [];
    for (let at = 0; at < bytes.length;) {
      if (parsed.length * this.#width >= MOST_PARSED_CELLS) yield parsed.splice(0);
      if (this.lines + 1 >= this.#firstScannedLine && !this.#parser.isOpen) {
        if (!scanner || scanner.rowCount === scanner.capacity)
          scanner = this.#scannerFor(bytes, at);
        const firstRow = scanner.rowCount;
        at = scanner.scan(at);
        const all = scanner.asBlock(this.#shape.source, this.lines + 1 - firstRow);
        const block = sliceBlock(all, firstRow, scanner.rowCount);
        this.lines += block.rowCount;
        if (block.rowCount >= FEWEST_BLOCK_ROWS) {
          if (parsed.length > 0) yield parsed;
          parsed = [];
          yield block;
        } else if (block.rowCount > 0) {
          parsed.push(...rowsOf(block, this.#width));
        }
        if (at === bytes.length || scanner.rowCount === scanner.capacity) continue;
      }
      at = this.#parseLine(bytes, at, parsed);
    }
    if (parsed.length > 0) yield parsed;
  }

  end(): void {
    this.#parser.end();
  }

  /** Has room for the rest of the stretch, unless its lines are much shorter than the next one. */
  #scannerFor(bytes: Buffer, start: number): LineScanner {
    const lineBytes = Math.max(this.#width, 0.85 * (lineEnd(bytes, start) - start));
    const capacity = Math.ceil((bytes.length - start) / lineBytes);
    return new LineScanner(bytes, this.#shape.dialect, this.#width, capacity);
  }

  /** Returns where the next line starts. */
  #parseLine(bytes: Buffer, start: number, records: RawRow[]): number {
    const end = lineEnd(bytes, start);
    const ending = bytes[end] === LINE_FEED ? "\n" : bytes[end + 1] === LINE_FEED ? "\r\n" : "\r";
    if (++this.lines > this.#shape.skipped) {
      const record = this.#parser.parseLine(bytes.toString("utf8", start, end), this.lines, ending);
      if (record) records.push(record);
    }
    return end + ending.length;
  }
}
