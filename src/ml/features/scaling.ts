import { InputError } from "../../common/input-error.js";
import type { Profile } from "../engine/engine.js";
import { range, sum } from "../numeric/arrays.js";
import type { Metric } from "../numeric/metric.js";
import type { Space } from "../numeric/space.js";
import type { DistanceSettings, FeatureSettings } from "../options.js";
import { quoted, type Feature, type Layout } from "./feature.js";
import { sameName } from "./fields.js";
import type { LearntFeatures } from "./learn.js";

/** `auto` standardises when the widest deviation is over this many times the lower median. */
const UNEVEN_SPREAD = 10;

export type Scale = Exclude<FeatureSettings["scale"], "auto">;

/** The part of a metric that a method chooses, before any data is seen. */
export interface Comparison extends Pick<Metric, "exponent" | "update"> {
  /** The cost of a category mismatch, if it is not to be derived. */
  readonly gamma?: number;
}

export function comparisonFor({ distance, p }: DistanceSettings): Comparison {
  if ((distance === "minkowski") !== (p !== undefined)) {
    throw new InputError("p goes with the minkowski distance, and each needs the other");
  }
  const exponent = p ?? (distance === "manhattan" ? 1 : 2);
  if (distance === "cosine") return { exponent, update: "direction" };
  return { exponent, update: exponent === 2 ? "mean" : "minimiser" };
}

/** Settles `auto`, and says why if that comes to standardising. */
export function chooseScale(
  wanted: FeatureSettings["scale"],
  layout: Layout,
  { variances }: Profile,
): { scale: Scale; notice?: string } {
  if (wanted !== "auto") return { scale: wanted };
  const owners = layout.owners();
  const varying = range(layout.numbers)
    .filter((column) => owners[column].kind !== "text" && variances[column] > 0)
    .sort((left, right) => variances[left] - variances[right]);
  const widest = varying.at(-1);
  if (widest === undefined) return { scale: "none" };
  const ratio = Math.sqrt(variances[widest] / variances[varying[(varying.length - 1) >> 1]]);
  if (ratio <= UNEVEN_SPREAD) return { scale: "none" };
  const notice =
    `Columns were standardised, as ${quoted(owners[widest].name)} spreads ` +
    `${Math.round(ratio)} times as widely as the median one. Scale "none" keeps them as they are.`;
  return { scale: "standard", notice };
}

/** The scaling and the metric, with the gamma in it. Text is never scaled: TF-IDF is its scale. */
export function buildSpace(
  { layout, commonest }: LearntFeatures,
  profile: Profile,
  settings: { readonly scale: Scale } & Pick<FeatureSettings, "columnWeights">,
  { exponent, update, gamma: givenGamma }: Comparison,
): { space: Space; gamma: number } {
  const { numbers } = layout;
  const owners = layout.owners();
  const weights = weightsByColumn(layout, settings.columnWeights);
  const scales = range(numbers).map((column) =>
    scaleOf(owners[column].kind === "text" ? "none" : settings.scale, profile, column),
  );
  const deviations = scales.map(({ unit }, column) => Math.sqrt(profile.variances[column]) / unit);
  const gamma = givenGamma ?? (sum(deviations) > 0 ? sum(deviations) / numbers / 2 : 1);
  const scaling = {
    fills: [...profile.means.slice(0, numbers), ...commonest],
    offsets: scales.map(({ offset }) => offset),
    // A column's weight multiplies its term of the cost.
    factors: scales.map(({ unit }, column) => weights[column] ** (1 / exponent) / unit),
    unitLength: update === "direction",
  };
  const mismatchCosts = weights.slice(numbers).map((weight) => gamma * weight);
  return { space: { scaling, metric: { numbers, exponent, mismatchCosts, update } }, gamma };
}

function scaleOf(scale: Scale, profile: Profile, column: number): { offset: number; unit: number } {
  const { means, variances, minima, maxima } = profile;
  switch (scale) {
    case "none":
      return { offset: 0, unit: 1 };
    case "standard":
      return { offset: means[column], unit: Math.sqrt(variances[column]) || 1 };
    case "minmax":
      return { offset: minima[column], unit: maxima[column] - minima[column] || 1 };
  }
}

type ColumnWeights = FeatureSettings["columnWeights"];

/** Refuses a weight for a column that is no feature, before any rows are packed. */
export function checkColumnWeights(layout: Layout, given: ColumnWeights): void {
  for (const name of Object.keys(given)) weightedFeature(layout, name);
}

/** The weight of each column of a row. */
function weightsByColumn(layout: Layout, given: ColumnWeights): number[] {
  const byFeature = new Map(
    Object.entries(given).map(([name, weight]) => [weightedFeature(layout, name), weight]),
  );
  return layout.owners().map((feature) => byFeature.get(feature) ?? 1);
}

function weightedFeature({ features }: Layout, name: string): Feature {
  const feature =
    features.find((candidate) => candidate.name === name) ??
    features.find((candidate) => sameName(candidate.name, name));
  if (feature) return feature;
  throw new InputError(`columnWeights names ${quoted(name)}, which is no feature`);
}
