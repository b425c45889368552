import { spanOf } from "../../display/charts/axis.js";
import type { Chart } from "../../display/charts/frame.js";
import { scatterChart, type Coordinate } from "../../display/charts/scatter.js";
import { formatCount, formatShare } from "../../display/numbers.js";
import type { Summary } from "../../ml/index.js";
import { Random } from "../../ml/numeric/random.js";
import { moments, tally, type NumberSeries, type Series } from "../series.js";
import { toDimensions, type Weighing } from "./dimensions.js";
import { principalComponents } from "./principal-components.js";

/** Rows laid out in a plane. */
export interface Projection {
  readonly x: Coordinate;
  readonly y: Coordinate;
  /** What a reader needs to know about the axes, if they are not simply two columns. */
  readonly note?: string;
}

const MOST_BANDS = 20;
/** How far rows are moved at random, so that equal ones do not hide each other. */
const [BAND_JITTER, PLANE_JITTER] = [0.6, 0.05];

/** A scatter plot of rows with any number and kind of columns, weighed much as in the fit. */
export function pictureOf(
  series: readonly Series[],
  clusters: readonly number[],
  { scale, gamma }: Summary["parameters"],
  preparation: Summary["preparation"] = [],
): Chart & Pick<Projection, "note"> {
  const logged = preparation.flatMap(({ kind, columns }) => (kind === "log" ? columns : []));
  const shown = series.map((one) =>
    one.kind === "number" && logged.includes(one.column) ? onLogScale(one) : one,
  );
  const { x, y, note } = layOut(shown, clusters, {
    scale:
      scale === "minmax" ? scale : scale === "standard" || scale === "auto" ? "standard" : "none",
    gamma: typeof gamma === "number" ? gamma : 1,
  });
  return { ...scatterChart(x, y, clusters), note };
}

/** A column that reaches 0 has no plain logarithm, so 1 is added, and signs are kept. */
function onLogScale(series: NumberSeries): NumberSeries {
  const shift = series.values.some((value) => value <= 0) ? 1 : 0;
  const values = series.values.map(
    (value) => Math.sign(value) * Math.log10(shift + Math.abs(value)),
  );
  return { ...series, name: `log10(${shift ? "1 + " : ""}${series.name})`, values };
}

/** Uses the columns themselves where two axes can hold them, and else principal components. */
export function layOut(
  series: readonly Series[],
  clusters: readonly number[],
  weighing: Weighing,
): Projection {
  const number = series.find((one) => one.kind === "number");
  if (number && series.length <= 2) {
    const x = asItIs(number);
    const other = series.find((one) => one !== number);
    if (!other) return inBands(x, "cluster", clusters.map(String));
    if (other.kind === "number") return { x, y: asItIs(other) };
    if (other.kind === "category" && tally(other.values).length <= MOST_BANDS) {
      const names = other.values.map((value) => value ?? "(missing)");
      return inBands(x, other.name, names);
    }
  }
  return onComponents(series, clusters.length, weighing);
}

function asItIs({ name, values }: NumberSeries): Coordinate {
  const { mean } = moments(values);
  return { title: name, values: [...values].map((value) => (Number.isNaN(value) ? mean : value)) };
}

function inBands(x: Coordinate, title: string, names: readonly string[]): Projection {
  const bands = [...new Set(names)].sort(new Intl.Collator("en", { numeric: true }).compare);
  const places = names.map((name) => bands.indexOf(name));
  return {
    x,
    y: { title, bands, values: jittered(places, BAND_JITTER, new Random(0)) },
    note: "Rows are spread at random within each band.",
  };
}

function onComponents(series: readonly Series[], rows: number, weighing: Weighing): Projection {
  const components = principalComponents(toDimensions(series, weighing), rows);
  const onlyCategories = series.every(({ kind }) => kind === "category");
  const jitter = onlyCategories ? PLANE_JITTER * spanOf([...components[0].scores]) : 0;
  const random = new Random(0);
  const [x, y] = components.map(({ scores, share }, index) => ({
    title: `component ${index + 1} (${formatShare(share)} of variance)`,
    values: jittered([...scores], jitter, random),
  }));
  const columns = series.length === 1 ? "one column" : `${formatCount(series.length)} columns`;
  const note =
    `The axes are the principal components of ${columns}, so clusters that overlap here may be ` +
    `apart in other directions.${onlyCategories ? " Equal rows are spread a little." : ""}`;
  return { x, y, note };
}

function jittered(values: readonly number[], width: number, random: Random): number[] {
  return values.map((value) => value + width * (random.uniform() - 0.5));
}
