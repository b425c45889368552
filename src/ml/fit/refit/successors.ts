import type { Model } from "../../model/model.js";
import { bestMatching } from "../../numeric/matching.js";
import { costFunction, costToLength } from "../../numeric/metric.js";
import type { Overlap } from "./overlaps.js";

/** Two clusters can be the same if they share this much of the smaller one. */
const LEAST_SHARED = 0.25;
/** Rows that are this many times farther from the earlier centre than from their own have left it. */
const FARTHER = 2;
/** Keeps a link above 0 where all of a cluster's rows are equal. */
const LEAST_FIT = 1e-9;

/**
 * For each cluster of `next`, the position of the earlier cluster that it continues, if any. The
 * earlier model gives every row some cluster, however far off, so shared rows count only as far as
 * that cluster suits them. Else a large new group would take the id of its nearest neighbour.
 */
export function predecessors(
  previous: Model,
  next: Model,
  overlaps: readonly Overlap[],
): (number | undefined)[] {
  const [before, after] = [previous.summary, next.summary];
  const growth = after.rows / before.rows;
  const links = overlaps
    .filter(({ from, to, rows }) => {
      const smaller = Math.min(before.clusters[from].size * growth, after.clusters[to].size);
      return rows >= LEAST_SHARED * smaller;
    })
    .filter((overlap) => !hasLeft(previous, overlap))
    .map(({ from, to, rows, earlierCost, cost }) => {
      const fit = cost >= earlierCost ? 1 : Math.max(LEAST_FIT, cost / earlierCost);
      return { from, to, weight: rows * fit };
    });
  const matched = new Map(bestMatching(links).map(({ from, to }) => [to, from]));
  return after.clusters.map((_, position) => matched.get(position));
}

/** Whether the rows lie as far from the earlier centre as another earlier centre does. */
function hasLeft({ labeller }: Model, { from, rows, earlierCost, cost }: Overlap): boolean {
  const { metric, centres } = labeller;
  if (costToLength(metric, earlierCost) <= FARTHER * costToLength(metric, cost)) return false;
  const between = costFunction(metric);
  const isNearer = (centre: Float64Array, position: number): boolean =>
    position !== from && between(centre, 0, centres.row(from), 0) <= (earlierCost - cost) / rows;
  return centres.rows().some(isNearer);
}
