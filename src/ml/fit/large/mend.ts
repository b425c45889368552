import type { ClusterSums, LargeRows } from "../../engine/large-types.js";
import { largestFirst, range } from "../../numeric/arrays.js";
import { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { TINY_ROWS } from "../tiny-clusters.js";

/** A tiny cluster gives its centre to one this many times its size, and its loss in cost. */
const LARGER_BY = 10;

/** The two halves of a cluster start this share of its radius from its centre. */
const NUDGE = 0.01;

/**
 * Gives centres that do little to the costliest clusters, which the next pass then cuts in two.
 * Those are the centres short of k, the ones without rows and, if `takesTiny`, the ones whose few
 * rows have another centre near. Gives nothing if there is nothing to mend.
 */
export async function mendClusters(
  rows: LargeRows,
  centres: Points,
  { distinct, sizes, weights, costs }: ClusterSums,
  { k, takesTiny }: { readonly k: number; readonly takesTiny: boolean },
  random: Random,
): Promise<Points | undefined> {
  const donors = largestFirst(costs).filter((id) => distinct[id] > 1 && costs[id] > 0);
  const vacant = range(k).filter((id) => !(weights[id] > 0));
  const pairs = vacant.slice(0, donors.length).map((id, at) => [id, donors[at]]);

  const large = donors.slice(pairs.length).filter((id) => sizes[id] > LARGER_BY * TINY_ROWS);
  const tiny = range(centres.count).filter((id) => weights[id] > 0 && sizes[id] <= TINY_ROWS);
  if (takesTiny && tiny.length > 0 && large.length > 0) {
    const losses = (await rows.gaps(centres, tiny)).map((gap, at) => gap * weights[tiny[at]]);
    for (const [rank, at] of largestFirst(losses).reverse().slice(0, large.length).entries()) {
      if (LARGER_BY * losses[at] < costs[large[rank]]) pairs.push([tiny[at], large[rank]]);
    }
  }
  if (pairs.length === 0) return undefined;

  const { width } = centres;
  const count = pairs.reduce((most, [id]) => Math.max(most, id + 1), centres.count);
  const mended = centres.concat(Points.zeros(count - centres.count, width));
  for (const [id, donor] of pairs) {
    const step = NUDGE * Math.sqrt(costs[donor] / weights[donor] / width);
    const [one, other] = [mended.row(donor), mended.row(id)];
    for (let column = 0; column < width; column++) {
      const nudge = step * (2 * random.uniform() - 1);
      other[column] = one[column] - nudge;
      one[column] += nudge;
    }
  }
  return mended;
}
