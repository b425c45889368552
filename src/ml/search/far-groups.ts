import { highest, range, sum } from "../numeric/arrays.js";
import { costFunction, lengthToCost, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import type { FarRows, Totals } from "../numeric/totals.js";
import { mergeClusters } from "./merge.js";
import { CHOICE_OF_K, OUTLIERS } from "./rules.js";

/** Whether a small distant group takes another cluster's centre, gets one more, or has no say. */
export type FarGroupPolicy = "swap" | "grow" | "ignore";

/** Far groups are part of the search, and add to k only where k is ours to choose. */
export function farGroupPolicy(fit: {
  search: boolean;
  isKFixed: boolean;
}): FarGroupPolicy | undefined {
  if (!fit.search) return undefined;
  return fit.isKFixed ? "swap" : "grow";
}

/** The fewest distant rows that count as a group and not as outliers, in data of this many rows. */
function leastRowsOfGroup(rows: number): number {
  const { groupRows, groupShare } = OUTLIERS;
  return Math.max(
    CHOICE_OF_K.rowsPerCluster.least,
    Math.min(groupRows, Math.round(groupShare * rows)),
  );
}

type FarTotals = Pick<Totals, "farthest" | "sizes" | "weights" | "costs">;

/**
 * Gives a centre to a small distant group, which a sample can miss but the farthest rows show.
 * Undefined where that does not pay.
 */
export function centreFarGroup(
  centres: Points,
  totals: FarTotals,
  metric: Metric,
  policy: FarGroupPolicy,
): Points | undefined {
  const { farthest, weights, costs } = totals;
  if (policy === "ignore" || farthest.points.count === 0) return undefined;
  const options = range(farthest.points.count).map((row) => {
    const savings = savingsAt(farthest, row, metric);
    return {
      row,
      gain: policy === "swap" ? sum(savings) : gainOfGroup(totals, row, savings, metric),
    };
  });
  const { row, gain } = highest(options, (option) => option.gain);
  if (gain === 0) return undefined;
  const newcomer = farthest.points.pick([row]);

  const k = centres.count;
  // Past this gain, one more cluster raises the Calinski-Harabasz score.
  if (policy === "grow") return gain > sum(costs) / k ? centres.concat(newcomer) : undefined;
  const merged = k > 1 ? mergeClusters({ points: centres, weights }, k - 1, metric) : undefined;
  return merged && gain > merged.loss ? merged.centres.concat(newcomer) : undefined;
}

/**
 * The cost that a centre on one far row would save for the rows close around it. It is 0 unless
 * they are a group: enough rows, and most of those that would join the centre. A long tail fails
 * that.
 */
function gainOfGroup(
  totals: FarTotals,
  centre: number,
  savings: Float64Array,
  metric: Metric,
): number {
  const { weights, costs } = totals.farthest;
  const spread = lengthToCost(metric, OUTLIERS.closeSpread);
  let [joining, close, gain] = [0, 0, 0];
  savings.forEach((saving, row) => {
    const isAsFar = costs[row] < spread * costs[centre] && costs[centre] < spread * costs[row];
    if (saving > 0) joining += weights[row];
    if (isAsFar && 2 * saving > weights[row] * costs[row]) {
      close += weights[row];
      gain += saving;
    }
  });
  const rows = sum(totals.sizes);
  const closeRows = Math.round((close * rows) / sum(totals.weights));
  const isGroup = closeRows >= leastRowsOfGroup(rows) && close >= OUTLIERS.closeShare * joining;
  return isGroup ? gain : 0;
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
