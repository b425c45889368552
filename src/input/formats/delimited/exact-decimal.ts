import { POWERS_OF_TEN, productError } from "../../../common/exact-arithmetic.js";

const ZERO = 0x30;
/** Whole numbers below this are exact as doubles. */
export const EXACT_BELOW = 2 ** 53;
/** A rough mantissa still gives this many of its digits exactly, if no more than nine follow them. */
const SURE_DIGITS = 14;
const MOST_TAIL_DIGITS = 9;

/**
 * The double nearest to a decimal that one division does not settle, or NaN where only `Number`
 * can tell. `rough` is its digits as a whole number, rounded as they were added up. They end at
 * `end`, `decimals` of them follow the mark, and the number is to be divided by 10^`scale`.
 */
export function exactDecimal(
  bytes: Uint8Array,
  end: number,
  rough: number,
  decimals: number,
  scale: number,
): number {
  if (!(Math.abs(scale) < POWERS_OF_TEN.length)) return NaN;
  const divisor = POWERS_OF_TEN[Math.abs(scale) | 0];
  if (rough < EXACT_BELOW) return scale < 0 ? rough * divisor : rough / divisor;

  let tailDigits = 3;
  while (tailDigits < MOST_TAIL_DIGITS && rough >= POWERS_OF_TEN[SURE_DIGITS + tailDigits])
    tailDigits++;
  if (scale < 0 || tailDigits >= MOST_TAIL_DIGITS || tailDigits > decimals) return NaN;
  let tail = 0;
  for (let at = end - tailDigits; at < end; at++) tail = tail * 10 + bytes[at] - ZERO;
  const shift = POWERS_OF_TEN[tailDigits];
  const head = Math.floor((rough - tail) / shift + 0.5);

  // The mantissa and then the quotient are each held as a sum of two doubles.
  const high = head * shift;
  const low = productError(head, shift) + tail;
  const quotient = rough / divisor;
  const rest = (high - quotient * divisor + low - productError(quotient, divisor)) / divisor;
  // Very near the middle of two doubles, these two round apart.
  const value = quotient + rest * (1 + 1e-9);
  return value === quotient + rest * (1 - 1e-9) ? value : NaN;
}
