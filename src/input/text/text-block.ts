import { isAscii } from "node:buffer";
import type { Block, BlockText, PlainNumbers } from "../block.js";
import type { Dialect } from "./record-parser.js";
import { scanNumber } from "./scan-number.js";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const TILDE = 0x7e;

/** The scanner looks for a separator of one byte that cannot be part of a number. */
export function canScan({ delimiter }: Dialect): boolean {
  return delimiter.charCodeAt(0) < 0x80 && !/[\w.+-]/.test(delimiter);
}

/**
 * Finds the cells and reads the numbers of ordinary lines, straight from their bytes. A line is
 * ordinary if it has the table's width, and its quotes enclose whole cells and close on that line.
 */
export class LineScanner {
  readonly bytes: Buffer;
  readonly delimiter: number;
  readonly width: number;
  readonly capacity: number;
  /** These two hold one column after another, each with room for `capacity` rows. */
  readonly values: Float64Array;
  readonly spellings: Uint8Array;
  readonly starts: Int32Array;
  readonly bare: Uint8Array;
  rowCount = 0;
  readonly #runs: boolean;
  #ascii: string | false | undefined;

  /** The bytes are UTF-8, and end in a line end. */
  constructor(bytes: Buffer, dialect: Dialect, width: number, capacity: number) {
    this.bytes = bytes;
    this.delimiter = dialect.delimiter.charCodeAt(0);
    this.#runs = dialect.runs;
    this.width = width;
    this.capacity = capacity;
    this.values = new Float64Array(capacity * width);
    this.spellings = new Uint8Array(capacity * width);
    this.starts = new Int32Array(capacity * (width + 1));
    this.bare = new Uint8Array(capacity);
  }

  /** Takes lines while they are ordinary and there is room, and returns where it stopped. */
  scan(start: number): number {
    let at = start;
    while (at < this.bytes.length && this.rowCount < this.capacity) {
      const next = this.#scanLine(at);
      if (next < 0) break;
      at = next;
      this.rowCount++;
    }
    return at;
  }

  /** The text of a cell, without its quotes. */
  cell(row: number, position: number): string {
    const index = row * (this.width + 1) + position;
    const start = this.starts[index];
    const end = this.starts[index + 1] - 1;
    if (start === end) return "";
    if (this.bytes[start] !== QUOTE) return this.#decode(start, end);
    return this.#decode(start + 1, end - 1).replaceAll('""', '"');
  }

  #decode(start: number, end: number): string {
    // Cutting one string is several times as fast as decoding each cell.
    this.#ascii ??= isAscii(this.bytes) && this.bytes.toString("latin1");
    return this.#ascii ? this.#ascii.slice(start, end) : this.bytes.toString("utf8", start, end);
  }

  /** Returns where the next line starts, or -1 if this one is not ordinary. */
  #scanLine(lineStart: number): number {
    const { bytes, delimiter, width, capacity, starts, rowCount: row } = this;
    const commaIsMark = delimiter !== COMMA;
    const firstStart = row * (width + 1);
    let at = lineStart;
    let bare = 1;
    let byte = delimiter;
    for (let position = 0, cell = row; position < width; position++, cell += capacity) {
      if (byte !== delimiter) return -1;
      const start = at;
      starts[firstStart + position] = start;
      at = scanNumber(bytes, start, commaIsMark, this, cell);
      byte = bytes[at];
      if (byte !== delimiter && byte !== LINE_FEED && byte !== RETURN) {
        at = bytes[start] === QUOTE ? this.#scanQuoted(start, cell) : this.#scanWord(at, cell);
        if (at < 0) return -1;
        byte = bytes[at];
        bare = 0;
      } else if (at === start && this.#runs) {
        return -1;
      }
      at++;
    }
    if (byte !== LINE_FEED && byte !== RETURN) return -1;
    starts[firstStart + width] = at;
    this.bare[row] = bare;
    return byte === RETURN && at < bytes.length && bytes[at] === LINE_FEED ? at + 1 : at;
  }

  #scanWord(from: number, cell: number): number {
    const { bytes, delimiter } = this;
    this.values[cell] = NaN;
    for (let at = from; ; at++) {
      const byte = bytes[at];
      if (byte === delimiter || byte === LINE_FEED || byte === RETURN) return at;
      // Where runs of spaces separate, any other kind of space may be padding.
      if (byte === QUOTE || (this.#runs && (byte <= SPACE || byte > TILDE))) return -1;
    }
  }

  #scanQuoted(start: number, cell: number): number {
    const { bytes } = this;
    const numberEnd = scanNumber(bytes, start + 1, true, this, cell);
    for (let at = numberEnd; bytes[at] !== LINE_FEED && bytes[at] !== RETURN; at++) {
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
      if (at !== numberEnd + 1) this.values[cell] = NaN;
      return at;
    }
    return -1;
  }
}

/** Lines that follow one another, out of those that a scanner took. */
export class TextBlock implements Block {
  readonly rowCount: number;
  readonly #scanner: LineScanner;
  readonly #firstRow: number;
  readonly #firstLine: number;

  constructor(scanner: LineScanner, firstRow: number, rowCount: number, firstLine: number) {
    this.#scanner = scanner;
    this.#firstRow = firstRow;
    this.#firstLine = firstLine;
    this.rowCount = rowCount;
  }

  get text(): BlockText {
    const { bytes, delimiter, width, starts, bare } = this.#scanner;
    const first = this.#firstRow;
    return {
      bytes,
      delimiter,
      width,
      starts: starts.subarray(first * (width + 1)),
      bare: bare.subarray(first),
    };
  }

  numbers(position: number): PlainNumbers {
    const { values, spellings, capacity } = this.#scanner;
    const start = position * capacity + this.#firstRow;
    const end = start + this.rowCount;
    return { values: values.subarray(start, end), spellings: spellings.subarray(start, end) };
  }

  cell(row: number, position: number): string {
    return this.#scanner.cell(this.#firstRow + row, position);
  }

  written(row: number, position: number): string {
    return this.cell(row, position);
  }

  line(row: number): number {
    return this.#firstLine + row;
  }

  slice(start: number, end: number): Block {
    return new TextBlock(this.#scanner, this.#firstRow + start, end - start, this.line(start));
  }
}
