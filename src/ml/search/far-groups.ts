import { highest, range, sum } from "../numeric/arrays.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import type { FarRows, Totals } from "../numeric/totals.js";
import { FAR_GROUPS } from "./constants.js";
import { mergeClusters } from "./merge.js";

/** Whether a small distant group takes another cluster's centre, or gets one more. */
export type FarGroupPolicy = "swap" | "grow";

/** Far groups are part of the search, and add to k only where k is ours to choose. */
export function farGroupPolicy(fit: {
  search: boolean;
  isKFixed: boolean;
}): FarGroupPolicy | undefined {
  if (!fit.search) return undefined;
  return fit.isKFixed ? "swap" : "grow";
}

/**
 * Gives a centre to a small distant group, which a sample can miss but the farthest rows show.
 * Undefined where that does not pay.
 */
export function centreFarGroup(
  centres: Points,
  { farthest, weights, costs }: Pick<Totals, "farthest" | "weights" | "costs">,
  metric: Metric,
  policy: FarGroupPolicy,
): Points | undefined {
  if (farthest.points.count === 0) return undefined;
  const options = range(farthest.points.count).map((row) => ({
    row,
    savings: savingsAt(farthest, row, metric),
  }));
  const { row, savings } = highest(options, (option) => sum(option.savings));
  const newcomer = farthest.points.pick([row]);
  const gain = sum(savings);

  const k = centres.count;
  const merged = k > 1 ? mergeClusters({ points: centres, weights }, k - 1, metric) : undefined;
  const beatsMerging = merged !== undefined && gain > merged.loss;
  if (policy === "swap") return beatsMerging ? merged.centres.concat(newcomer) : undefined;
  // Past this gain, one more cluster raises the Calinski-Harabasz score.
  const isGroup =
    savings.filter((saving) => saving > 0).length >= FAR_GROUPS.leastRows && gain > sum(costs) / k;
  return beatsMerging || isGroup ? centres.concat(newcomer) : undefined;
}

/** What each far row would save if a centre stood on one of them. */
function savingsAt(
  { points, weights, costs }: FarRows,
  centre: number,
  metric: Metric,
): Float64Array {
  const between = costFunction(metric);
  return costs.map((cost, row) => {
    const newCost = between(points.row(row), 0, points.row(centre), 0);
    return weights[row] * Math.max(0, cost - newCost);
  });
}
