// The counters of one sort of cell each, from which a column's tally is made.
import { readVector } from "../../common/vector-forms.js";
import { isDate, parseBoolean } from "../cells/cell-text.js";
import { DistinctCounter } from "./distinct-counter.js";

/** Distinct numbers or words are kept up to this many, and more words of the first rows. */
export const [FEW, WORDS_KEPT] = [20, 500];

/** How often a sort of cell occurs, and where it first does. */
export class Sightings {
  count = 0;
  text = "";
  place = "";

  see(text: string, place: () => string): void {
    if (this.count++ === 0) [this.text, this.place] = [text, place()];
  }
}

/** How many vectors there are, and how long. */
export class LengthTally {
  count = 0;
  shortest = Infinity;
  longest = 0;

  add(length: number): void {
    this.count++;
    this.shortest = Math.min(this.shortest, length);
    this.longest = Math.max(this.longest, length);
  }
}

/** What the numbers of a column have in common. */
export class NumberTally {
  count = 0;
  readonly few = new Set<number>();
  /** The numbers of the first rows. */
  readonly first: number[] = [];
  min = Infinity;
  max = -Infinity;
  whole = true;
  #latest = NaN;

  add(value: number, isEarly: boolean): void {
    this.count++;
    if (isEarly) this.first.push(value);
    if (this.whole) this.whole = Number.isInteger(value);
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    if (this.few.size <= FEW && value !== this.#latest) this.few.add((this.#latest = value));
  }
}

/** What the cells that are not numbers have in common. */
export class WordTally extends Sightings {
  readonly few = new Set<string>();
  /** Those of the first rows, and how often each occurs there. */
  readonly first = new Map<string, number>();
  readonly distinct = new DistinctCounter();
  characters = 0;
  booleans = 0;
  dates = 0;
  /** Those with a space, and those with several. */
  phrases = 0;
  sentences = 0;
  /** All are short codes in capitals, among which NA may be North America or Namibia. */
  codes = true;
  /** Those that spell a vector, such as `[0.1, 0.2]`. */
  readonly vectors = new LengthTally();

  add(text: string, isEarly: boolean): void {
    if (this.few.size <= FEW) this.few.add(text);
    if (isEarly && this.first.size < WORDS_KEPT)
      this.first.set(text, (this.first.get(text) ?? 0) + 1);
    this.distinct.add(text);
    this.characters += text.length;
    if (parseBoolean(text) !== undefined) this.booleans++;
    else if (isDate(text)) this.dates++;
    else if (this.count <= FEW || this.vectors.count > 0) {
      const length = readVector(text)?.length ?? 0;
      if (length > 1) this.vectors.add(length);
    }
    if (text.includes(" ")) {
      this.phrases++;
      if (/^(\S+\s+){5}/.test(text)) this.sentences++;
    }
    this.codes &&= /^[A-Z]{2,5}$/.test(text) && text !== "YES";
  }
}
