import type { Block } from "../block.js";
import { cellText } from "../table.js";
import { FEW, type NumberTally } from "./value-tallies.js";

/** Shorter numbers with a leading zero are more often hours, days and months. */
const LEAST_DIGITS = 3;
const ROWS_LOOKED_AT = 5000;
const CODE_WORD = /(^|[ _.-])(code|cd|zip|postal|postcode|plz|fips|sku|mcc|naics|sic)($|[ _.\d-])/i;
/** `lines of code`, `code length` and `zip count` are measurements. */
const MEASURE_WORD =
  /(^|[ _.-])(of|per|n|num|count|lines|length|size|total|sum|avg|mean|share|rate|score|coverage|population|income|price|cost|sales)($|[ _.-])/i;

/** How the first whole numbers of a column are written, for as long as they have one width. */
export class DigitTally {
  /** 0 once two cells differ in it. */
  width: number | undefined;
  hasLeadingZero = false;
  #rows = 0;

  add(block: Block, position: number): void {
    for (let row = 0; row < block.rowCount; row++) {
      if (this.width === 0 || this.#rows++ >= ROWS_LOOKED_AT) return;
      const text = cellText(block.cell(row, position)).trim();
      if (!/\d/.test(text)) continue;
      const fits = text.length >= LEAST_DIGITS && text.length === (this.width ?? text.length);
      this.width = fits && /^\d+$/.test(text) ? text.length : 0;
      this.hasLeadingZero ||= text.startsWith("0") && Number(text) > 0;
    }
  }
}

/** Why whole numbers seem to name things and not to measure them. Undefined if they do not. */
export function signOfCodes(
  heading: string,
  digits: DigitTally,
  numbers: NumberTally,
): string | undefined {
  const [{ width = 0, hasLeadingZero }, { count, min, max, few }] = [digits, numbers];
  if (min < 0 || few.size <= 2) return undefined;
  if (width && hasLeadingZero) return `all have ${width} digits, some with a leading zero`;
  if (MEASURE_WORD.test(heading)) return undefined;
  if (CODE_WORD.test(heading)) return "its name says so";
  // A few long numbers, far apart and often repeated. Prices would be round, or end in 9.
  const uneven = [...few].filter(
    (value) => value % 5 !== 0 && value % 10 !== 9 && value % 64 !== 0,
  );
  const recur = few.size <= FEW && width >= 5 && count >= 10 * few.size;
  const areArbitrary = recur && max - min > 100 * few.size && uneven.length >= few.size / 2;
  return areArbitrary ? `a few values of ${width} digits recur` : undefined;
}
