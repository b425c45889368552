import type { Block } from "../block.js";
import { cellText } from "../table.js";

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

interface WholeNumbers {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  /** All the distinct values, or undefined if there are many. */
  readonly values: readonly number[] | undefined;
}

/** Why whole numbers seem to name things and not to measure them. Undefined if they do not. */
export function signOfCodes(
  headingInWords: string,
  { width, hasLeadingZero }: DigitTally,
  numbers: WholeNumbers,
): string | undefined {
  if (numbers.min < 0 || (numbers.values?.length ?? Infinity) <= 2) return undefined;
  if (width && hasLeadingZero) return `all have ${width} digits, some with a leading zero`;
  if (MEASURE_WORD.test(headingInWords)) return undefined;
  if (CODE_WORD.test(headingInWords)) return "its name says so";
  return width && areArbitrary(width, numbers)
    ? `a few values of ${width} digits recur`
    : undefined;
}

/** A few long numbers, far apart and often repeated. Prices would be round, or end in 9. */
function areArbitrary(width: number, { count, min, max, values }: WholeNumbers): boolean {
  if (!values || width < 5 || count < 10 * values.length) return false;
  const uneven = values.filter((value) => value % 5 !== 0 && value % 10 !== 9 && value % 64 !== 0);
  return max - min > 100 * values.length && uneven.length >= values.length / 2;
}
