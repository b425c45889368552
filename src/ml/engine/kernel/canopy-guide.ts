import type { CanopyCover } from "../../numeric/canopy-cover.js";
import { clearances } from "../../numeric/centre-tree.js";
import { nearestLabels } from "../../numeric/nearest.js";
import type { Points } from "../../numeric/points.js";
import type { guide } from "./messages.js";
import type { Sent } from "./wire.js";

/** For the centres of one pass, what `Guide.java` needs to label most rows with one distance. */
export type GuideFor = (centres: Points) => Sent<typeof guide>;

export const NO_GUIDE: GuideFor = () => ({
  root: 0,
  columns: new Int32Array(),
  thresholds: [],
  children: new Int32Array(),
  clearances: [],
});

/**
 * The canopies' tree, with each leaf relabelled by the centre that is now nearest to its canopy.
 */
export function canopyGuide(cover: CanopyCover): GuideFor {
  const { points: canopies, radius, metric, tree } = cover;
  return (centres) => {
    const centreOf = nearestLabels(canopies, centres, metric);
    const toCentre = (place: number): number => (place < 0 ? ~centreOf[~place] : place);
    // The first pass starts from the canopies themselves.
    const limits = centres === canopies ? cover.clearances : clearances(centres, metric);
    return {
      ...tree,
      root: toCentre(tree.root),
      children: tree.children.map(toCentre),
      clearances: limits.map((cost) => Math.min(cost, radius)),
    };
  };
}
