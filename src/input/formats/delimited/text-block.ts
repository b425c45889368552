import type { Block, BlockText, PlainNumbers } from "../../block.js";
import type { LineScanner } from "./line-scanner.js";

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
