import { InputError } from "../../common/input-error.js";
import { named } from "../../dataframe/column/index.js";
import { T, type DataFrame } from "../../dataframe/index.js";
import type { Engine, PackedRows } from "../engine/engine.js";
import { openEngine } from "../engine/open.js";
import { spreadRows, takeCensus, type FeatureRows } from "../engine/spread-rows.js";
import { isDrastic } from "../features/auto-scale/scale-choice.js";
import { encodeValues } from "../features/encode-values.js";
import type { RowLayout } from "../features/feature.js";
import { checkFits, findField } from "../features/fields.js";
import { learnFeatures, type FeatureNames, type LearntFeatures } from "../features/learn.js";
import type { RareText } from "../features/rare-text.js";
import { buildSpace, checkColumnWeights, checkCostRange } from "../features/scaling.js";
import type { BuiltSpace, Comparison, Scale } from "../features/scaling.js";
import type { Model } from "../model/model.js";
import type { Sample } from "../numeric/points.js";
import type { FeatureSettings, LloydSettings, MissingPolicy, RunSettings } from "../options.js";
import type { Run } from "../run/run.js";
import { checkRows, warnOfUniqueCategories } from "./check-rows.js";
import type { DrawRequest } from "./draw-rows.js";
import { missingByName, missingNotice, packByPolicy } from "./missing-values.js";
import { earlierFeatures, earlierSpace } from "./refit/preparation.js";
import { resolveScale } from "./resolve-scale.js";

export interface PrepareSettings extends FeatureSettings, RunSettings, FeatureNames {
  readonly features: FeatureSettings["features"];
  readonly text: FeatureSettings["text"];
  readonly weightColumn?: string;
  /** The least number of blocks. */
  readonly chunks?: number;
}

/** The settings of a method that moves centres. */
export interface CentroidSettings extends PrepareSettings, Omit<LloydSettings, "weightColumn"> {
  readonly k?: number;
}

/** A frame's features, cached on Spark, and the space in which they are compared. */
export interface PreparedRows extends BuiltSpace {
  readonly layout: RowLayout;
  readonly rare: RareText;
  readonly zerosAreMissing: boolean;
  readonly packed: PackedRows;
  readonly scale: Scale;
  readonly policy: MissingPolicy;
  /** Missing values by column name, for the columns that have any. */
  readonly missing: Readonly<Record<string, number>>;
  /** The sample that the method asked for, unscaled, if it was drawn to choose the scale on. */
  readonly rawSample?: Sample;
}

interface MethodNeeds {
  readonly draw?: DrawRequest;
  readonly previous?: Model;
  readonly checkWidth?: (width: number, engine: Engine["name"]) => void;
}

/**
 * Packs the features on Spark, checks them, and chooses their scaling or takes `previous`'s.
 */
export async function prepareRows(
  frame: DataFrame,
  settings: PrepareSettings,
  comparison: Comparison,
  run: Run,
  { draw, previous, checkWidth }: MethodNeeds = {},
): Promise<PreparedRows> {
  const [engine, [learnt, census]] = await Promise.all([
    openEngine(run.session, settings.engine, run.notify, run.actionOptions),
    run.phase("scan", () =>
      Promise.all([
        previous ? earlierFeatures(frame, previous, run) : learnFeatures(frame, settings, run),
        takeCensus(frame, run),
      ]),
    ),
  ]);
  const { layout } = learnt;
  checkWidth?.(layout.width, engine.name);
  checkColumnWeights(layout, settings.columnWeights);
  // Standardising moves the origin, and so gives a row of zeros a direction.
  const zerosAreMissing =
    previous?.definition.reading.zerosAreMissing ??
    (comparison.update === "direction" && settings.scale !== "standard");
  const features = await featureRows(frame, learnt, { ...settings, zerosAreMissing }, run);
  if (census.rows === 0) throw new InputError("There are no rows to cluster");
  const { seed, partitions, chunks: leastBlocks } = settings;
  const pack = (skipIncomplete: boolean): Promise<PackedRows> => {
    const rows = spreadRows(features, census, { skipIncomplete, seed, partitions, leastBlocks });
    return run.phase("pack", () => engine.pack(rows, run));
  };
  const packing = await packByPolicy(settings.missing, pack, run);
  const { packed, policy } = packing;
  const missing = missingByName(layout, packed.profile);
  checkRows(layout, packed.profile, missing, settings, zerosAreMissing);
  if (Object.keys(missing).length > 0) run.notify(missingNotice(missing, packing));
  warnOfUniqueCategories(layout, packed.profile, run);

  const prepared = { layout, rare: learnt.rare, zerosAreMissing, packed, policy, missing };
  if (previous) {
    const kept = earlierSpace(previous, learnt, packed.profile, run);
    if (!comparison.inFloats) checkCostRange(kept.space, packed.profile);
    return { ...prepared, ...kept, scale: settings.scale };
  }
  const { choices, rawSample, ...scale } = await resolveScale(
    learnt,
    packed,
    { ...settings, draw },
    comparison,
    run,
  );
  const drastic = isDrastic(scale, layout, packed.profile);
  for (const choice of choices) run.notify({ ...choice, drastic });
  const built = buildSpace(learnt, packed.profile, { ...settings, ...scale }, comparison);
  if (!comparison.inFloats) checkCostRange(built.space, packed.profile);
  return { ...prepared, ...built, scale: scale.scale, ...(draw && { rawSample }) };
}

async function featureRows(
  frame: DataFrame,
  learnt: LearntFeatures,
  { weightColumn, zerosAreMissing }: { weightColumn?: string; zerosAreMissing: boolean },
  run: Run,
): Promise<FeatureRows> {
  const { fields } = await frame.schema(run.actionOptions);
  const weightField = weightColumn === undefined ? undefined : findField(fields, weightColumn);
  if (weightField) checkFits("number", weightField);
  const weight = weightField && named(weightField.name).cast(T.double);
  const encoded = encodeValues(frame, fields, learnt, zerosAreMissing);
  return { ...encoded, width: learnt.layout.width, weight };
}
