import { InputError } from "../../../common/input-error.js";
import { ExactNumber, isNumber } from "../../cells/exact-number.js";
import type { RawCell } from "../../table.js";
import type { JsonPiece } from "./split-values.js";

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
/** What Python and hand edits leave: NaN, infinities, trailing commas and comments. */
const SLIPS = new RegExp(String.raw`${STRING}|(-?Infinity|NaN)|(,(?=\s*[\]}])|//.*)`, "g");
/** A double may round a number of so many digits, such as a 64-bit id. */
const LONG_NUMBER = /(?<![\w.+-])-?\d[\d.]{15,}(?:[eE][+-]?\d+)?/;
const STRING_OR_LONG_NUMBER = new RegExp(`${STRING}|(${LONG_NUMBER.source})`, "g");
/** Carries such a number's digits through `JSON.parse`, as the only key of a record. */
const DIGITS = "\uffff";
const STRING_OR_NUMBER_KEY = new RegExp(String.raw`"(\d+)"(?=\s*:)|${STRING}`, "g");

export type JsonRecord = Record<string, RawCell>;

export function isRecord(value: unknown): value is JsonRecord {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isNumber(value);
}

export function isList(value: unknown): value is RawCell[] {
  return Array.isArray(value);
}

/** JavaScript sorts the keys that are whole numbers. After a space they keep their places. */
export function orderedKey(key: string): string {
  return /^\d+$/.test(key) ? ` ${key}` : key;
}

export function writtenKey(key: string): string {
  return key.startsWith(" ") ? key.replace(/^ (?=\d+$)/, "") : key;
}

/** For a value whose keys may be rows, which must stay in the order that they were written in. */
export function parseInOrder(piece: JsonPiece, label: string): RawCell {
  const text = piece.text.replace(STRING_OR_NUMBER_KEY, (all, key?: string) =>
    key === undefined ? all : `"${orderedKey(key)}"`,
  );
  return parsePiece({ ...piece, text }, label);
}

export function parsePiece({ text, line }: JsonPiece, label: string): RawCell {
  const exact = LONG_NUMBER.test(text)
    ? text.replace(STRING_OR_LONG_NUMBER, (all, digits?: string) =>
        digits === undefined || [digits, "NaN"].includes(String(Number(digits)))
          ? all
          : `{"${DIGITS}":"${digits}"}`,
      )
    : text;
  const revive = (_key: string, value: RawCell): RawCell =>
    isRecord(value) && typeof value[DIGITS] === "string" ? ExactNumber.of(value[DIGITS]) : value;
  const parse = (json: string): RawCell =>
    JSON.parse(json, exact === text ? undefined : revive) as RawCell;
  try {
    return parse(exact);
  } catch {
    // The repair below is tried only on text that needs it.
  }
  const repaired = exact.replace(SLIPS, (all, word?: string, extra?: string) => {
    if (word !== undefined) return `"${word}"`;
    return extra === undefined ? all : "";
  });
  try {
    return parse(repaired);
  } catch {
    // The parser's own error quotes the row, so it is not passed on.
    throw new InputError(`Line ${line} of ${label} begins a value that is not JSON`);
  }
}
