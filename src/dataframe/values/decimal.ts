import { ValueError } from "./value-error.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Writes `unscaled / 10^scale` with exactly `scale` digits after the point. */
export function formatDecimal(unscaled: bigint, scale: number): string {
  if (scale === 0) return unscaled.toString();
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The value times `10^scale`. Refuses a value that would have to be rounded. */
export function toUnscaled(value: unknown, precision: number, scale: number): bigint {
  const isNumeric = ["string", "number", "bigint"].includes(typeof value);
  const match = isNumeric ? DECIMAL.exec(String(value)) : null;
  if (!match) throw new ValueError('a decimal number such as "519.5"', value);

  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const digits = (whole + fraction).replace(/^0+/, "");
  let significant = digits.length;
  while (digits[significant - 1] === "0") significant--;
  if (significant === 0) return 0n;

  const zeros = digits.length - significant - fraction.length + Number(exponent) + scale;
  if (zeros < 0 || significant + zeros > precision) {
    throw new ValueError(
      `a number with at most ${precision - scale} digits before the point and ${scale} after`,
      value,
    );
  }
  return BigInt(sign + digits.slice(0, significant) + "0".repeat(zeros));
}

/** The digits that a decimal number has before and after its point, or undefined for other text. */
export function countDigits(text: string): { whole: number; scale: number } | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, , whole, fraction = "", exponent = "0"] = match;
  const scale = fraction.length - Number(exponent);
  const significant = (whole + fraction).replace(/^0+/, "").length;
  return { whole: Math.max(significant - scale, 0), scale: Math.max(scale, 0) };
}

/** Reads a little-endian two's complement integer of 4, 8, 16 or 32 bytes. */
export function readWideInt(view: DataView, offset: number, width: number): bigint {
  if (width === 4) return BigInt(view.getInt32(offset, true));
  let value = view.getBigInt64(offset + width - 8, true);
  for (let word = offset + width - 16; word >= offset; word -= 8) {
    value = (value << 64n) | view.getBigUint64(word, true);
  }
  return value;
}
