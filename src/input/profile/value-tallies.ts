// The counters of one sort of cell each, from which a column's tally is made.
import { readVector } from "../../common/vector-forms.js";
import { isDate, parseBoolean } from "../cells/cell-text.js";
import { DistinctCounter } from "./distinct-counter.js";

/** Distinct numbers or words are kept up to this many. */
export const FEW = 20;

/** How often a sort of cell occurs, and where it first does. */
export class Sightings {
  count = 0;
  text = "";
  place = "";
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
  /** Filled only for a column whose name suggests an id. */
  readonly distinct = new DistinctCounter();
  min = Infinity;
  max = -Infinity;
  whole = true;
  /** Each is one more than the one before. */
  countsUp = true;
  /** A bit for each whole number below 31 that `few` has, since a set is slow to ask. */
  #smallSeen = 0;

  /** Takes the values from `start` on while they are finite, and returns where it stopped. */
  addRun(values: Float64Array, start: number): number {
    let { min, max, whole, countsUp, count } = this;
    let wantsFew = this.few.size <= FEW;
    let row = start;
    for (; row < values.length; row++, count++) {
      const value = values[row];
      if (!Number.isFinite(value)) break;
      if (countsUp && count > 0 && value !== max + 1) countsUp = false;
      if (whole && Math.floor(value) !== value) whole = false;
      if (value < min) min = value;
      if (value > max) max = value;
      if (!wantsFew) continue;
      const bit = (value | 0) === value && value >= 0 && value < 31 ? 1 << value : 0;
      if (this.#smallSeen & bit) continue;
      this.#smallSeen |= bit;
      wantsFew = this.few.add(value).size <= FEW;
    }
    this.min = min;
    this.max = max;
    this.whole = whole;
    this.countsUp = countsUp;
    this.count = count;
    return row;
  }
}

/** What the cells that are not numbers have in common. */
export class WordTally extends Sightings {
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
  /** Those that spell a vector, such as `[0.1, 0.2]`. */
  readonly vectors = new LengthTally();

  add(text: string): void {
    if (this.few.size <= FEW) this.few.add(text);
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
