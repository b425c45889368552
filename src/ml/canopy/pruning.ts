import { clearances, growTree, guessCentre } from "../numeric/centre-tree.js";
import type { Points } from "../numeric/points.js";
import type { SearchSample } from "../search/search-sample.js";

/** With fewer centres times columns, vector loops measure them all as fast as one is guessed. */
const FEWEST_TERMS = 1000;
/** A row that its canopy does not settle costs about three times what it would without pruning. */
const LEAST_SETTLED = 0.85;

/** Whether passes would be shorter if each row were first tried against its canopy's centre alone. */
export function pruningPays(sample: SearchSample, canopies: Points, t1Cost: number): boolean {
  const { assigner, metric, rows } = sample;
  if (sample.data.isWhole || canopies.values.length < FEWEST_TERMS) return false;
  const limits = clearances(canopies, metric);
  const tree = growTree(canopies, metric, limits);
  assigner.assign(canopies);

  let [settled, all] = [0, 0];
  rows.weights.forEach((weight, row) => {
    const canopy = guessCentre(tree, rows.points.values, row * canopies.width);
    const isInside = assigner.costs[row] < Math.min(t1Cost, limits[canopy]);
    if (isInside && assigner.labels[row] === canopy) settled += weight;
    all += weight;
  });
  return settled > LEAST_SETTLED * all;
}
