import { sum } from "d3-array";

/** A narrow page scales a chart down and its text up, to this size. Margins leave room for it. */
const LARGEST_FONT_SIZE = 18;
const NARROW = /[ .,:;'|ijl]/;
const WIDE = /[MWmw@%…\u2e80-\u{10ffff}]/u;
const CAPITAL = /\p{Lu}/u;

/** A generous guess, as the font is the viewer's. */
export function textWidth(text: string): number {
  return Math.ceil(LARGEST_FONT_SIZE * sum(text, emsOf));
}

/** Cuts text to a width, and marks the cut. */
export function fitted(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  let start = "";
  for (const character of text) {
    if (textWidth(`${start}${character}…`) > width) break;
    start += character;
  }
  return `${start}…`;
}

function emsOf(character: string): number {
  if (NARROW.test(character)) return 0.36;
  if (WIDE.test(character)) return 1.11;
  return CAPITAL.test(character) ? 0.78 : 0.65;
}
