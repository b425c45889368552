import { range, sum } from "../numeric/arrays.js";
import { normalise } from "../numeric/direction.js";
import { costFunction, costToLength, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";

/** A cluster this small is more likely an outlier or two than a group. */
export const TINY_ROWS = 2;
/** Centres are rounded beside a cluster this many times their size, and so not in a toy table. */
const LARGER_BY = 10;

export interface ClusterCosts {
  readonly sizes: Float64Array;
  readonly costs: Float64Array;
  /** The default is `sizes`. */
  readonly weights?: Float64Array;
}

export function clustersToRound({ sizes }: Pick<ClusterCosts, "sizes">): number[] {
  const largest = Math.max(...sizes);
  return range(sizes.length).filter(
    (id) => sizes[id] > 0 && sizes[id] <= TINY_ROWS && sizes[id] * LARGER_BY < largest,
  );
}

/**
 * The centre of a tiny cluster is an input row, or close to one. It is moved to a grid whose step
 * is a usual row's distance from its centre, so it tells about as much of its rows as any centre.
 * The grid starts at the largest cluster's centre, so a column in small units takes that value.
 * `gaps` has the cost from each of those centres to the nearest other one, if that is known.
 */
export function roundTinyCentres(
  centres: Points,
  clusters: ClusterCosts,
  metric: Metric,
  gaps?: Float64Array,
): Points {
  const { sizes, costs, weights = sizes } = clusters;
  const rounded = centres.copy();
  const origin = centres.row(sizes.indexOf(Math.max(...sizes)));
  const between = costFunction(metric);
  const perColumn = (cost: number): number => costToLength(metric, cost / metric.numbers);
  const usual = perColumn(sum(costs) / sum(weights));
  const gapOf = (id: number): number => {
    const others = range(centres.count).filter((other) => other !== id && sizes[other] > 0);
    return Math.min(...others.map((it) => between(centres.row(id), 0, centres.row(it), 0)));
  };
  for (const [rank, id] of clustersToRound(clusters).entries()) {
    const centre = rounded.row(id).subarray(0, metric.numbers);
    // It moves at most a quarter of the way to another centre, so that it keeps its rows.
    const step = Math.min(usual, perColumn(gaps?.[rank] ?? gapOf(id)) / 2);
    if (!(step > 0)) continue;
    centre.set(centre.map((x, at) => origin[at] + step * Math.round((x - origin[at]) / step)));
    if (metric.update === "direction") normalise(centre);
  }
  return rounded;
}
