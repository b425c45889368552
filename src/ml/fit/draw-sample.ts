import { sum } from "../numeric/arrays.js";
import { Points, type Sample } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { shuffleSample } from "../numeric/sample.js";
import { scaleRow } from "../numeric/space.js";
import type { Prepared } from "./prepare.js";

/** The variance of each numeric column after scaling, but before any division by the norm. */
export function scaledVariances({ packed, space }: Prepared): number[] {
  return space.scaling.factors.map(
    (factor, column) => factor ** 2 * packed.profile.variances[column],
  );
}

/**
 * About `size` scaled rows, shuffled, or all the distinct ones if they are no more. A third of the
 * chances is shared equally, a third by weight, and a third by squared distance from the mean, so
 * that rare rows, repeated rows and far rows all show up. Weights undo the unequal chances.
 */
export async function drawSample(data: Prepared, size: number, random: Random): Promise<Sample> {
  const { packed, space } = data;
  const { distinctRows, weight } = packed.profile;
  const spread = space.scaling.unitLength ? 0 : sum(scaledVariances(data)) * weight;
  const share = size / (spread > 0 ? 3 : 2);
  const mismatchCosts = space.metric.mismatchCosts.map(() => 0);
  const sample = await packed.sample(
    { ...space, metric: { ...space.metric, exponent: 2, mismatchCosts } },
    {
      perRow: distinctRows <= size ? 1 : share / distinctRows,
      perWeight: share / weight,
      perCost: spread > 0 ? share / spread : 0,
      centres: Points.of([scaleRow(space.scaling, space.scaling.fills)]),
      seed: random.below(2 ** 32),
    },
  );
  return shuffleSample(sample, random);
}
