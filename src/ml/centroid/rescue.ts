import { leastBy, range, sum } from "../numeric/arrays.js";
import { mergeClusters } from "../numeric/merge.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import type { FarRows, Totals } from "../numeric/totals.js";

/**
 * Gives a centre to a small distant group, which a sample can miss but a pass's farthest rows show.
 * Two other clusters merge to free that centre or, if `mayGrow`, it is an extra one. Undefined
 * where neither pays.
 */
export function rescueFarGroup(
  centres: Points,
  totals: Totals,
  metric: Metric,
  mayGrow: boolean,
): Points | undefined {
  const { farthest, weights, costs } = totals;
  if (farthest.points.count === 0) return undefined;
  const gains = range(farthest.points.count).map((row) => gainAt(farthest, row, metric));
  const best = leastBy(range(gains.length), (row) => -gains[row]);
  const newcomer = farthest.points.pick([best]);

  // Past this gain, one more cluster raises the Calinski-Harabasz score.
  if (mayGrow)
    return gains[best] > sum(costs) / centres.count ? centres.concat(newcomer) : undefined;
  if (centres.count === 1) return undefined;
  const merged = mergeClusters({ points: centres, weights }, centres.count - 1, metric);
  return gains[best] > merged.loss ? merged.centres.concat(newcomer) : undefined;
}

/** What the far rows would save if a centre stood on one of them. */
function gainAt({ points, weights, costs }: FarRows, centre: number, metric: Metric): number {
  const between = costFunction(metric);
  const savings = costs.map((cost, row) => {
    const newCost = between(points.row(row), 0, points.row(centre), 0);
    return weights[row] * Math.max(0, cost - newCost);
  });
  return sum(savings);
}
