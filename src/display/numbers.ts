const SIGNIFICANT_DIGITS = 4;
const MOST_DECIMALS = 6;
const LARGEST_IN_FULL = 1e13;

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/**
 * Writes numbers with the same decimals: enough to give the largest four digits, and to tell apart
 * values that are close, such as 1,000,000.1 and 1,000,000.2.
 */
export function formatNumbers(values: readonly number[]): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const range = Math.max(...values) - Math.min(...values);
  const decimalsFor = (size: number, digits: number): number =>
    size > 0 ? digits - 1 - Math.floor(Math.log10(size)) : 0;
  const wanted = decimalsFor(largest, SIGNIFICANT_DIGITS);
  if (wanted > MOST_DECIMALS || largest >= LARGEST_IN_FULL) {
    return values.map((value) => value.toExponential(SIGNIFICANT_DIGITS - 1));
  }
  const isRounding = range < largest * 1e-12;
  const needed = values.every(Number.isInteger)
    ? 0
    : Math.max(wanted, isRounding ? 0 : decimalsFor(range, 2));
  const decimals = Math.min(Math.max(needed, 0), MOST_DECIMALS);
  const format = new Intl.NumberFormat("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  });
  return values.map((value) => format.format(value));
}

/** The same for values of the input, which end in no zeros that the input would not have had. */
export function formatValues(values: readonly number[]): string[] {
  const texts = formatNumbers(values);
  const zeros = Math.min(...texts.map((text) => /\.\d*?(0*)$/.exec(text)?.[1].length ?? 0));
  return texts.map((text) => text.slice(0, text.length - zeros).replace(/\.$/, ""));
}

export function formatNumber(value: number): string {
  return formatNumbers([value])[0];
}

/** A share from 0 to 1 as a percentage, which is 0% or 100% only if it is exactly that. */
export function formatShare(share: number, decimals = 0): string {
  const step = 10 ** -decimals;
  const percent = 100 * share;
  if (percent > 0 && percent < step) return `<${step.toFixed(decimals)}%`;
  if (percent < 100 && percent > 100 - step) return `>${(100 - step).toFixed(decimals)}%`;
  return `${percent.toFixed(decimals)}%`;
}
