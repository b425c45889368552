// What is measured alike on the fit's rows and on new ones.
import type { Slot } from "../../features/feature.js";
import { emptyMatches, type Matches } from "../../numeric/nearest.js";
import type { Points } from "../../numeric/points.js";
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
  const matches = emptyMatches(rows.count);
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

/** The part of each row's cost that comes from one numeric feature. */
export function costsIn(
  { start, width }: Slot,
  rows: Points,
  { clusters }: Matches,
  { centres, metric: { exponent } }: Labeller,
): Float64Array {
  const costs = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    const [own, centre] = [row * rows.width, clusters[row] * rows.width];
    for (let column = start; column < start + width; column++) {
      const gap = rows.values[own + column] - centres.values[centre + column];
      costs[row] += exponent === 2 ? gap * gap : Math.abs(gap) ** exponent;
    }
  }
  return costs;
}
