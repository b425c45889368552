import { readVector } from "../../common/vector-forms.js";
import { quote } from "../../common/wording.js";
import { placeOf, type Block, type RowSource } from "../block.js";
import { tidyText } from "../cells/cell-text.js";
import { isNumber, isNumberList } from "../cells/exact-number.js";
import { couldBeMissing } from "../cells/missing.js";
import { parseNumber, parsePlainNumber } from "../cells/numbers.js";
import { cellText, type RawCell } from "../table.js";
import { DigitTally } from "./codes.js";
import { unitOf } from "./currencies.js";
import { LengthTally, NumberTally, Sightings, WordTally } from "./value-tallies.js";

/** `1.234` is a thousand or so where the comma is the decimal mark. */
const COULD_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** The numbers of one file that only one decimal mark can read, and those that the two read apart. */
export type MarkTally = Record<"point" | "comma" | "either", Sightings> & { source: RowSource };

/** Everything that is known about a column's cells, gathered in one pass and bounded memory. */
export class ColumnTally {
  readonly numbers = new NumberTally();
  readonly words = new WordTally();
  /** By the label of each file. */
  readonly marks = new Map<string, MarkTally>();
  /** Spellings such as NA, which are missing or not depending on the rest of the column. */
  readonly gaps = new Map<string, number>();
  readonly lists = new LengthTally();
  readonly digits = new DigitTally();
  /** For each currency or percent sign, the first number that has it, with its place. */
  readonly units = new Map<string, string>();
  /** Records, bytes and lists of anything but numbers. */
  nested = 0;
  /** Some text has padding or accents that reading changes. */
  untidy = false;
  /** The rows so far. Only the first `firstRows` are seen by every reader of a large input. */
  rows = 0;
  /** The spellings of a missing value that the caller gave, and the numbers that they stand for. */
  readonly #missing: readonly string[] | undefined;
  readonly #missingCodes: readonly number[];

  constructor(
    missingValues: readonly string[] | undefined,
    readonly firstRows: number,
  ) {
    this.#missing = missingValues?.map((spelling) => spelling.trim());
    this.#missingCodes = (this.#missing ?? []).flatMap((text) => [
      parseNumber(text, "point"),
      parseNumber(text, "comma"),
    ]);
  }

  addColumn(block: Block, position: number): void {
    const { source } = block;
    const [point, comma, either] = [new Sightings(), new Sightings(), new Sightings()];
    const marks = this.marks.get(source.label) ?? { source, point, comma, either };
    this.marks.set(source.label, marks);
    this.digits.add(block, position, Math.min(block.rowCount, this.firstRows - this.rows));
    const { values, spellings } = block.numbers(position) ?? {};
    const bySpelling = [new Sightings(), marks.point, marks.comma, marks.either];
    const [codes, { numbers }] = [this.#missingCodes, this];
    const placeAt = (row: number) => (): string => placeOf(source, block.line(row));
    for (let row = 0; row < block.rowCount; row++) {
      const isEarly = this.rows++ < this.firstRows;
      const value = values ? values[row] : NaN;
      if (!Number.isFinite(value) || (codes.length > 0 && codes.includes(value))) {
        this.#add(block.cell(row, position), marks, placeAt(row), isEarly);
        continue;
      }
      numbers.add(value, isEarly);
      const sightings = bySpelling[spellings ? spellings[row] : 0];
      if (sightings.count > 0) sightings.count++;
      else sightings.see(cellText(block.cell(row, position)), placeAt(row));
    }
  }

  #add(cell: RawCell, marks: MarkTally, place: () => string, isEarly: boolean): void {
    if (cell === null || cell === undefined || this.#missing?.includes(cellText(cell).trim()))
      return;
    if (isNumber(cell)) {
      if (Number.isFinite(Number(cell))) this.numbers.add(Number(cell), isEarly);
    } else if (typeof cell === "object") {
      const vector = isNumberList(cell) ? cell : readVector(cell);
      if (vector) this.lists.add(vector.length);
      else this.nested++;
    } else {
      const text = tidyText(String(cell));
      this.untidy ||= text !== String(cell);
      if (text !== "") this.#addText(text, marks, place, isEarly);
    }
  }

  #addText(text: string, marks: MarkTally, place: () => string, isEarly: boolean): void {
    if (!this.#missing && couldBeMissing(text)) {
      this.gaps.set(text, (this.gaps.get(text) ?? 0) + 1);
      return;
    }
    // The general rules are slow, and most numbers need none of them.
    const isPlain = !Number.isNaN(parsePlainNumber(text)) && !COULD_BE_THOUSANDS.test(text);
    const point = parseNumber(text, "point");
    const comma = isPlain && text.includes(".") ? NaN : parseNumber(text, "comma");
    if (Number.isNaN(point) && Number.isNaN(comma)) {
      this.words.see(text, place);
      this.words.add(text, isEarly);
      return;
    }
    this.numbers.add(Number.isNaN(point) ? comma : point, isEarly);
    const unit = !isPlain && unitOf(text);
    if (unit && !this.units.has(unit)) this.units.set(unit, `${quote(text)} on ${place()}`);
    const mark = Number.isNaN(point) ? "comma" : Number.isNaN(comma) ? "point" : "either";
    if (point !== comma) marks[mark].see(text, place);
  }
}
