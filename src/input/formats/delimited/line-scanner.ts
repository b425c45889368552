import { isAscii } from "node:buffer";
import { POWERS_OF_TEN } from "../../../common/exact-arithmetic.js";
import { SPELLING, type Block, type RowSource } from "../../block.js";
import type { Dialect } from "../../table.js";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LETTER_E = 0x65;
const TILDE = 0x7e;
const LOWER_CASE = 0x20;

// The compiler folds a module's own constants into the loop below, but not imported ones.
const { unmarked: UNMARKED, point: BY_POINT, comma: BY_COMMA, either: BY_EITHER } = SPELLING;
/** For `5.`, and for `1,250`, whose value depends on the decimal mark of its column. */
const NOT_PLAIN = -1;
const POWERS = POWERS_OF_TEN;
/** Whole numbers below this are exact as doubles. */
const EXACT = 2 ** 53;
const FEW_CELLS = 500;

/** The scanner looks for a separator of one byte that cannot be part of a number. */
export function canScan({ delimiter }: Dialect): boolean {
  return delimiter.charCodeAt(0) < 0x80 && !/[\w.+-]/.test(delimiter);
}

/**
 * Finds the cells and reads the numbers of ordinary lines, straight from their bytes. A line is
 * ordinary if it has the table's width, and its quotes enclose whole cells and close on that line.
 */
export class LineScanner {
  /** These two hold one column after another, each with room for `capacity` rows. */
  readonly values: Float64Array;
  readonly spellings: Uint8Array;
  readonly starts: Int32Array;
  readonly bare: Uint8Array;
  readonly delimiter: number;
  rowCount = 0;
  readonly #runs: boolean;
  #ascii: string | undefined;
  #cellsDecoded = 0;

  /** The bytes are UTF-8, and end in a line end. */
  constructor(
    readonly bytes: Buffer,
    dialect: Dialect,
    readonly width: number,
    readonly capacity: number,
  ) {
    this.delimiter = dialect.delimiter.charCodeAt(0);
    this.#runs = dialect.runs;
    this.values = new Float64Array(capacity * width);
    this.spellings = new Uint8Array(capacity * width);
    this.starts = new Int32Array(capacity * (width + 1));
    this.bare = new Uint8Array(capacity);
  }

  /** Takes lines while they are ordinary and there is room, and returns where it stopped. */
  scan(start: number): number {
    let at = start;
    for (; at < this.bytes.length && this.rowCount < this.capacity; this.rowCount++) {
      const next = this.#scanLine(at);
      if (next < 0) break;
      at = next;
    }
    return at;
  }

  /** Every line that there is room for, numbered so that row 0 is `firstLine`. */
  asBlock(source: RowSource, firstLine: number): Block {
    const { bytes, delimiter, width, starts, bare, values, spellings, capacity } = this;
    const cell = (row: number, position: number): string => this.#cell(row, position);
    return {
      source,
      rowCount: capacity,
      text: { bytes, delimiter, width, starts, bare },
      numbers: (position) => ({
        values: values.subarray(position * capacity, (position + 1) * capacity),
        spellings: spellings.subarray(position * capacity, (position + 1) * capacity),
      }),
      cell,
      written: cell,
      line: (row) => firstLine + row,
    };
  }

  /** The text of a cell, without its quotes. */
  #cell(row: number, position: number): string {
    const index = row * (this.width + 1) + position;
    const text = this.#text(this.starts[index], this.starts[index + 1] - 1);
    return text.startsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : text;
  }

  /**
   * Returns where the next line starts, or -1 if this one is not ordinary. A number is read in the
   * loop itself, because a call for each cell would double the time.
   */
  #scanLine(lineStart: number): number {
    const { bytes, delimiter, width, capacity, starts, values, spellings, rowCount: row } = this;
    const firstStart = row * (width + 1);
    let at = lineStart;
    let bare = 1;
    let byte = delimiter;
    for (let position = 0, cell = row; position < width; position++, cell += capacity) {
      if (byte !== delimiter) return -1;
      const start = at;
      starts[firstStart + position] = start;
      const isQuoted = bytes[at] === QUOTE;
      if (isQuoted) at++;
      const signs = Number(bytes[at] === MINUS);
      const first = (at += signs);
      let mantissa = 0;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) {
        mantissa = mantissa * 10 + (byte - ZERO);
      }
      const wholeDigits = at - first;
      let decimals = 0;
      let spelling: number = UNMARKED;
      if (byte === POINT || (byte === COMMA && (isQuoted || delimiter !== COMMA))) {
        spelling = byte === POINT ? BY_POINT : BY_COMMA;
        for (byte = bytes[++at]; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) {
          mantissa = mantissa * 10 + (byte - ZERO);
        }
        decimals = at - first - wholeDigits - 1;
        if (decimals === 3 && wholeDigits <= 3 && bytes[first] !== ZERO)
          spelling = spelling === BY_POINT ? BY_EITHER : NOT_PLAIN;
        if (decimals === 0) spelling = NOT_PLAIN;
      }

      spellings[cell] = spelling;
      if (wholeDigits === 0 || spelling === NOT_PLAIN) {
        values[cell] = NaN;
        at = start + Number(isQuoted);
        byte = bytes[at];
      } else if (mantissa < EXACT && decimals < POWERS.length && (byte | LOWER_CASE) !== LETTER_E) {
        // Both are exact, so the one division rounds correctly.
        values[cell] = (mantissa / POWERS[decimals]) * (1 - 2 * signs);
      } else {
        at = this.#readLongNumber(first - signs, at, cell);
        byte = bytes[at];
      }

      if (isQuoted || (byte !== delimiter && byte !== LINE_FEED && byte !== RETURN)) {
        at = isQuoted ? this.#skipQuoted(at, cell) : this.#skipWord(at, cell);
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

  /** Has `Number` read one of many digits or with an exponent, and returns where it ends. */
  #readLongNumber(start: number, digitsEnd: number, cell: number): number {
    const { bytes, spellings } = this;
    let end = digitsEnd;
    if ((bytes[end] | LOWER_CASE) === LETTER_E && spellings[cell] !== BY_COMMA) {
      const from = end + (bytes[end + 1] === MINUS || bytes[end + 1] === PLUS ? 2 : 1);
      for (let at = from; (bytes[at] - ZERO) >>> 0 <= 9;) end = ++at;
      if (spellings[cell] === BY_EITHER) spellings[cell] = BY_POINT;
    }
    const text = this.#text(start, end);
    this.values[cell] = Number(spellings[cell] === BY_COMMA ? text.replace(",", ".") : text);
    return end;
  }

  /** Cutting one string is several times as fast as decoding each cell, once many are wanted. */
  #text(start: number, end: number): string {
    if (++this.#cellsDecoded === FEW_CELLS && isAscii(this.bytes))
      this.#ascii = this.bytes.toString("latin1");
    return this.#ascii ? this.#ascii.slice(start, end) : this.bytes.toString("utf8", start, end);
  }

  #skipWord(from: number, cell: number): number {
    const { bytes, delimiter } = this;
    this.values[cell] = NaN;
    for (let at = from; ; at++) {
      const byte = bytes[at];
      if (byte === delimiter || byte === LINE_FEED || byte === RETURN) return at;
      // Where runs of spaces separate, any other kind of space may be padding.
      if (byte === QUOTE || (this.#runs && (byte <= SPACE || byte > TILDE))) return -1;
    }
  }

  /** The cell keeps its number only if the closing quote comes at once. */
  #skipQuoted(from: number, cell: number): number {
    const { bytes } = this;
    for (let at = from; bytes[at] !== LINE_FEED && bytes[at] !== RETURN; at++) {
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
      if (at !== from + 1) this.values[cell] = NaN;
      return at;
    }
    return -1;
  }
}
