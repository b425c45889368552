// What is measured alike on the fit's rows and on new ones.
import type { RowLayout } from "../../features/feature.js";
import { sum } from "../../numeric/arrays.js";
import type { Matches } from "../../numeric/nearest.js";
import type { Points, WeightedPoints } from "../../numeric/points.js";
import type { Labeller } from "../labeller.js";

/** More rows than the most would only show changes that are too small to matter. */
const ROWS = { least: 500, most: 20_000 };
/** Between those, a sample holds this many values, and labelling it takes this many terms. */
const BUDGET = { values: 2 ** 20, terms: 2e8 };

export function rowsToCompare(width: number, k: number): number {
  const affordable = Math.min(BUDGET.values / width, BUDGET.terms / (width * k));
  return Math.round(Math.min(ROWS.most, Math.max(ROWS.least, affordable)));
}

export function matchAll(labeller: Labeller, rows: Points): Matches {
  const matches = { clusters: new Int32Array(rows.count), costs: new Float64Array(rows.count) };
  labeller.matchRows(rows, matches);
  return matches;
}

export function columnOf({ values, width, count }: Points, column: number): Float64Array {
  const found = new Float64Array(count);
  for (let row = 0; row < count; row++) found[row] = values[row * width + column];
  return found;
}

export function shareAbove(values: Float64Array, weights: Float64Array, edge: number): number {
  let above = 0;
  let all = 0;
  for (let row = 0; row < values.length; row++) {
    above += weights[row] * Number(values[row] > edge);
    all += weights[row];
  }
  return above / all;
}

/** The weight of each value. */
export function tally(values: ArrayLike<number>, weights: Float64Array): Map<number, number> {
  const totals = new Map<number, number>();
  weights.forEach((weight, row) =>
    totals.set(values[row], (totals.get(values[row]) ?? 0) + weight),
  );
  return totals;
}

/** The part of the rows' mean cost that comes from each feature, in row order. */
export function costParts(
  { points, weights }: WeightedPoints,
  { clusters }: Matches,
  { centres, metric: { numbers, exponent, mismatchCosts } }: Labeller,
  { slots, width }: RowLayout,
): number[] {
  const totals = new Float64Array(width);
  for (let row = 0; row < points.count; row++) {
    for (let column = 0; column < width; column++) {
      const gap =
        points.values[row * width + column] - centres.values[clusters[row] * width + column];
      const term = exponent === 2 ? gap * gap : Math.abs(gap) ** exponent;
      totals[column] +=
        weights[row] * (column < numbers ? term : gap && mismatchCosts[column - numbers]);
    }
  }
  const weight = sum(weights);
  return slots.map(({ start, width }) => sum(totals.subarray(start, start + width)) / weight);
}
