import type { BlockText } from "../../input/block.js";
import { MIB } from "../../input/limits.js";
import { valueAt } from "../../input/profile/convert.js";
import { cellText } from "../../input/table.js";
import type { InputBatch } from "../../input/types.js";
import type { Assignments } from "../../ml/model/assign-rows.js";
import { hasNames } from "../../ml/model/names.js";
import type { ClusterSummary } from "../../ml/model/summary.js";
import { csvCell, isFormula } from "./csv.js";
import { NUMBER_BYTES, printNumber, printWhole } from "./print-number.js";

const LINE_FEED = 0x0a;
const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const PIECE_BYTES = MIB;

/** What a byte says of its cell: that it may need quotes, or is no number, or may start a formula. */
const NEEDS_QUOTES = 1;
const NO_NUMBER = 2;
const MAY_START_FORMULA = 4;
const BYTE_KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  // These five bytes lead the wide signs and the spaces beyond ASCII.
  const mayStart = /[\s=+@\xc2\xe1\xe2\xe3\xef-]/.test(character);
  return (
    (/[",;\t\r\n]/.test(character) ? NEEDS_QUOTES : 0) |
    (/[\d.]/.test(character) ? 0 : NO_NUMBER) |
    (mayStart ? MAY_START_FORMULA : 0)
  );
});

/** Makes the rows of assignments.csv as bytes: each as it was written, then the added columns. */
export class CsvWriter {
  #bytes = Buffer.alloc(0);
  #view: DataView = new DataView(this.#bytes.buffer);
  #length = 0;
  /** Two buffers take turns, since new ones would keep the garbage collector busy. */
  #spare = Buffer.alloc(0);
  readonly #ids: Int32Array;
  /** As cells. Absent if no cluster has a name. */
  readonly #names: readonly string[] | undefined;

  constructor(clusters: readonly Pick<ClusterSummary, "id" | "name">[]) {
    this.#ids = Int32Array.from(clusters, ({ id }) => id);
    const names = clusters.map(({ name = "" }) => csvCell(name, isFormula(name)));
    this.#names = hasNames(clusters) ? names : undefined;
  }

  /** Whether enough has gathered to be worth a write. */
  get isFull(): boolean {
    return this.#length >= PIECE_BYTES;
  }

  /** Hands over the rows so far. Their bytes stay as they are until the next call. */
  take(): Buffer {
    const piece = this.#bytes.subarray(0, this.#length);
    [this.#bytes, this.#spare] = [this.#spare, this.#bytes];
    this.#view = new DataView(this.#bytes.buffer);
    this.#length = 0;
    return piece;
  }

  add(batch: InputBatch, assigned: Assignments): void {
    const { text } = batch.block;
    if (text) this.#addText(batch, text, assigned);
    else this.#addCells(batch, assigned);
  }

  /** Copies the input's own bytes wherever they need no change. */
  #addText(batch: InputBatch, text: BlockText, assigned: Assignments): void {
    const { bytes, starts, bare, width, delimiter } = text;
    const { block, positions } = batch;
    const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let row = 0; row < block.rowCount; row++) {
      const first = row * (width + 1) + positions[0];
      if (bare[row] === 1 && delimiter === COMMA) {
        this.#copyCells(source, starts[first], starts[first + positions.length] - 1);
      } else {
        for (let column = 0; column < positions.length; column++) {
          const isCopied = this.#copyCell(
            bytes,
            starts[first + column],
            starts[first + column + 1] - 1,
          );
          if (!isCopied) this.#addCell(batch, row, column);
        }
      }
      this.#endRow(assigned, row);
    }
  }

  #copyCells(source: DataView, start: number, end: number): void {
    this.#reserve(end - start + 1);
    const view = this.#view;
    let from = start;
    let to = this.#length;
    for (; from + 4 <= end; from += 4, to += 4)
      view.setInt32(to, source.getInt32(from, true), true);
    while (from < end) view.setUint8(to++, source.getUint8(from++));
    view.setUint8(to, COMMA);
    this.#length = to + 1;
  }

  /** Returns false, having added nothing, if the cell may need quotes or a guard. */
  #copyCell(source: Buffer, start: number, end: number): boolean {
    this.#reserve(end - start + 1);
    const bytes = this.#bytes;
    const quotes = Number(source[start] === QUOTE);
    const first = start + quotes;
    const last = end - quotes;
    let to = this.#length;
    if (first < last) {
      const lead = source[first];
      let kinds = 0;
      bytes[to++] = lead;
      for (let from = first + 1; from < last; from++) {
        kinds |= BYTE_KINDS[source[from]];
        bytes[to++] = source[from];
      }
      const isNegative = lead === MINUS && (kinds & NO_NUMBER) === 0;
      if ((kinds | BYTE_KINDS[lead]) & NEEDS_QUOTES) return false;
      if (BYTE_KINDS[lead] & MAY_START_FORMULA && !isNegative) return false;
    }
    bytes[to] = COMMA;
    this.#length = to + 1;
    return true;
  }

  #addCells(batch: InputBatch, assigned: Assignments): void {
    const { block, positions } = batch;
    const stored = positions.map((position) => {
      const numbers = block.numbers(position);
      return numbers?.spellings ? undefined : numbers?.values;
    });
    for (let row = 0; row < block.rowCount; row++) {
      for (let column = 0; column < stored.length; column++) {
        const numbers = stored[column];
        if (numbers && Number.isFinite(numbers[row])) this.#addNumber(numbers, row, COMMA);
        else this.#addCell(batch, row, column);
      }
      this.#endRow(assigned, row);
    }
  }

  #addCell(batch: InputBatch, row: number, column: number): void {
    const text = cellText(batch.block.written(row, batch.positions[column]));
    const needsGuard = isFormula(text) && typeof valueAt(batch.values(column), row) !== "number";
    this.#addString(csvCell(text, needsGuard), COMMA);
  }

  #endRow({ clusters, distances }: Assignments, row: number): void {
    const names = this.#names;
    if (clusters[row] < 0) {
      this.#addString(names ? ",," : ",", LINE_FEED);
      return;
    }
    this.#reserve(NUMBER_BYTES);
    this.#length = printWhole(this.#ids[clusters[row]], this.#view, this.#length);
    this.#bytes[this.#length++] = COMMA;
    const separator = names ? COMMA : LINE_FEED;
    if (Number.isFinite(distances[row])) this.#addNumber(distances, row, separator);
    else this.#addString(String(distances[row]), separator);
    if (names) this.#addString(names[clusters[row]], LINE_FEED);
  }

  #addNumber(numbers: Float64Array, row: number, separator: number): void {
    this.#reserve(NUMBER_BYTES);
    const end = printNumber(numbers, row, this.#view, this.#length);
    this.#bytes[end] = separator;
    this.#length = end + 1;
  }

  #addString(text: string, separator: number): void {
    this.#reserve(3 * text.length + 1);
    const bytes = this.#bytes;
    let end = this.#length;
    // A call into Node costs as much as copying dozens of letters here.
    let at = 0;
    for (; at < text.length && text.charCodeAt(at) < 0x80; at++) bytes[end++] = text.charCodeAt(at);
    if (at < text.length) end += bytes.write(text.slice(at), end);
    bytes[end] = separator;
    this.#length = end + 1;
  }

  #reserve(count: number): void {
    if (this.#length + count > this.#bytes.length) this.#grow(this.#length + count);
  }

  #grow(needed: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * needed);
    this.#bytes.copy(larger, 0, 0, this.#length);
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }
}
