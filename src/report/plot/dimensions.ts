import { RowLayout, type FeatureOf } from "../../ml/features/feature.js";
import { tfidfVector } from "../../ml/features/tfidf.js";
import { range } from "../../ml/numeric/arrays.js";
import { compress } from "../../ml/numeric/space.js";
import { moments, tally, type NumberSeries, type Series, type WordSeries } from "../series.js";
import type { FittedSpace } from "../types.js";

const MOST_CATEGORIES = 30;
/** The commonest terms, which hold nearly all that two directions can show. */
const MOST_TERMS = 1000;

/** A series' feature in a fit, and its place in a row. Undefined if the fit did not have it. */
type Finder = (
  series: Series,
) => { feature: RowLayout["features"][number]; place: number } | undefined;

export function placesIn(fitted: FittedSpace | undefined): Finder {
  const slots = new Map(
    new RowLayout(fitted?.features ?? []).slots.map((it) => [it.feature.name, it]),
  );
  return (series) => {
    const [name, position = 0] =
      series.kind === "number" ? [series.column, series.position] : [series.name];
    const slot = slots.get(name);
    return slot?.width ? { feature: slot.feature, place: slot.start + position } : undefined;
  };
}

/**
 * The series as the coordinates that the fit compared, each with a mean of 0. A number that it did
 * not have is standardised.
 */
export function toDimensions(
  series: readonly Series[],
  fitted: FittedSpace | undefined,
): Float64Array[] {
  const find = placesIn(fitted);
  const [inFit, others]: Float64Array[][] = [[], []];
  for (const one of series) {
    const found = find(one);
    if (!found || !fitted) {
      others.push(...(one.kind === "number" ? [standardised(one)] : indicators(one, 1)));
      continue;
    }
    const { metric, scaling } = fitted.space;
    const { feature, place } = found;
    if (one.kind === "category") {
      others.push(...indicators(one, metric.mismatchCosts[place - metric.numbers]));
      continue;
    }
    const raw =
      one.kind === "number" ? [one.values] : termWeights(one, feature as FeatureOf<"text">);
    raw.forEach((values, nth) => {
      const at = place + nth;
      const [fill, knee] = [scaling.fills[at], scaling.knees?.[at] ?? 0];
      const [offset, factor] = [scaling.offsets[at], scaling.factors[at]];
      inFit.push(
        values.map((it) => (compress(Number.isNaN(it) ? fill : it, knee) - offset) * factor),
      );
    });
  }
  if (fitted?.space.scaling.unitLength) toUnitLength(inFit);
  return [...inFit, ...others].map(centred);
}

function standardised({ values }: NumberSeries): Float64Array {
  const { mean, deviation } = moments(values);
  return values.map((value) => (Number.isNaN(value) ? 0 : (value - mean) / (deviation || 1)));
}

function centred(values: Float64Array): Float64Array {
  const { mean } = moments(values);
  return values.map((value) => value - mean);
}

/** Two rows of different categories differ in two indicators, so each holds half of the cost. */
function indicators({ values }: WordSeries, mismatchCost: number): Float64Array[] {
  const height = Math.sqrt(mismatchCost / 2);
  return tally(values)
    .slice(0, MOST_CATEGORIES)
    .map(([category]) => Float64Array.from(values, (value) => (value === category ? height : 0)));
}

function termWeights({ values }: WordSeries, feature: FeatureOf<"text">): Float64Array[] {
  const columns = range(Math.min(MOST_TERMS, feature.terms.length)).map(
    () => new Float64Array(values.length),
  );
  values.forEach((text, row) => {
    const vector = tfidfVector(text ?? "", feature);
    columns.forEach((column, term) => (column[row] = vector[term]));
  });
  return columns;
}

function toUnitLength(columns: readonly Float64Array[]): void {
  const squares = new Float64Array(columns.at(0)?.length ?? 0);
  for (const column of columns) column.forEach((value, row) => (squares[row] += value * value));
  for (const column of columns)
    column.forEach((value, row) => (column[row] = value / (Math.sqrt(squares[row]) || 1)));
}
