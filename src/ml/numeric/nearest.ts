import { costFunction, type CostFunction, type Metric } from "./metric.js";
import type { Points } from "./points.js";

export interface Match {
  readonly cluster: number;
  readonly cost: number;
}

/** A match for each of some rows. */
export interface Matches {
  readonly clusters: Int32Array;
  readonly costs: Float64Array;
}

export function emptyMatches(rows: number): Matches {
  return { clusters: new Int32Array(rows), costs: new Float64Array(rows) };
}

/** A scaled row's nearest centre. The lowest index wins a tie. */
export function nearestCentre(row: Float64Array, centres: Points, between: CostFunction): Match {
  let cluster = 0;
  let cost = Infinity;
  for (let centre = 0; centre < centres.count; centre++) {
    const candidate = between(row, 0, centres.values, centre * centres.width);
    if (candidate < cost) {
      cost = candidate;
      cluster = centre;
    }
  }
  return { cluster, cost };
}

/** The nearest centre of each of some scaled rows. */
export function nearestLabels(points: Points, centres: Points, metric: Metric): Int32Array {
  const between = costFunction(metric);
  return Int32Array.from(points.rows(), (row) => nearestCentre(row, centres, between).cluster);
}
