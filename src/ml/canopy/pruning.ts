import { costToLength } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import type { Profile } from "../numeric/profile.js";
import type { SearchSample } from "../search/search-sample.js";

/** Grouping the rows costs about two passes, which only a large saving wins back. */
const WORTHWHILE_SHARE = 0.25;
/** The rows of the data reach a little farther than those of the sample. */
const UNSEEN_REACH = 1.15;

/** Whether passes over rows that are grouped by these canopies would skip most distances. */
export function pruningPays(
  sample: SearchSample,
  canopies: Points,
  t1Cost: number,
  { blocks, distinctRows }: Profile,
): boolean {
  const { assigner, metric } = sample;
  const k = canopies.count;
  assigner.assign(canopies);
  const t1 = costToLength(metric, t1Cost);

  let comparisons = 0;
  assigner.members().forEach((rows, canopy) => {
    const widest = [...rows].reduce((most, row) => Math.max(most, assigner.costs[row]), 0);
    const radius = UNSEEN_REACH * costToLength(metric, widest);
    const isCompared = (other: Float64Array): boolean =>
      costToLength(metric, assigner.between(canopies.row(canopy), 0, other, 0)) <=
      radius + Math.max(radius, t1);
    comparisons += rows.length * canopies.rows().filter(isCompared).length;
  });
  // Each block also compares every canopy with every centre.
  const overhead = (k * blocks) / distinctRows;
  return comparisons / (sample.rows.points.count * k) + overhead < WORTHWHILE_SHARE;
}
