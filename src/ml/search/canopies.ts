import { range, sum } from "../numeric/arrays.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import type { Points, WeightedPoints } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { CANOPY_SCAN } from "./constants.js";

/**
 * The canopy walk, on rows in memory: a row that costs more than `radius` from every canopy so far
 * starts one, and any other adds its weight to the first that holds it. Undefined past `limit`.
 */
export function walkCanopies(
  { points, weights }: WeightedPoints,
  metric: Metric,
  radius: number,
  limit: number,
): WeightedPoints | undefined {
  const { values, width } = points;
  const between = costFunction(metric);
  const centres: number[] = [];
  const sizes: number[] = [];
  for (let row = 0; row < points.count; row++) {
    let canopy = 0;
    while (
      canopy < centres.length &&
      between(values, row * width, values, centres[canopy] * width) > radius
    ) {
      canopy++;
    }
    if (canopy === limit) return undefined;
    if (canopy === centres.length) centres.push(row);
    sizes[canopy] = (sizes[canopy] ?? 0) + weights[row];
  }
  return { points: points.pick(centres), weights: Float64Array.from(sizes) };
}

/**
 * Drops the nearly empty canopies, since each outlier starts one of its own. `unit` is the weight
 * of one row: a canopy of a single row goes too, unless a typical canopy is hardly larger.
 */
export function thickCanopies({ points, weights }: WeightedPoints, unit: number): Points {
  const typical = sum(weights.map((size) => size * size)) / (sum(weights) || 1);
  const least = Math.max(CANOPY_SCAN.thinShare * typical, Math.min(1.5 * unit, typical / 3));
  return points.pick(range(points.count).filter((canopy) => weights[canopy] >= least));
}

/** Quantiles of the cost between random pairs, at `count` log-spaced shares from `highest` down. */
export function pairCostQuantiles(
  points: Points,
  metric: Metric,
  { highest, lowest, count }: { highest: number; lowest: number; count: number },
  random: Random,
): number[] {
  const { values, width } = points;
  const between = costFunction(metric);
  const costs = Float64Array.from({ length: Math.max(4000, Math.ceil(10 / lowest)) }, () =>
    between(values, random.below(points.count) * width, values, random.below(points.count) * width),
  )
    .filter((cost) => cost > 0)
    .sort();
  if (costs.length === 0) return [];
  const quantiles = range(count).map(
    (step) => highest * (lowest / highest) ** (step / (count - 1)),
  );
  // The last is under every cost that was seen, where each distinct row is a canopy.
  const radii = [
    ...quantiles.map((share) => costs[Math.floor(share * costs.length)]),
    costs[0] / 2,
  ];
  return [...new Set(radii)];
}
