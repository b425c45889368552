import { normalise } from "./direction.js";
import type { Metric } from "./metric.js";
import type { Points } from "./points.js";

/** More clusters than this are many: they index rows, and nobody reads them one by one. */
export const MANY_CLUSTERS = 256;

/** Whether these are many centres, all of floats and under squared distance, as a large fit's are. */
export function areManyFloats({ count, values }: Points, metric: Metric): boolean {
  if (count <= MANY_CLUSTERS || metric.exponent !== 2 || metric.mismatchCosts.length > 0) {
    return false;
  }
  for (let at = 0; at < values.length; at++)
    if (Math.fround(values[at]) !== values[at]) return false;
  return true;
}

/** Makes centres of means, in place: floats, and of unit length under the cosine distance. */
export function toFloatCentres(means: Points, { update }: Metric): Points {
  const { values, count } = means;
  if (update === "direction") for (let row = 0; row < count; row++) normalise(means.row(row));
  for (let at = 0; at < values.length; at++) values[at] = Math.fround(values[at]);
  return means;
}
