import type { Block } from "../block.js";
import { cellText } from "../table.js";
import { FEW, type NumberTally } from "./value-tallies.js";

/** Shorter numbers with a leading zero are more often hours, days and months. */
const LEAST_DIGITS = 3;
const CODE_WORD =
  /(^|[ _.-])(code|cd|zip(code)?|postal|postcode|plz|phone|fips|sku|mcc|naics|sic)($|[ _.\d-])/i;
/** `lines of code`, `code length` and `zip count` are measurements. */
const MEASURE_WORD =
  /(^|[ _.-])(of|per|n|num|count|lines|length|size|total|sum|avg|mean|share|rate|score|coverage|population|income|salary|revenue|amount|price|cost|sales|calls|minutes)($|[ _.-])/i;

/** How the first whole numbers of a column are written, for as long as they have one width. */
export class DigitTally {
  /** 0 once two cells differ in it. */
  width: number | undefined;
  hasLeadingZero = false;

  add(block: Block, position: number, rows: number): void {
    for (let row = 0; row < rows && this.width !== 0; row++) {
      const text = cellText(block.cell(row, position)).trim();
      if (!/\d/.test(text)) continue;
      const fits = text.length >= LEAST_DIGITS && text.length === (this.width ?? text.length);
      this.width = fits && /^\d+$/.test(text) ? text.length : 0;
      this.hasLeadingZero ||= text.startsWith("0") && Number(text) > 0;
    }
  }
}

/** `CustomerID` as `Customer ID`. */
export function inWords(heading = ""): string {
  return heading.replace(/([a-z])([A-Z])/g, "$1 $2");
}

export const namesAMeasure = (heading: string): boolean => MEASURE_WORD.test(inWords(heading));

/** Why whole numbers seem to name things and not to measure them. Undefined if they do not. */
export function signOfCodes(
  heading: string,
  { width = 0, hasLeadingZero }: DigitTally,
  { count, min, max, few }: NumberTally,
): string | undefined {
  if (min < 0 || few.size <= 2) return undefined;
  if (width && hasLeadingZero) return `all have ${width} digits, some with a leading zero`;
  if (namesAMeasure(heading)) return undefined;
  if (CODE_WORD.test(heading)) return "its name says so";
  // Prices would be round, or end in 9.
  const uneven = [...few].filter((it) => it % 5 !== 0 && it % 10 !== 9 && it % 64 !== 0);
  const recur =
    few.size <= FEW && width >= 5 && count >= 10 * few.size && max - min > 100 * few.size;
  return recur && uneven.length >= few.size / 2 ? "a few long values recur" : undefined;
}
