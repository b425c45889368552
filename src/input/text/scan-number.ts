import { POWERS_OF_TEN, productError } from "../../common/exact-arithmetic.js";
import { SPELLING } from "../block.js";

const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LETTER_E = 0x65;
const LOWER_CASE = 0x20;
/** Below this, a whole number stays exact as a double when it gains a digit. */
const ROOM_FOR_A_DIGIT = 9e14;
const MOST_TAIL_DIGITS = 9;

/** Where scanned numbers go. */
export interface NumberCells {
  readonly values: Float64Array;
  readonly spellings: Uint8Array;
}

/**
 * Reads a number such as `-12.5` or `1e-3` into a cell, with the value that `Number` gives, and
 * returns where it ends. The value is NaN if no such number starts here. The bytes end in a line end.
 */
export function scanNumber(
  bytes: Buffer,
  start: number,
  commaIsMark: boolean,
  { values, spellings }: NumberCells,
  cell: number,
): number {
  const signs = Number(bytes[start] === MINUS);
  const first = start + signs;
  let at = first;
  let head = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) head = head * 10 + digit;
  const wholeDigits = at - first;
  if (wholeDigits === 0) {
    values[cell] = NaN;
    return start;
  }

  let spelling: number = SPELLING.unmarked;
  let power = 0;
  // The decimals that do not fit in `head`.
  let tail = 0;
  let tailDigits = 0;
  const mark = digit + ZERO;
  if ((mark === POINT || (mark === COMMA && commaIsMark)) && (bytes[at + 1] - ZERO) >>> 0 <= 9) {
    const markAt = at;
    for (digit = bytes[++at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) {
      if (head < ROOM_FOR_A_DIGIT) head = head * 10 + digit;
      else if (++tailDigits <= MOST_TAIL_DIGITS) tail = tail * 10 + digit;
    }
    power = markAt + 1 - at;
    const couldBeThousands = power === -3 && wholeDigits <= 3 && bytes[first] !== ZERO;
    if (mark === POINT) spelling = couldBeThousands ? SPELLING.either : SPELLING.point;
    else if (couldBeThousands) head = NaN;
    else spelling = SPELLING.comma;
  }

  if (((digit + ZERO) | LOWER_CASE) === LETTER_E && mark !== COMMA) {
    const sign = bytes[at + 1];
    const digitsAt = at + (sign === MINUS || sign === PLUS ? 2 : 1);
    let end = digitsAt;
    let exponent = 0;
    for (; (bytes[end] - ZERO) >>> 0 <= 9; end++) exponent = exponent * 10 + bytes[end] - ZERO;
    if (end > digitsAt) {
      at = end;
      power += sign === MINUS ? -exponent : exponent;
      if (spelling === SPELLING.either) spelling = SPELLING.point;
    }
  }

  let value: number;
  if (wholeDigits > 15 || power < -22 || power > 0 || tailDigits > MOST_TAIL_DIGITS) {
    value = slowValue(bytes, first, at);
  } else if (tailDigits === 0) {
    // Both are exact, so the one division rounds correctly.
    value = head / POWERS_OF_TEN[-power | 0];
  } else {
    value = longQuotient(head, tail, tailDigits, POWERS_OF_TEN[-power | 0]);
    if (value < 0) value = slowValue(bytes, first, at);
  }
  values[cell] = value * (1 - 2 * signs);
  spellings[cell] = spelling;
  return at;
}

/**
 * Divides the whole number whose digits are those of `head` and then `tail`, in twice a double's
 * precision. Gives -1 if the result is too near the middle of two doubles to be sure which is right.
 */
function longQuotient(head: number, tail: number, tailDigits: number, divisor: number): number {
  const shift = POWERS_OF_TEN[tailDigits];
  const high = head * shift;
  const low = productError(head, shift) + tail;
  const quotient = (high + low) / divisor;
  const rest = (high - quotient * divisor + low - productError(quotient, divisor)) / divisor;
  const value = quotient + rest * (1 + 1e-9);
  return value === quotient + rest * (1 - 1e-9) ? value : -1;
}

function slowValue(bytes: Buffer, start: number, end: number): number {
  return Number(bytes.toString("latin1", start, end).replace(",", "."));
}
