import type { CanopyCover } from "../numeric/canopy-cover.js";
import { guessCentre } from "../numeric/centre-tree.js";
import type { SearchSample } from "../search/search-sample.js";

/**
 * Below this many centres times columns, measuring every centre is as fast as a lookup in the tree.
 */
const FEWEST_TERMS = 1000;
/** The share of rows that must need only one distance, as pruning triples the work for the rest. */
const LEAST_SPARED = 0.85;

/**
 * Whether passes would be shorter if each row were first tried against its canopy's centre alone.
 */
export function pruningPays(sample: SearchSample, cover: CanopyCover): boolean {
  const { assigner, rows } = sample;
  const { points: canopies, radius } = cover;
  if (sample.data.isWhole || canopies.values.length < FEWEST_TERMS) return false;
  const { tree, clearances } = cover;
  assigner.assign(canopies);

  let [spared, all] = [0, 0];
  rows.weights.forEach((weight, row) => {
    const canopy = guessCentre(tree, rows.points.values, row * canopies.width);
    const isInside = assigner.costs[row] < Math.min(radius, clearances[canopy]);
    if (isInside && assigner.labels[row] === canopy) spared += weight;
    all += weight;
  });
  return spared > LEAST_SPARED * all;
}
