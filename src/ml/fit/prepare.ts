import { InputError } from "../../common/input-error.js";
import { T, type DataFrame } from "../../dataframe/index.js";
import type { PackedRows } from "../engine/engine.js";
import { openEngine } from "../engine/open.js";
import { spreadRows, takeCensus, type FeatureRows } from "../engine/spread-rows.js";
import type { Choice } from "../features/choice.js";
import { encodeFeatures, joinParts, withNaNForNull } from "../features/encode-plan.js";
import { quoted, UNSEEN, type RowLayout } from "../features/feature.js";
import { checkFits, findField } from "../features/fields.js";
import { learnFeatures, type FeatureNames } from "../features/learn.js";
import { buildSpace, checkColumnWeights, checkCostRange } from "../features/scaling.js";
import type { BuiltSpace, Comparison, Scale } from "../features/scaling.js";
import type { Profile } from "../numeric/profile.js";
import type { FeatureSettings, LloydSettings, RunSettings } from "../options.js";
import { inputChanged, type Run } from "../run/run.js";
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
  readonly packed: PackedRows;
  readonly scale: Scale;
  /** What `auto` chose to do to the columns. */
  readonly choices: readonly Choice[];
  /** Missing values by column name, for the columns that have any. */
  readonly missing: Readonly<Record<string, number>>;
}

/** What every method starts with: it packs the features on Spark, and checks and scales them. */
export async function prepareRows(
  frame: DataFrame,
  settings: PrepareSettings,
  comparison: Comparison,
  run: Run,
): Promise<PreparedRows> {
  const [engine, [learnt, census]] = await Promise.all([
    openEngine(run.session, settings.engine, run.warn),
    run.phase("scan", () =>
      Promise.all([learnFeatures(frame, settings, run), takeCensus(frame, run)]),
    ),
  ]);
  const { layout } = learnt;
  checkColumnWeights(layout, settings.columnWeights);
  const features = await featureRows(frame, layout, settings.weightColumn, run);
  if (census.rows === 0) throw new InputError("There are no rows to cluster");
  const { seed, partitions, chunks: leastBlocks } = settings;
  const skipIncomplete = settings.missing !== "fill";
  const rows = spreadRows(features, census, { skipIncomplete, seed, partitions, leastBlocks });
  const packed = await run.phase("pack", () => engine.pack(rows, run));
  const missing = missingByName(layout, packed.profile);
  checkRows(layout, packed.profile, missing, settings);
  if (Object.keys(missing).length > 0) run.warn(missingNotice(missing, packed.profile));

  const { choices, ...scale } = await resolveScale(learnt, packed, settings, comparison, run);
  if (scale.scale !== "none") for (const { sentence } of choices) run.warn(sentence);
  const built = buildSpace(learnt, packed.profile, { ...settings, ...scale }, comparison);
  if (!comparison.inFloats) checkCostRange(built.space, packed.profile);
  return { layout, packed, ...built, scale: scale.scale, choices, missing };
}

async function featureRows(
  frame: DataFrame,
  layout: RowLayout,
  weightColumn: string | undefined,
  run: Run,
): Promise<FeatureRows> {
  const { fields } = await frame.schema(run.actionOptions);
  const weightField = weightColumn === undefined ? undefined : findField(fields, weightColumn);
  if (weightField) checkFits("number", weightField);
  const weight = weightField && frame.col(weightField.name).cast(T.double);
  const { source, parts } = encodeFeatures(frame, fields, layout, { joins: true });
  return { source, values: joinParts(parts.map(withNaNForNull)), width: layout.width, weight };
}

/** An array counts once for each row that lacks its most often missing element. */
function missingByName(layout: RowLayout, { missing }: Profile): Record<string, number> {
  const counts = layout.slots.map(({ feature, start, width }) => {
    return [feature.name, Math.max(...missing.slice(start, start + width))] as const;
  });
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

function listMissing(missing: Readonly<Record<string, number>>): string {
  const most = 5;
  const listed = Object.entries(missing).map(([name, count]) => `${count} in ${quoted(name)}`);
  const more = listed.length > most ? ` and more in ${listed.length - most} other columns` : "";
  return listed.slice(0, most).join(", ") + more;
}

function missingNotice(missing: Readonly<Record<string, number>>, profile: Profile): string {
  const { skippedRows } = profile;
  const list = listMissing(missing);
  if (skippedRows === 0) return `Missing values were filled with the mean or mode: ${list}.`;
  const rows = skippedRows === 1 ? "1 row was" : `${skippedRows} rows were`;
  return `${rows} skipped for missing values: ${list}.`;
}

function checkRows(
  layout: RowLayout,
  profile: Profile,
  missing: Readonly<Record<string, number>>,
  settings: PrepareSettings,
): void {
  const weightColumn = `Column ${quoted(settings.weightColumn ?? "")}`;
  // No rows, or a category that the dictionary lacks: the first read saw other rows.
  const hasUnseen = profile.minima.slice(layout.numbers).includes(UNSEEN);
  if (hasUnseen || profile.rows + profile.skippedRows + profile.badWeights === 0)
    throw inputChanged();
  if (profile.badWeights > 0) {
    const found = `${profile.badWeights} are missing or negative`;
    throw new InputError(`${weightColumn} must hold weights of 0 or more, but ${found}`);
  }
  if (settings.missing === "fail" && profile.skippedRows > 0) {
    const advice = 'Set missing to "skip" or "fill"';
    throw new InputError(`Values are null, NaN or infinite: ${listMissing(missing)}. ${advice}`);
  }
  if (profile.rows === 0) {
    throw new InputError(`No row is complete. Missing values: ${listMissing(missing)}`);
  }
  if (profile.weight === 0) throw new InputError(`${weightColumn} gives every row the weight 0`);
  layout.owners().forEach(({ name }, column) => {
    if (profile.missing[column] === profile.rows + profile.skippedRows) {
      throw new InputError(`No row has a value in column ${quoted(name)}`);
    }
    if (!Number.isFinite(profile.variances[column] * profile.weight)) {
      throw new InputError(`Column ${quoted(name)} holds numbers too large to be squared`);
    }
  });
}
