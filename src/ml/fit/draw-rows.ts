import type { PackedRows } from "../engine/engine.js";
import { scalableColumns } from "../features/auto-scale/unit-families.js";
import type { LearntFeatures } from "../features/learn.js";
import { buildSpace, type BuiltSpace } from "../features/scaling.js";
import { Points, type Sample } from "../numeric/points.js";
import type { Profile } from "../numeric/profile.js";
import { scaleRow } from "../numeric/space.js";

export interface DrawRequest {
  readonly sizeFor: (profile: Profile) => number;
  /** A whole number below 2^32. */
  readonly seed: number;
}

/**
 * About `size` scaled rows, or all the distinct ones if they are no more. A third of the chances is
 * shared equally, a third by weight, and a third by squared distance from the mean, so that rare
 * rows, repeated rows and far rows all show up. Each weight is divided by its chance, as in a
 * coreset.
 */
export function drawRows(
  packed: PackedRows,
  { space: { scaling, metric }, totalVariance }: BuiltSpace,
  size: number,
  seed: number,
): Promise<Sample> {
  const { distinctRows, weight } = packed.profile;
  const spread = scaling.unitLength ? 0 : totalVariance * weight;
  const share = size / (spread > 0 ? 3 : 2);
  const mismatchCosts = metric.mismatchCosts.map(() => 0);
  return packed.sample(
    { scaling, metric: { ...metric, exponent: 2, mismatchCosts } },
    {
      perRow: distinctRows <= size ? 1 : share / distinctRows,
      perWeight: share / weight,
      perCost: spread > 0 ? share / spread : 0,
      centres: Points.of([scaleRow(scaling, scaling.fills)]),
      seed,
    },
  );
}

/**
 * The same before a scale is chosen: raw rows, with NaN for a missing number. For the draw, each
 * column is divided by the power of two nearest its deviation, which can be undone exactly.
 */
export async function drawRawRows(
  learnt: LearntFeatures,
  packed: PackedRows,
  { sizeFor, seed }: DrawRequest,
): Promise<Sample> {
  const { profile } = packed;
  const { means, variances, missing, skippedRows } = profile;
  const treatments = new Map(
    scalableColumns(learnt.layout, profile).map((column) => {
      const [fill, variance] = [means[column], variances[column]];
      const unit = 2 ** Math.round(Math.log2(variance) / 2);
      return [column, { kind: "scaled", knee: 0, offset: 0, unit, fill, variance }] as const;
    }),
  );
  const rough = { scale: "auto", treatments, columnWeights: {} } as const;
  const built = buildSpace(learnt, profile, rough, { exponent: 2, update: "mean" });
  const drawn = await drawRows(packed, built, sizeFor(profile), seed);

  const { values, width } = drawn.points;
  const { factors, offsets } = built.space.scaling;
  factors.forEach((factor, column) => {
    const filled = skippedRows === 0 && missing[column] > 0 ? means[column] : NaN;
    for (let at = column; at < values.length; at += width) {
      const value = values[at] / factor + offsets[column];
      values[at] = value === filled ? NaN : value;
    }
  });
  return drawn;
}
