import type { PreparedRows } from "../fit/prepare.js";
import { sum } from "../numeric/arrays.js";
import { withoutZeroRows } from "../numeric/direction.js";
import type { Points } from "../numeric/points.js";
import { Assigner } from "../search/assigner.js";
import { descend } from "../search/descend.js";
import { resize } from "../search/local-search.js";
import type { SearchSample } from "../search/search-sample.js";
import { plusPlusCentres, randomCentres } from "../search/seeding.js";
import type { KMeansSettings } from "./options.js";

const OVERSAMPLING = 2;

/** One start of k centres, drawn in the way that `init` names. */
export function drawCentres(
  rows: PreparedRows,
  sample: SearchSample,
  k: number,
  { init, initSteps }: KMeansSettings,
): Points | Promise<Points> {
  if (init === "random") return randomCentres(sample.rows, k, sample.random);
  if (init === "k-means++") return plusPlusCentres(sample.assigner, k, sample.random);
  return parallelCentres(rows, sample, k, initSteps);
}

/**
 * k-means|| (Bahmani and others, 2012). Each step draws about 2k rows from all the data by weight
 * times cost. The candidates, weighted by the rows nearest to them, are then clustered to k.
 */
async function parallelCentres(
  { packed, space }: PreparedRows,
  { rows, metric, assigner, random }: SearchSample,
  k: number,
  steps: number,
): Promise<Points> {
  let candidates = randomCentres(rows, 1, random);
  let totals = await packed.assign(space, candidates, 0);
  for (let step = 0; step < steps && sum(totals.costs) > 0; step++) {
    const perCost = (OVERSAMPLING * k) / sum(totals.costs);
    const rates = { perRow: 0, perWeight: 0, perCost, seed: random.below(2 ** 32) };
    const drawn = await packed.sample(space, { ...rates, centres: candidates });
    candidates = candidates.concat(drawn.points);
    totals = await packed.assign(space, candidates, 0);
  }
  const weighed = withoutZeroRows({ points: candidates, weights: totals.weights }, metric);
  const reducer = new Assigner(weighed, metric, assigner.signal);
  const { centres } = await descend(reducer, await plusPlusCentres(reducer, k, random));
  // Too few steps can leave too few candidates.
  return resize(assigner, centres, k, random);
}
