import { pick, range, sum } from "../numeric/arrays.js";
import { lengthToCost, type Metric } from "../numeric/metric.js";
import { nearestLabels } from "../numeric/nearest.js";
import type { Points } from "../numeric/points.js";
import type { FarRows, Totals } from "../numeric/totals.js";
import { OUTLIERS, SEPARATION } from "./rules.js";

/** Rows that lie far from every centre, and are too few or too scattered to be a group. */
export interface Outliers {
  /** The farthest first. */
  readonly points: Points;
  /** How many rows of the data they are. */
  readonly rows: number;
}

/**
 * The cost past which a row is an outlier: `reach` times a high quantile of the costs. `far` has
 * the costliest of the data's `rows` rows, and `weight` is the weight of all those.
 */
export function outlierCost(far: FarRows, rows: number, weight: number, reach: number): number {
  const { farthestShare, groupRows } = OUTLIERS;
  let weightLeft =
    weight * Math.max(farthestShare, Math.min(groupRows / rows, SEPARATION.minorShare));
  const edge = far.costs.find((_, row) => (weightLeft -= far.weights[row]) < 0) ?? far.costs.at(-1);
  return (edge ?? Infinity) * reach;
}

/** Keeps the far rows of clusters in which they are under half. Any other cluster is just wide. */
export function minorityOfTheirClusters(
  far: readonly number[],
  labels: Int32Array,
  weights: Float64Array,
  clusterWeights: Float64Array,
): number[] {
  const farWeights = new Float64Array(clusterWeights.length);
  for (const row of far) farWeights[labels[row]] += weights[row];
  return far.filter((row) => 2 * farWeights[labels[row]] < clusterWeights[labels[row]]);
}

/** The costliest rows of a pass that are outliers, and the cluster of each costly row. */
function findInPass(
  totals: Totals,
  centres: Points,
  metric: Metric,
): { far: number[]; labels: Int32Array } {
  const { farthest, sizes, weights } = totals;
  const limit = outlierCost(
    farthest,
    sum(sizes),
    sum(weights),
    lengthToCost(metric, OUTLIERS.fromCentre),
  );
  const beyond = range(farthest.points.count).filter((row) => farthest.costs[row] > limit);
  const labels = nearestLabels(farthest.points, centres, metric);
  return { far: minorityOfTheirClusters(beyond, labels, farthest.weights, weights), labels };
}

export function outliersOfPass(totals: Totals, centres: Points, metric: Metric): Outliers {
  const { farthest, sizes, weights } = totals;
  const { far } = findInPass(totals, centres, metric);
  // Without a weight column, a row's weight is its number of copies. With one, that is unknown.
  const rows =
    sum(sizes) === sum(weights) ? Math.round(sum(pick(farthest.weights, far))) : far.length;
  return { points: farthest.points.pick(far), rows };
}

/** A pass's totals without its outliers, which would drag a mean far from its other rows. */
export function withoutOutliers(totals: Totals, centres: Points, metric: Metric): Totals {
  const { farthest } = totals;
  const { far, labels } = findInPass(totals, centres, metric);
  const [sums, weights, costs] = [
    totals.sums.slice(),
    totals.weights.slice(),
    totals.costs.slice(),
  ];
  for (const row of far) {
    const [cluster, weight] = [labels[row], farthest.weights[row]];
    weights[cluster] -= weight;
    costs[cluster] -= weight * farthest.costs[row];
    for (let column = 0; column < metric.numbers; column++) {
      sums[cluster * metric.numbers + column] -= weight * farthest.points.row(row)[column];
    }
  }
  return { ...totals, sums, weights, costs };
}
