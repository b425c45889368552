export { tidyText, WHITE_SPACE } from "../../common/tidy-text.js";

const MONTH = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?`;
const DAYS = [
  String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?`,
  String.raw`\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)`,
  String.raw`(?:19|20)\d\d[-/](?:[01]\d|q[1-4])`,
  String.raw`[01]?\d/(?:19|20)\d\d`,
  String.raw`(?:\d\d?\.?[ -]?)?${MONTH}[ -]?(?:\d{4}|\d\d)`,
  String.raw`${MONTH} \d\d?(?:st|nd|rd|th)?,? \d{4}`,
  String.raw`\d{4}年\d\d?月\d\d?日`,
];
const WEEKDAY = "(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? ";
const DATE = new RegExp(
  `^(?:(?:${WEEKDAY})?(?:${DAYS.join("|")})(?:(?:t|,? )${TIME})?|${TIME})$`,
  "i",
);

/** True for a date, a time or both. Dates are never computed with, so day and month may be either way. */
export function isDate(text: string): boolean {
  return DATE.test(text);
}

export function parseBoolean(text: string): boolean | undefined {
  if (text.length !== 4 && text.length !== 5) return undefined;
  const word = text.toLowerCase();
  return word === "true" || word === "false" ? word === "true" : undefined;
}

/** A whole number that pandas wrote as `3.0`. As a category it is the same as `3`. */
export const WHOLE_WITH_POINT = /^(-?\d+)[.,]0$/;
