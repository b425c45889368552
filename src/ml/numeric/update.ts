import { range } from "./arrays.js";
import { mode, placeAtMean } from "./centre.js";
import type { Metric } from "./metric.js";
import { minimiser } from "./minimiser.js";
import type { Points } from "./points.js";
import { tallyCells, type Totals } from "./totals.js";

export type ClusterSums = Pick<Totals, "weights" | "sums" | "tally"> & Partial<Totals>;

/** Where the centres go after a pass. Those of empty clusters go to the rows that cost most. */
export function nextCentres(centres: Points, totals: ClusterSums, metric: Metric): Points {
  const { numbers, update, exponent } = metric;
  const next = centres.copy();
  const isEmpty = (cluster: number): boolean => totals.weights[cluster] === 0;

  next.rows().forEach((centre, cluster) => {
    if (isEmpty(cluster) || update === "minimiser") return;
    const sums = totals.sums.subarray(cluster * numbers, (cluster + 1) * numbers);
    placeAtMean(
      centre,
      sums.map((sum) => sum / totals.weights[cluster]),
      metric,
    );
  });
  for (const [cell, { keys, weights, sums }] of tallyCells(totals.tally)) {
    if (isEmpty(Math.floor(cell / next.width))) continue;
    if (cell % next.width >= numbers) {
      next.values[cell] = mode(keys, weights);
    } else {
      const binMeans = sums.map((sum, bin) =>
        weights[bin] > 0 ? sum / weights[bin] : next.values[cell],
      );
      next.values[cell] = minimiser(binMeans, weights, exponent);
    }
  }
  if (totals.farthest) reseed(next, range(next.count).filter(isEmpty), totals.farthest.points);
  return next;
}

/** Moves each empty cluster's centre to one of the costliest rows. Any left over stay put. */
export function reseed(centres: Points, empty: readonly number[], farRows: Points): void {
  empty.slice(0, farRows.count).forEach((cluster, at) => centres.row(cluster).set(farRows.row(at)));
}
