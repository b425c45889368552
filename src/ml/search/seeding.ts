import { allowAbort } from "../../common/allow-abort.js";
import type { Points, WeightedPoints } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import type { Assigner } from "./assigner.js";

// These give fewer than k centres only if fewer than k rows have any weight.

/** Distinct rows, drawn by weight. */
export function randomCentres(
  { points, weights }: WeightedPoints,
  k: number,
  random: Random,
): Points {
  const chances = weights.slice();
  const chosen: number[] = [];
  while (chosen.length < k) {
    const row = random.weighted(chances);
    if (row === undefined) break;
    chosen.push(row);
    chances[row] = 0;
  }
  return points.pick(chosen);
}

/** Greedy k-means++: each centre is the best of a few rows drawn by weight times cost. */
export function plusPlusCentres(assigner: Assigner, k: number, random: Random): Promise<Points> {
  const first = randomCentres(assigner.data, 1, random);
  return addCentres(assigner, first, k - 1, 2 + Math.floor(Math.log(k)), random);
}

/** Adds up to `count` centres, each the one of `tries` drawn rows that lowers the cost most. */
export async function addCentres(
  assigner: Assigner,
  centres: Points,
  count: number,
  tries: number,
  random: Random,
): Promise<Points> {
  const { points, weights } = assigner.data;
  let grown = centres;
  for (let added = 0; added < count; added++) {
    await allowAbort(assigner.signal);
    assigner.assign(grown);
    const chances = assigner.costs.map((cost, row) => cost * weights[row]);
    let best: { row: number; gain: number } | undefined;
    for (let attempt = 0; attempt < tries; attempt++) {
      const row = random.weighted(chances);
      if (row === undefined) return grown;
      const gain = tries === 1 ? 0 : gainOf(assigner, grown, points.row(row));
      if (!best || gain > best.gain) best = { row, gain };
    }
    if (best) grown = grown.concat(points.pick([best.row]));
  }
  return grown;
}

/** How much a new centre would lower the cost of the latest assignment, which was to `centres`. */
function gainOf(assigner: Assigner, centres: Points, candidate: Float64Array): number {
  const { between, costs, labels, metric, data } = assigner;
  const { values, width } = data.points;
  // By the triangle inequality, a row within half the way from its centre to the candidate stays.
  const safeCosts = Float64Array.from(
    centres.rows(),
    (centre) => between(centre, 0, candidate, 0) / 2 ** metric.exponent,
  );
  let gain = 0;
  for (let row = 0; row < costs.length; row++) {
    if (costs[row] <= safeCosts[labels[row]]) continue;
    const saving = costs[row] - between(values, row * width, candidate, 0);
    if (saving > 0) gain += data.weights[row] * saving;
    assigner.work += width;
  }
  return gain;
}
