import { POWERS_OF_TEN, productError } from "../../common/exact-arithmetic.js";

/** `printNumber` may touch this many bytes, though it keeps no more than 25 of them. */
export const NUMBER_BYTES = 40;

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** The arithmetic below is good to about 1e-8 of the last digit. Closer calls go to `String`. */
const DOUBT = 1e-6;

/** The text of 0000 to 9999, each as one little-endian word. */
const FOUR_DIGITS = Int32Array.from({ length: 10_000 }, (_, number) => {
  const digit = (unit: number): number => ZERO + (Math.floor(number / unit) % 10);
  return digit(1000) | (digit(100) << 8) | (digit(10) << 16) | (digit(1) << 24);
});

/** By a double's exponent bits: half its last place, and the power of ten at or below its least. */
const HALF_PLACE = Float64Array.from({ length: 2048 }, (_, bits) => 2 ** (bits - 1076));
const DECADE = Int32Array.from(HALF_PLACE, (_, bits) => Math.floor((bits - 1023) * Math.log10(2)));

// The compiler folds a module's own constants into its code, but not imported ones.
const POWERS = POWERS_OF_TEN;
const asDouble = new Float64Array(1);
const asWords = new Int32Array(asDouble.buffer);

/**
 * Writes a finite number exactly as `String` does, several times as fast, and returns where it ends.
 * The number comes in an array, since passing a double to a function puts it on the heap.
 *
 * It scales the number to 17 digits before the point, in twice a double's precision. Whatever lies
 * within half the number's last place reads back as the same double. That span is under 23 units
 * wide, so the shortest text is the nearest hundred if that is inside it, else the nearest ten, else
 * the nearest unit.
 */
export function printNumber(
  numbers: Float64Array,
  index: number,
  out: DataView,
  start: number,
): number {
  const value = numbers[index];
  out.setUint8(start, MINUS);
  const at = start + Number(value < 0);
  const size = Math.abs(value);
  if (size < 1e8 && (size | 0) === size) return printWhole(size | 0, out, at);
  if (!(size >= 1e-5 && size < 1e15)) return printSlowly(size, out, at);

  asDouble[0] = size;
  const exponentBits = asWords[1] >>> 20;
  let decade = DECADE[exponentBits];
  decade += Number(size * POWERS[16 - decade] >= 1e17);
  const scale = POWERS[16 - decade];
  const scaled = size * scale;
  let upper = Math.floor(scaled * 1e-8);
  const rest = scaled - upper * 1e8 + productError(size, scale);
  const reach = HALF_PLACE[exponentBits] * scale;

  const hundred = Math.floor(rest * 0.01 + 0.5) * 100;
  const ten = Math.floor(rest * 0.1 + 0.5) * 10;
  const unit = Math.floor(rest + 0.5);
  const toHundred = Math.abs(hundred - rest);
  const toTen = Math.abs(ten - rest);
  const takesTen = Number(toTen < reach);
  let lower = unit + takesTen * (ten - unit);
  if (toHundred < reach / 2 - DOUBT) {
    lower = hundred;
  } else {
    // Below a power of two the span is only half as wide.
    const isLopsided = asWords[0] === 0 && asWords[1] << 12 === 0;
    const isAtEdge = Math.abs(toHundred - reach) < DOUBT || Math.abs(toTen - reach) < DOUBT;
    const isTie = toTen > 5 - DOUBT || Math.abs(unit - rest) > 0.5 - DOUBT;
    if (isLopsided || isAtEdge || isTie) return printSlowly(size, out, at);
    if (toHundred < reach) lower = hundred;
  }
  if (lower < 0 || lower >= 1e8) {
    upper += Math.sign(lower);
    lower -= Math.sign(lower) * 1e8;
  }
  if (upper < 1e8 || upper >= 1e9) return printSlowly(size, out, at);
  return printDigits(upper | 0, lower | 0, 17 - takesTen, decade, out, at);
}

/** Writes nine digits and eight more, with the point after `decade + 1` and no zeros at the end. */
function printDigits(
  upper: number,
  lower: number,
  mostDigits: number,
  decade: number,
  out: DataView,
  start: number,
): number {
  let at = start + 1;
  if (decade < 0) {
    out.setInt32(start, FOUR_DIGITS[0], true);
    out.setInt32(start + 4, FOUR_DIGITS[0], true);
    at -= decade;
  }
  const first = (upper / 1e8) | 0;
  out.setUint8(at, ZERO + first);
  printEight(upper - first * 100_000_000, out, at + 1);
  printEight(lower, out, at + 9);
  // The whole part moves left to make room for the point. Masks spare it a branch that is hard to predict.
  for (let digit = 0; digit <= decade; digit += 4) {
    const stays = -256 << (8 * Math.min(3, decade - digit));
    const moved = out.getInt32(at + digit, true) & ~stays;
    out.setInt32(start + digit, moved | (out.getInt32(start + digit, true) & stays), true);
  }
  const pointAt = start + 1 + Math.max(0, decade);
  out.setUint8(pointAt, POINT);
  let end = at + (lower === 0 && decade < 8 ? 9 : mostDigits);
  while (out.getUint8(end - 1) === ZERO) end--;
  return end === pointAt + 1 ? pointAt : end;
}

function printEight(number: number, out: DataView, at: number): void {
  const high = (number / 10_000) | 0;
  out.setInt32(at, FOUR_DIGITS[high], true);
  out.setInt32(at + 4, FOUR_DIGITS[number - high * 10_000], true);
}

/** Takes a number of up to eight digits. */
export function printWhole(number: number, out: DataView, start: number): number {
  const high = (number / 10_000) | 0;
  const leading = high || number;
  const zeros = Number(leading < 1000) + Number(leading < 100) + Number(leading < 10);
  out.setInt32(start, FOUR_DIGITS[leading] >>> (8 * zeros), true);
  if (high === 0) return start + 4 - zeros;
  out.setInt32(start + 4 - zeros, FOUR_DIGITS[number - high * 10_000], true);
  return start + 8 - zeros;
}

function printSlowly(size: number, out: DataView, start: number): number {
  const text = String(size);
  for (let at = 0; at < text.length; at++) out.setUint8(start + at, text.charCodeAt(at));
  return start + text.length;
}
