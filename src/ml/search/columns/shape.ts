import { highest, meanOf, varianceOf } from "../../numeric/arrays.js";
import type { Random } from "../../numeric/random.js";
import { compress } from "../../numeric/space.js";
import { COLUMNS, SEPARATION } from "../rules.js";
import { sortedPresent, tiesOf, withTiesSpread } from "../ties.js";
import { findModes, type Modes } from "./modes.js";

/** A column that mostly has one value, or has only two. */
export interface YesOrNo {
  readonly kind: "indicator" | "mostlyZero";
  readonly knee: number;
  /** The usual distance of the other values from the commonest one, after `compress`. */
  readonly step: number;
}

/** A column of measurements. All its figures are taken after `compress`, and without outliers. */
export interface Measure {
  readonly kind: "measure";
  readonly knee: number;
  readonly mean: number;
  readonly deviation: number;
  readonly modes: Modes;
  /** Each sampled row's value, with ties broken. NaN for an outlier or a missing one. */
  readonly values: Float64Array;
}

/** `plain` is a column of which the sample says too little. */
export type Shape = YesOrNo | Measure | { readonly kind: "plain" };

/** What is known of a column from all its rows. */
export interface Extent {
  readonly least: number;
  readonly greatest: number;
}

/** Judges a column by a sample, in which NaN is a missing value. No unit changes the verdict. */
export function shapeOf(column: Float64Array, extent: Extent, random: Random): Shape {
  const sorted = sortedPresent(column);
  const { least, greatest } = extent;
  if (sorted.length === 0 || least === greatest) return { kind: "plain" };
  const ties = tiesOf(sorted);
  const { value: common, count } = highest(ties, (tie) => tie.count);
  if (ties.length === 1 || ties.every(({ value }) => value === least || value === greatest)) {
    return { kind: "indicator", knee: 0, step: greatest - least };
  }
  if (sorted.length < COLUMNS.leastValues) return { kind: "plain" };
  if (count >= COLUMNS.commonShare * sorted.length) return mostlyOneValue(sorted, common);

  const values = withTiesSpread(column, random);
  const knee = kneeOf(sorted);
  return measure(values, hasLongTail(sorted) && gainsByLog(values, knee) ? knee : 0);
}

function mostlyOneValue(sorted: Float64Array, common: number): YesOrNo {
  const rest = sorted.filter((value) => value !== common);
  const sizes = rest.map(Math.abs).sort();
  const median = quantile(sizes, 0.5);
  const hasTail = Math.abs(common) < median && gainsByLog(sizes, kneeOf(sizes));
  const knee = hasTail ? median : 0;
  const squares = rest.map((value) => (compress(value, knee) - compress(common, knee)) ** 2);
  return { kind: "mostlyZero", knee, step: Math.sqrt(meanOf(squares)) };
}

function measure(raw: Float64Array, knee: number): Measure {
  const all = raw.map((value) => compress(value, knee));
  const sorted = sortedPresent(all);
  const kept = trimmed(sorted);
  const [low, high] = [kept[0], kept[kept.length - 1]];
  return {
    kind: "measure",
    knee,
    mean: meanOf(kept),
    deviation: Math.sqrt(varianceOf(kept)),
    modes: findModes(kept),
    values: all.map((value) => (value >= low && value <= high ? value : NaN)),
  };
}

/** Whether normal modes explain the values much better on a log scale than as they are. */
function gainsByLog(values: Float64Array, knee: number): boolean {
  const kept = trimmed(sortedPresent(values));
  const stretch = meanOf(kept.map((value) => Math.log(Math.abs(value) + knee)));
  const onLogScale = findModes(kept.map((value) => compress(value, knee))).logLoss + stretch;
  return findModes(kept).logLoss - onLogScale > COLUMNS.logGain;
}

/** Whether the values reach much further from 0 than towards it, or far out at both ends. */
function hasLongTail(sorted: Float64Array): boolean {
  const [low, lower, middle, upper, high] = [0.01, 0.05, 0.5, 0.95, 0.99].map((share) =>
    quantile(sorted, share),
  );
  if (hasBothSigns(sorted)) return high - low > COLUMNS.longTail * (upper - lower);
  const [inner, outer] = middle < 0 ? [high - middle, middle - low] : [middle - low, high - middle];
  return outer > COLUMNS.longTail * inner;
}

function hasBothSigns(sorted: Float64Array): boolean {
  return (
    quantile(sorted, COLUMNS.trimmedShare) < 0 && quantile(sorted, 1 - COLUMNS.trimmedShare) > 0
  );
}

/** A low knee would tear a column of both signs in two at 0. */
function kneeOf(sorted: Float64Array): number {
  const sizes = sorted.filter((value) => value !== 0).map(Math.abs);
  return quantile(sizes.sort(), hasBothSigns(sorted) ? 0.5 : COLUMNS.kneeQuantile);
}

/** Drops the values far outside the rest, which would otherwise set the column's spread. */
function trimmed(sorted: Float64Array): Float64Array {
  const { trimmedShare } = COLUMNS;
  const [low, high] = [quantile(sorted, trimmedShare), quantile(sorted, 1 - trimmedShare)];
  const edge = Math.floor(SEPARATION.minorShare * sorted.length);
  let [first, last] = [edge, sorted.length - 1 - edge];
  const gap = sorted[last] - sorted[first];
  const belongs = (at: number, neighbour: number): boolean =>
    Math.abs(sorted[at] - sorted[neighbour]) <= gap &&
    Math.abs(sorted[at] - (low + high) / 2) <= 1.5 * (high - low);
  while (first > 0 && belongs(first - 1, first)) first--;
  while (last < sorted.length - 1 && belongs(last + 1, last)) last++;
  return sorted.subarray(first, last + 1);
}

function quantile(sorted: Float64Array, share: number): number {
  return sorted[Math.floor(share * (sorted.length - 1))];
}
