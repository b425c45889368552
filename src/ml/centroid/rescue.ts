import { leastBy, range, sum } from "../numeric/arrays.js";
import { mergeClusters } from "../numeric/merge.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import type { FarRows, Totals } from "../numeric/totals.js";

/** Whether a small distant group takes another cluster's centre, or gets one more. */
export type Rescue = "swap" | "grow";

export const MOST_RESCUES = 10;
/** Fewer far rows than this are strays, which get a centre only if they would take one anyway. */
const GROUP_ROWS = 10;

/**
 * Gives a centre to a small distant group, which a sample can miss but the farthest rows show.
 * Undefined where that does not pay.
 */
export function rescueFarGroup(
  centres: Points,
  { farthest, weights, costs }: Pick<Totals, "farthest" | "weights" | "costs">,
  metric: Metric,
  rescue: Rescue,
): Points | undefined {
  if (farthest.points.count === 0) return undefined;
  const options = range(farthest.points.count).map((row) => ({
    row,
    savings: savingsAt(farthest, row, metric),
  }));
  const { row, savings } = leastBy(options, (option) => -sum(option.savings));
  const newcomer = farthest.points.pick([row]);
  const gain = sum(savings);

  const k = centres.count;
  const merged = k > 1 ? mergeClusters({ points: centres, weights }, k - 1, metric) : undefined;
  const beatsMerging = merged !== undefined && gain > merged.loss;
  if (rescue === "swap") return beatsMerging ? merged.centres.concat(newcomer) : undefined;
  // Past this gain, one more cluster raises the Calinski-Harabasz score.
  const isGroup =
    savings.filter((saving) => saving > 0).length >= GROUP_ROWS && gain > sum(costs) / k;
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
