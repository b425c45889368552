import { spanOf } from "../../display/charts/axis.js";
import { moments, tally, type NumberSeries, type Series, type WordSeries } from "../series.js";

/** How the fit weighed its columns. A picture that follows it shows the distances that it saw. */
export interface Weighing {
  readonly scale: "none" | "standard" | "minmax";
  /** The squared distance between two categories. */
  readonly gamma: number;
}

const MOST_CATEGORIES = 30;
const MOST_TERMS = 400;
const WORD = /[\p{L}\p{N}]{2,}/gu;

/** The series as columns of numbers, each with a mean of 0. A missing number is the mean. */
export function toDimensions(series: readonly Series[], weighing: Weighing): Float64Array[] {
  return series.flatMap((one) => {
    if (one.kind === "number") return [scaled(one, weighing)];
    return (one.kind === "category" ? indicators(one, weighing) : termWeights(one)).map((values) =>
      centred(values),
    );
  });
}

function scaled({ values }: NumberSeries, { scale }: Weighing): Float64Array {
  if (scale === "none") return centred(values);
  const unit = scale === "standard" ? moments(values).deviation : spanOf([...values]);
  return centred(values, unit || 1);
}

function centred(values: Float64Array, unit = 1): Float64Array {
  const { mean } = moments(values);
  return values.map((value) => (Number.isNaN(value) ? 0 : (value - mean) / unit));
}

/** Two rows of different categories differ in two indicators, so each holds half of gamma. */
function indicators({ values }: WordSeries, { gamma }: Weighing): Float64Array[] {
  const height = Math.sqrt(gamma / 2);
  return tally(values)
    .slice(0, MOST_CATEGORIES)
    .map(([category]) => Float64Array.from(values, (value) => (value === category ? height : 0)));
}

/** TF-IDF of the commonest terms that are in at most half of the texts, with rows of length 1. */
function termWeights({ values }: WordSeries): Float64Array[] {
  const texts = values.map((text) => new Set(text?.toLowerCase().match(WORD)));
  const terms = tally(texts.flatMap((words) => [...words]))
    .filter(([, count]) => count <= Math.ceil(texts.length / 2))
    .slice(0, MOST_TERMS);
  const columns = terms.map(([term, count]) => {
    const rarity = Math.log(1 + texts.length / count);
    return Float64Array.from(texts, (words) => (words.has(term) ? rarity : 0));
  });
  const lengths = texts.map((_, row) => Math.hypot(...columns.map((column) => column[row])) || 1);
  return columns.map((column) => column.map((weight, row) => weight / lengths[row]));
}
