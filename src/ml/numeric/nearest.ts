import type { CostFunction } from "./metric.js";
import type { Points } from "./points.js";

export interface Match {
  readonly cluster: number;
  readonly cost: number;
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
