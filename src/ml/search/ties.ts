import type { Random } from "../numeric/random.js";

export interface Tie {
  readonly value: number;
  readonly count: number;
}

/** Each distinct value of a sorted column, with how often it occurs. */
export function tiesOf(sorted: Float64Array): Tie[] {
  const ties: Tie[] = [];
  for (let start = 0, end = 1; end <= sorted.length; end++) {
    if (sorted[end] === sorted[start]) continue;
    ties.push({ value: sorted[start], count: end - start });
    start = end;
  }
  return ties;
}

/** A typed array sorts NaN last. */
export function sortedPresent(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  return sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
}

/**
 * Undoes rounding, whose steps would pass for gaps between groups. Equal values are spread over the
 * step that they were rounded to, which is the way to the nearest value that is at least half as
 * common. So 45 is spread wider than 46 where ages heap at fives, and 1/2 wider than 5/12.
 */
export function withTiesSpread(column: Float64Array, random: Random): Float64Array {
  const ties = tiesOf(sortedPresent(column));
  const steps = new Map<number, number>();
  ties.forEach(({ value, count }, at) => {
    if (count === 1 || ties.length === 1) return;
    const wayTo = (direction: number, least: number): number => {
      let other = at + direction;
      while (other >= 0 && other < ties.length && ties[other].count < least) other += direction;
      return other >= 0 && other < ties.length ? Math.abs(ties[other].value - value) : Infinity;
    };
    const nearest = (least: number): number => Math.min(wayTo(-1, least), wayTo(1, least));
    let step = Infinity;
    for (let least = count / 2; step === Infinity; least /= 2) step = nearest(least);
    steps.set(value, step);
  });
  if (steps.size === 0) return column;
  // Two draws, so that the spreads of neighbouring values blend into each other.
  return column.map(
    (value) => value + (steps.get(value) ?? 0) * (random.uniform() - random.uniform()),
  );
}
