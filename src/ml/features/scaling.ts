import { InputError } from "../../common/input-error.js";
import { range, sum } from "../numeric/arrays.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import type { Profile } from "../numeric/profile.js";
import { scaleRow, type Space } from "../numeric/space.js";
import type { DistanceSettings, FeatureSettings } from "../options.js";
import { quoted, type Feature, type RowLayout } from "./feature.js";
import { sameName } from "./fields.js";
import type { LearntFeatures } from "./learn.js";

/** `auto` standardises when the widest deviation is over this many times the lower median. */
const UNEVEN_SPREAD = 10;

export type Scale = Exclude<FeatureSettings["scale"], "auto">;

/** The part of a metric that a method chooses, before any data is seen. */
export interface Comparison extends Pick<Metric, "exponent" | "update"> {
  /** The cost of a category mismatch, if it is not to be derived. */
  readonly gamma?: number;
  /** Whether rows will be compared in single precision. */
  readonly inFloats?: boolean;
}

export function comparisonFor({ distance, p }: DistanceSettings): Comparison {
  const exponent = p ?? (distance === "manhattan" ? 1 : 2);
  if (distance === "cosine") return { exponent, update: "direction" };
  return { exponent, update: exponent === 2 ? "mean" : "minimiser" };
}

/** Decides what `auto` comes to, and says why if that is standardising. */
export function chooseScale(
  wanted: FeatureSettings["scale"],
  layout: RowLayout,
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
  { exponent, update, gamma: givenGamma, inFloats }: Comparison,
): { space: Space; gamma: number } {
  const { numbers } = layout;
  const owners = layout.owners();
  const weights = weightsByColumn(layout, settings.columnWeights);
  const scales = range(numbers).map((column) =>
    scaleOf(owners[column].kind === "text" ? "none" : settings.scale, profile, column),
  );
  const deviations = scales.map(({ unit }, column) => Math.sqrt(profile.variances[column]) / unit);
  const gamma = givenGamma ?? (sum(deviations) > 0 ? sum(deviations) / numbers / 2 : 1);
  const { means, variances, minima, maxima } = profile;
  // Moving a column changes no distance, except an angle, and can keep digits from being lost.
  const offsets = scales.map(({ offset }, column) => {
    if (update === "direction") return offset;
    // A large constant would round differently in each cluster's sum, and outweigh other columns.
    if (minima[column] === maxima[column]) return minima[column];
    const isFarFromZero = (means[column] - offset) ** 2 > variances[column];
    return inFloats && isFarFromZero && owners[column].kind !== "text" ? means[column] : offset;
  });
  const scaling = {
    fills: [...means.slice(0, numbers), ...commonest],
    offsets,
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

/** Refuses numbers so far apart that a cost can be infinite, or so close that every cost is 0. */
export function checkCostRange({ scaling, metric }: Space, { minima, maxima }: Profile): void {
  if (scaling.unitLength) return;
  const [low, high] = [scaleRow(scaling, minima), scaleRow(scaling, maxima)];
  const widest = costFunction(metric)(low, 0, high, 0);
  const vanishes = widest === 0 && low.some((value, column) => value !== high[column]);
  if (Number.isFinite(widest) && !vanishes) return;
  throw new InputError(
    `The rows' differences are too ${vanishes ? "small" : "large"} to be raised to the power ` +
      `${metric.exponent}. Set scale to "minmax"`,
  );
}

type ColumnWeights = FeatureSettings["columnWeights"];

/** Refuses a weight for a column that is no feature, before any rows are packed. */
export function checkColumnWeights(layout: RowLayout, given: ColumnWeights): void {
  for (const name of Object.keys(given)) weightedFeature(layout, name);
}

/** The weight of each column of a row. */
function weightsByColumn(layout: RowLayout, given: ColumnWeights): number[] {
  const byFeature = new Map(
    Object.entries(given).map(([name, weight]) => [weightedFeature(layout, name), weight]),
  );
  return layout.owners().map((feature) => byFeature.get(feature) ?? 1);
}

function weightedFeature({ features }: RowLayout, name: string): Feature {
  const feature =
    features.find((candidate) => candidate.name === name) ??
    features.find((candidate) => sameName(candidate.name, name));
  if (feature) return feature;
  throw new InputError(`columnWeights names ${quoted(name)}, which is no feature`);
}
