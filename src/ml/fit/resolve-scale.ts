import type { PackedRows } from "../engine/engine.js";
import { cautiousScale, scaleFor } from "../features/auto-scale/scale-choice.js";
import { chooseTreatments, columnsToSample } from "../features/auto-scale/treatments.js";
import type { LearntFeatures } from "../features/learn.js";
import type { Comparison, ScaleChoice } from "../features/scaling.js";
import type { Sample } from "../numeric/points.js";
import type { FeatureSettings } from "../options.js";
import type { Run } from "../run/run.js";
import { COLUMN_SAMPLE } from "../search/constants.js";
import { columnSampleSize, evenSample } from "../search/columns/even-sample.js";
import { drawRawRows, type DrawRequest } from "./draw-rows.js";

interface ScaleSettings extends Pick<FeatureSettings, "scale"> {
  readonly draw?: DrawRequest;
  /** These are distances, and so depend on the scale. */
  readonly t1?: number;
  readonly t2?: number;
  readonly sigma?: number;
}

const FOR_SCALE_ALONE: DrawRequest = {
  sizeFor: ({ rows, means }) => COLUMN_SAMPLE.drawnTimes * columnSampleSize(rows, means.length),
  seed: 0,
};

/** Decides what `auto` comes to. That takes at most one pass, for a sample. */
export async function resolveScale(
  learnt: LearntFeatures,
  packed: PackedRows,
  { scale, t1, t2, sigma, draw = FOR_SCALE_ALONE }: ScaleSettings,
  comparison: Comparison,
  run: Run,
): Promise<ScaleChoice & { readonly rawSample?: Sample }> {
  if (scale !== "auto") return { scale, choices: [] };
  const { layout } = learnt;
  const { profile } = packed;
  const hasDistances = [t1, t2, sigma].some((given) => given !== undefined);
  if (hasDistances || comparison.update === "direction") return cautiousScale(layout, profile);

  return run.phase("scale", async () => {
    const needsSample = columnsToSample(layout, profile).length > 0;
    const rawSample = needsSample ? await drawRawRows(learnt, packed, draw) : undefined;
    const columns = rawSample ? evenSample(rawSample, profile) : [];
    return {
      ...scaleFor(await chooseTreatments(layout, profile, columns), layout, comparison),
      rawSample,
    };
  });
}
