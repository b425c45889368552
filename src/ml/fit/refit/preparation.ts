// A refit prepares rows as the earlier model does. Only the categories are learnt anew, since a
// model keeps just those of its centres, and a centre may move to another.
import type { DataFrame } from "../../../dataframe/index.js";
import { categoryCoder } from "../../features/category-key.js";
import { learnDictionaries } from "../../features/dictionary.js";
import { RowLayout, type Feature, type FeatureOf } from "../../features/feature.js";
import { checkFits, findField } from "../../features/fields.js";
import type { LearntFeatures } from "../../features/learn.js";
import { SHARED_BY } from "../../features/rare-text.js";
import type { BuiltSpace } from "../../features/scaling.js";
import type { Model } from "../../model/model.js";
import { isChoice } from "../../notices/notice.js";
import { sum } from "../../numeric/arrays.js";
import { Points } from "../../numeric/points.js";
import type { Profile } from "../../numeric/profile.js";
import type { Space } from "../../numeric/space.js";
import type { Run } from "../../run/run.js";

/** The earlier model's features, with the categories of these rows. */
export async function earlierFeatures(
  frame: DataFrame,
  previous: Model,
  run: Run,
): Promise<LearntFeatures> {
  const { fields } = await frame.schema(run.actionOptions);
  const earlier = previous.definition.features;
  for (const { kind, name } of earlier) checkFits(kind, findField(fields, name));
  const categorical = earlier.filter((feature) => feature.kind === "category");
  const columns = categorical.map(({ name }) => findField(fields, name));
  const dictionaries = await learnDictionaries(frame, columns, run, categorical);

  const rare = new Map(dictionaries.map(({ feature, rare }) => [feature.name, new Set(rare)]));
  const features = earlier.map((feature): Feature => {
    if (feature.kind === "text") rare.set(feature.name, new Set(rareTerms(feature, previous)));
    if (feature.kind !== "category") return feature;
    return dictionaries[categorical.indexOf(feature)].feature;
  });
  return { layout: new RowLayout(features), dictionaries, rare };
}

/** Formats 1 and 2 spell rare terms out. A term's weight, ln((texts + 1) / count), gives its count. */
function rareTerms({ name, terms, idf, tidied }: FeatureOf<"text">, { summary }: Model): string[] {
  if (tidied) return [];
  const texts = summary.rows + summary.skippedRows - (summary.missing[name] ?? 0);
  return terms.filter((_, at) => Math.round((texts + 1) / Math.exp(idf[at])) < SHARED_BY);
}

/** The earlier scaling and metric. What `auto` once chose is noted again, but is no news. */
export function earlierSpace(
  previous: Model,
  { layout, dictionaries }: LearntFeatures,
  { variances }: Profile,
  run: Run,
): BuiltSpace {
  const { space, summary } = previous.definition;
  const { scaling, metric } = space;
  for (const choice of summary.notices?.filter(isChoice) ?? []) {
    if (choice.kind !== "filled") run.notify({ ...choice, drastic: false });
  }
  const commonest = [...scaling.offsets, ...dictionaries.map((it) => it.commonest)];
  const fills = [...recoder(previous, layout, commonest)(scaling.fills)];
  // The profile knows no variance on a log scale, where the earlier fit made it 1.
  const scaled = scaling.factors.map((factor, column) =>
    scaling.knees?.[column] ? 1 : factor ** 2 * variances[column],
  );
  return {
    space: { scaling: { ...scaling, fills }, metric },
    gamma: Number(summary.parameters.gamma ?? 1),
    totalVariance: sum(scaled),
  };
}

/** The earlier centres, scaled, with the new codes of their categories. */
export function earlierCentres(previous: Model, layout: RowLayout, { scaling }: Space): Points {
  return Points.of(previous.labeller.centres.rows().map(recoder(previous, layout, scaling.fills)));
}

/** Gives a row's categories their new codes. One that no row has now gives way to `fallback`'s. */
function recoder(
  previous: Model,
  layout: RowLayout,
  fallback: readonly number[],
): (row: ArrayLike<number>) => Float64Array {
  const columns = layout.slots.flatMap(({ feature, start }, slot) => {
    const earlier = previous.layout.slots[slot].feature;
    if (feature.kind !== "category" || earlier.kind !== "category") return [];
    const earlierCode = categoryCoder(earlier);
    return { start, codes: new Map(feature.values.map((it, code) => [earlierCode(it), code])) };
  });
  return (row) => {
    const recoded = Float64Array.from(row);
    for (const { start, codes } of columns)
      recoded[start] = codes.get(row[start]) ?? fallback[start];
    return recoded;
  };
}
