import type { PackedRows } from "../engine/engine.js";
import { chooseScaling, columnsToSample } from "../features/auto-scale.js";
import { cautiousScale, scaleFor } from "../features/choose-scale.js";
import type { LearntFeatures } from "../features/learn.js";
import { buildSpace, type Comparison, type ScaleChoice } from "../features/scaling.js";
import { Points } from "../numeric/points.js";
import type { FeatureSettings } from "../options.js";
import type { Run } from "../run/run.js";
import { COLUMN_SAMPLE } from "../search/columns/constants.js";
import { columnSampleSize, evenSample, type ColumnSample } from "../search/columns/even-sample.js";

/** The options that are distances, and so depend on the scale. */
interface GivenDistances {
  readonly t1?: number;
  readonly t2?: number;
  readonly sigma?: number;
}

/** Decides what `auto` comes to. That takes at most one pass, for a small sample. */
export async function resolveScale(
  learnt: LearntFeatures,
  packed: PackedRows,
  { scale, t1, t2, sigma }: Pick<FeatureSettings, "scale"> & GivenDistances,
  comparison: Comparison,
  run: Run,
): Promise<ScaleChoice> {
  if (scale !== "auto") return { scale, choices: [] };
  const { layout } = learnt;
  const { profile } = packed;
  const hasDistances = [t1, t2, sigma].some((given) => given !== undefined);
  if (hasDistances || comparison.update === "direction") return cautiousScale(layout, profile);

  return run.phase("scale", async () => {
    const needsSample = columnsToSample(layout, profile).length > 0;
    const sample = needsSample ? await drawColumns(learnt, packed) : [];
    return scaleFor(chooseScaling(layout, profile, sample), layout, comparison);
  });
}

/** The draw has a seed of its own, so that all of a table's fits share one scaling. */
async function drawColumns(learnt: LearntFeatures, packed: PackedRows): Promise<ColumnSample> {
  const { profile } = packed;
  const { width } = learnt.layout;
  const size = columnSampleSize(profile.rows, width);
  const isWhole = profile.distinctRows <= COLUMN_SAMPLE.wholeUpToTimes * size;
  const unscaled = { scale: "none", columnWeights: {} } as const;
  const { space } = buildSpace(learnt, profile, unscaled, { exponent: 2, update: "mean" });
  const drawn = await packed.sample(space, {
    perRow: isWhole ? 1 : 0,
    perWeight: size / profile.weight,
    perCost: 0,
    centres: Points.zeros(1, width),
    seed: 0,
  });
  return evenSample(drawn, profile);
}
