import { quote } from "../../common/wording.js";
import { readVector } from "../../common/vector-forms.js";
import { placeOf, SPELLING, type Block, type RowSource } from "../block.js";
import { cellText, type RawCell } from "../table.js";
import { tidyText } from "../cells/cell-text.js";
import { isNumber } from "../cells/exact-number.js";
import { unitOf } from "./currencies.js";
import { DigitTally } from "./codes.js";
import { couldBeMissing } from "../cells/missing.js";
import { parseNumber, parsePlainNumber } from "../cells/numbers.js";
import { LengthTally, NumberTally, Sightings, WordTally } from "./value-tallies.js";

/** `1.234` is a thousand or so where the comma is the decimal mark. */
const COULD_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

const MARKS = ["point", "comma", "either"] as const;
const ONE_VALUE = new Float64Array(1);

/** The numbers of one file that only one decimal mark can read, and those that the two read apart. */
export type MarkTally = Record<(typeof MARKS)[number], Sightings> & { readonly source: RowSource };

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

  readonly #missingValues: ReadonlySet<string> | undefined;
  /** The numbers that one of those spellings stands for. */
  readonly #missingNumbers: readonly number[];
  readonly #countsDistinctNumbers: boolean;
  /** Those of the file that is being read. */
  #marks!: MarkTally;
  #line = 0;

  constructor(missingValues: ReadonlySet<string> | undefined, countsDistinctNumbers: boolean) {
    this.#missingValues = missingValues;
    this.#missingNumbers = [...(missingValues ?? [])]
      .flatMap((text) => [parseNumber(text, "point"), parseNumber(text, "comma")])
      .filter(Number.isFinite);
    this.#countsDistinctNumbers = countsDistinctNumbers;
  }

  addColumn(block: Block, position: number): void {
    const plain = block.numbers(position);
    const codes = this.#missingNumbers;
    const values =
      codes.length === 0
        ? plain?.values
        : plain?.values.map((value) => (codes.includes(value) ? NaN : value));
    const { source } = block;
    this.#marks = this.marks.get(source.label) ?? {
      source,
      point: new Sightings(),
      comma: new Sightings(),
      either: new Sightings(),
    };
    this.marks.set(source.label, this.#marks);
    this.digits.add(block, position);
    for (let row = 0; row < block.rowCount;) {
      if (values && Number.isFinite(values[row])) {
        const end = this.#addNumbers(values, row);
        if (plain?.spellings) this.#countMarks(block, position, plain.spellings, row, end);
        row = end;
      } else {
        this.#line = block.line(row);
        this.#add(block.cell(row++, position));
      }
    }
  }

  #addNumbers(values: Float64Array, start: number): number {
    const end = this.numbers.addRun(values, start);
    if (this.#countsDistinctNumbers && this.numbers.whole) {
      for (let row = start; row < end; row++) this.numbers.distinct.add(String(values[row]));
    }
    return end;
  }

  #countMarks(
    block: Block,
    position: number,
    spellings: Uint8Array,
    start: number,
    end: number,
  ): void {
    // The two bits of a spelling are one for the point and one for the comma, and "either" has both.
    let points = 0;
    let commas = 0;
    let either = 0;
    for (let row = start; row < end; row++) {
      const spelling = spellings[row];
      points += spelling & 1;
      commas += spelling >> 1;
      either += spelling & (spelling >> 1);
    }
    if (points + commas === 0) return;
    const counts = { point: points - either, comma: commas - either, either };
    for (const mark of MARKS) {
      const sightings = this.#marks[mark];
      if (sightings.count === 0 && counts[mark] > 0) {
        const row = spellings.indexOf(SPELLING[mark], start);
        sightings.text = cellText(block.cell(row, position));
        sightings.place = placeOf(this.#marks.source, block.line(row));
      }
      sightings.count += counts[mark];
    }
  }

  #add(cell: RawCell): void {
    if (cell === null || cell === undefined || cell === "") return;
    if (this.#missingValues?.has(cellText(cell).trim())) return;
    if (typeof cell === "string") this.#addText(cell);
    else if (typeof cell === "boolean") this.#addWord(String(cell));
    else if (!isNumber(cell)) this.#addNested(cell);
    else if (Number.isFinite(Number(cell))) this.#addNumber(Number(cell));
  }

  #addText(written: string): void {
    let text = written;
    let value = parsePlainNumber(text);
    if (Number.isNaN(value)) {
      text = tidyText(written);
      if (text !== written) {
        this.untidy = true;
        value = parsePlainNumber(text);
      }
    }
    if (Number.isNaN(value)) {
      this.#addUnusual(text);
      return;
    }
    this.#addNumber(value);
    if (text.includes(".")) {
      const either = text.at(-4) === "." && COULD_BE_THOUSANDS.test(text);
      this.#sight(either ? this.#marks.either : this.#marks.point, text);
    }
  }

  #addUnusual(text: string): void {
    if (text === "") return;
    if (!this.#missingValues && couldBeMissing(text)) {
      this.gaps.set(text, (this.gaps.get(text) ?? 0) + 1);
      return;
    }
    const point = parseNumber(text, "point");
    const comma = parseNumber(text, "comma");
    if (Number.isNaN(point) && Number.isNaN(comma)) {
      this.#addWord(text);
      return;
    }
    this.#addNumber(Number.isNaN(point) ? comma : point);
    const unit = unitOf(text);
    if (unit && !this.units.has(unit))
      this.units.set(unit, `${quote(text)} on ${placeOf(this.#marks.source, this.#line)}`);
    if (Number.isNaN(point)) this.#sight(this.#marks.comma, text);
    else if (Number.isNaN(comma)) this.#sight(this.#marks.point, text);
    else if (point !== comma) this.#sight(this.#marks.either, text);
  }

  #addNumber(value: number): void {
    ONE_VALUE[0] = value;
    this.#addNumbers(ONE_VALUE, 0);
  }

  #addWord(text: string): void {
    this.#sight(this.words, text);
    this.words.add(text);
  }

  #addNested(cell: object): void {
    const vector = isNumberList(cell) ? cell : readVector(cell);
    if (vector) this.lists.add(vector.length);
    else this.nested++;
  }

  #sight(sightings: Sightings, text: string): void {
    if (sightings.count++ > 0) return;
    sightings.text = text;
    sightings.place = placeOf(this.#marks.source, this.#line);
  }
}

export function isNumberList(cell: RawCell): cell is RawCell[] {
  return Array.isArray(cell) && cell.every((item) => isNumber(item ?? 0));
}
