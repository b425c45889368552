import { SPELLING, type Block } from "../block.js";
import { cellText, type RawBatch, type RawCell } from "../table.js";
import { isDate, parseBoolean, tidyText } from "./cell-text.js";
import { DistinctCounter } from "./distinct-counter.js";
import { couldBeMissing } from "./missing.js";
import { parseNumber, parsePlainNumber } from "./numbers.js";

/** Distinct numbers or words are kept up to this many. */
export const FEW = 20;
/** `1.234` is a thousand or so where the comma is the decimal mark. */
const COULD_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** How often a sort of cell occurs, and where it first does. */
export class Sightings {
  count = 0;
  text = "";
  place = "";
}

/** What the numbers of a column have in common. */
class NumberTally {
  count = 0;
  readonly few = new Set<number>();
  /** Filled only for a column whose name suggests an id. */
  readonly distinct = new DistinctCounter();
  min = Infinity;
  max = -Infinity;
  whole = true;
  /** Each is one more than the one before. */
  countsUp = true;
  /** A bit for each whole number below 31 that `few` has, since a set is slow to ask. */
  #smallSeen = 0;

  add(value: number): void {
    if (this.countsUp && this.count > 0 && value !== this.max + 1) this.countsUp = false;
    if (this.whole && !Number.isInteger(value)) this.whole = false;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    if (this.few.size <= FEW) this.#remember(value);
    this.count++;
  }

  #remember(value: number): void {
    const bit = (value | 0) === value && value >= 0 && value < 31 ? 1 << value : 0;
    if ((this.#smallSeen & bit) === 0) this.few.add(value);
    this.#smallSeen |= bit;
  }
}

/** What the cells that are not numbers have in common. */
class WordTally extends Sightings {
  readonly few = new Set<string>();
  readonly distinct = new DistinctCounter();
  characters = 0;
  booleans = 0;
  dates = 0;
  /** Those with a space, and those with several. */
  phrases = 0;
  sentences = 0;
  /** All are short codes in capitals, among which NA may be North America or Namibia. */
  codes = true;

  add(text: string): void {
    if (this.few.size <= FEW) this.few.add(text);
    this.distinct.add(text);
    this.characters += text.length;
    if (parseBoolean(text) !== undefined) this.booleans++;
    else if (isDate(text)) this.dates++;
    if (text.includes(" ")) {
      this.phrases++;
      if (/^(\S+\s+){5}/.test(text)) this.sentences++;
    }
    this.codes &&= /^[A-Z]{2,5}$/.test(text) && text !== "YES";
  }
}

/** Everything that is known about a column's cells, gathered in one pass and bounded memory. */
export class ColumnTally {
  readonly numbers = new NumberTally();
  readonly words = new WordTally();
  /** Numbers that can be read with one decimal mark only, or with both to different values. */
  readonly marks = { point: new Sightings(), comma: new Sightings(), either: new Sightings() };
  /** Spellings such as NA, which are missing or not depending on the rest of the column. */
  readonly gaps = new Map<string, number>();
  readonly lists = { count: 0, shortest: Infinity, longest: 0 };
  /** Records, bytes and lists of anything but numbers. */
  nested = 0;
  /** Some text has padding or accents that reading changes. */
  untidy = false;

  readonly #missingValues: ReadonlySet<string> | undefined;
  /** The numbers that one of those spellings stands for. */
  readonly #missingNumbers: readonly number[];
  readonly #countsDistinctNumbers: boolean;
  readonly #bySpelling: readonly Sightings[];
  #place: RawBatch["place"] = String;
  #line = 0;

  constructor(missingValues: ReadonlySet<string> | undefined, countsDistinctNumbers: boolean) {
    this.#missingValues = missingValues;
    this.#missingNumbers = [...(missingValues ?? [])]
      .flatMap((text) => [parseNumber(text, "point"), parseNumber(text, "comma")])
      .filter(Number.isFinite);
    this.#countsDistinctNumbers = countsDistinctNumbers;
    const bySpelling = [new Sightings()];
    for (const mark of ["point", "comma", "either"] as const) {
      bySpelling[SPELLING[mark]] = this.marks[mark];
    }
    this.#bySpelling = bySpelling;
  }

  addColumn(block: Block, position: number, place: RawBatch["place"]): void {
    const { values, spellings } = block.numbers(position) ?? {};
    const codes = this.#missingNumbers;
    this.#place = place;
    for (let row = 0; row < block.rowCount; row++) {
      const value = values ? values[row] : NaN;
      const sightings = this.#bySpelling[spellings ? spellings[row] : SPELLING.unmarked];
      // The first cell of each spelling is read as text, so that a warning can quote it.
      const isKnown = sightings.count > 0 || sightings === this.#bySpelling[SPELLING.unmarked];
      if (Number.isFinite(value) && isKnown && (codes.length === 0 || !codes.includes(value))) {
        this.#addNumber(value);
        sightings.count++;
      } else {
        this.#line = block.line(row);
        this.#add(block.cell(row, position));
      }
    }
  }

  #add(cell: RawCell): void {
    if (cell === null || cell === undefined || cell === "") return;
    if (this.#missingValues?.has(cellText(cell).trim())) return;
    if (typeof cell === "string") this.#addText(cell);
    else if (typeof cell === "boolean") this.#addWord(String(cell));
    else if (typeof cell === "object") this.#addNested(cell);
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
      this.#sight(either ? this.marks.either : this.marks.point, text);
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
    if (Number.isNaN(point)) this.#sight(this.marks.comma, text);
    else if (Number.isNaN(comma)) this.#sight(this.marks.point, text);
    else if (point !== comma) this.#sight(this.marks.either, text);
  }

  #addNumber(value: number): void {
    this.numbers.add(value);
    if (this.#countsDistinctNumbers && this.numbers.whole) this.numbers.distinct.add(String(value));
  }

  #addWord(text: string): void {
    this.#sight(this.words, text);
    this.words.add(text);
  }

  #addNested(cell: object): void {
    if (!isNumberList(cell)) {
      this.nested++;
      return;
    }
    this.lists.count++;
    this.lists.shortest = Math.min(this.lists.shortest, cell.length);
    this.lists.longest = Math.max(this.lists.longest, cell.length);
  }

  #sight(sightings: Sightings, text: string): void {
    if (sightings.count++ > 0) return;
    sightings.text = text;
    sightings.place = this.#place(this.#line);
  }
}

export function isNumberList(cell: RawCell): cell is (number | bigint | null | undefined)[] {
  const isNumber = (item: unknown): boolean =>
    typeof item === "number" || typeof item === "bigint" || item === null || item === undefined;
  return Array.isArray(cell) && cell.every(isNumber);
}
