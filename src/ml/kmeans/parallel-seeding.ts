import type { Problem } from "../centroid/problem.js";
import { sum } from "../numeric/arrays.js";
import { Assigner } from "../numeric/assigner.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { lloyd } from "../numeric/lloyd.js";
import type { Points } from "../numeric/points.js";
import { resize } from "../numeric/search.js";
import { plusPlusCentres, randomCentres } from "../numeric/seeding.js";

const OVERSAMPLING = 2;

/**
 * k-means|| (Bahmani and others, 2012). Each step draws about 2k rows from all the data by weight
 * times cost. The candidates, weighted by the rows nearest to them, are then clustered to k.
 */
export async function parallelCentres(problem: Problem, k: number, steps: number): Promise<Points> {
  const { packed, space, metric, sample, random } = problem;
  let candidates = randomCentres(sample, 1, random);
  let totals = await packed.assign(space, candidates, 0);
  for (let step = 0; step < steps && sum(totals.costs) > 0; step++) {
    const perCost = (OVERSAMPLING * k) / sum(totals.costs);
    const rates = { perRow: 0, perWeight: 0, perCost, seed: random.below(2 ** 32) };
    const drawn = await packed.sample(space, { ...rates, centres: candidates });
    candidates = candidates.concat(drawn.points);
    totals = await packed.assign(space, candidates, 0);
  }
  const assigner = new Assigner(
    withoutZeroRows({ points: candidates, weights: totals.weights }, metric),
    metric,
  );
  const { centres } = lloyd(assigner, plusPlusCentres(assigner, k, random));
  // Too few steps can leave too few candidates.
  return resize(problem.assigner, centres, k, random);
}
