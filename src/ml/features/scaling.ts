import { InputError } from "../../common/input-error.js";
import type { ChoiceNotice } from "../notices/notice.js";
import { quote } from "../../common/wording.js";
import { range, sum } from "../numeric/arrays.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import type { Profile } from "../numeric/profile.js";
import { scaleRow, type Space } from "../numeric/space.js";
import type { DistanceSettings, FeatureSettings } from "../options.js";
import type { ColumnScale, Treatments } from "./auto-scale/treatments.js";
import { sameName, type Feature, type RowLayout } from "./feature.js";
import type { LearntFeatures } from "./learn.js";

export type Scale = FeatureSettings["scale"];

/** A scale with `auto` decided. It stays `auto` only if no other name says what was done. */
export interface ScaleChoice {
  readonly scale: Scale;
  readonly treatments?: Treatments;
  /** The cost of a category mismatch that goes with the treatments. */
  readonly gamma?: number;
  readonly choices: readonly ChoiceNotice[];
}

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

/** A space, with its mismatch cost and the variance of the scaled rows. */
export interface BuiltSpace {
  readonly space: Space;
  readonly gamma: number;
  /** The sum of the numeric columns' variances after scaling, before any division by the norm. */
  readonly totalVariance: number;
}

/** The scaling and the metric, with the gamma in it. Text is never scaled: TF-IDF is its scale. */
export function buildSpace(
  { layout, dictionaries }: LearntFeatures,
  profile: Profile,
  settings: Omit<ScaleChoice, "choices"> & Pick<FeatureSettings, "columnWeights">,
  { exponent, update, gamma: givenGamma, inFloats }: Comparison,
): BuiltSpace {
  const { numbers } = layout;
  const owners = layout.owners();
  const weights = weightsByColumn(layout, settings.columnWeights);
  const textUnits = new Map(layout.features.map((feature) => [feature, listUnit(feature)]));
  const scales = range(numbers).map(
    (column) =>
      settings.treatments?.get(column) ??
      (owners[column].kind === "text"
        ? { ...scaleOf("none", profile, column), unit: textUnits.get(owners[column]) ?? 1 }
        : scaleOf(settings.scale, profile, column)),
  );
  const deviations = scales.map(({ variance, unit }) => Math.sqrt(variance) / unit);
  const huangsGamma = sum(deviations) > 0 ? sum(deviations) / numbers / 2 : 1;
  const gamma = givenGamma ?? settings.gamma ?? huangsGamma;
  const { means, variances, minima, maxima } = profile;
  // Centring a column keeps precision and changes no distance, but it would change a cosine.
  const offsets = scales.map(({ offset, knee }, column) => {
    if (update === "direction" || knee > 0) return offset;
    // A large constant would round differently in each cluster's sum, and outweigh other columns.
    if (minima[column] === maxima[column]) return minima[column];
    const isFarFromZero = (means[column] - offset) ** 2 > variances[column];
    return inFloats && isFarFromZero && owners[column].kind !== "text" ? means[column] : offset;
  });
  const knees = scales.map(({ knee }) => knee);
  // A column's weight multiplies its term of the cost.
  const factors = scales.map(({ unit }, column) => weights[column] ** (1 / exponent) / unit);
  const scaling = {
    fills: [...scales.map(({ fill }) => fill), ...dictionaries.map(({ commonest }) => commonest)],
    ...(knees.some((knee) => knee > 0) && { knees }),
    offsets,
    factors,
    unitLength: update === "direction",
  };
  const mismatchCosts = weights.slice(numbers).map((weight) => gamma * weight);
  const totalVariance = sum(scales.map(({ variance }, column) => factors[column] ** 2 * variance));
  const metric = { numbers, exponent, mismatchCosts, update };
  return { space: { scaling, metric }, gamma, totalVariance };
}

/**
 * A list of labels has length 1, like any text. Under this unit, one label more or less counts
 * about as much as a tick box: 2, the mean squared difference in a standardised column.
 */
function listUnit(feature: Feature): number {
  if (feature.kind !== "text" || !feature.separator) return 1;
  const labelsInARow = sum(feature.idf.map((idf) => Math.exp(-idf)));
  return 1 / Math.sqrt(2 * labelsInARow);
}

function scaleOf(scale: Scale, profile: Profile, column: number): ColumnScale {
  const { means, variances, minima, maxima } = profile;
  const asItIs = { knee: 0, offset: 0, unit: 1, fill: means[column], variance: variances[column] };
  switch (scale) {
    case "none":
    case "auto":
      return asItIs;
    case "standard":
      return { ...asItIs, offset: means[column], unit: Math.sqrt(variances[column]) || 1 };
    case "minmax":
      return { ...asItIs, offset: minima[column], unit: maxima[column] - minima[column] || 1 };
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
  throw new InputError(`columnWeights names ${quote(name)}, which is no feature`);
}
