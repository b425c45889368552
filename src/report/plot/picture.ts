import { spanOf } from "../../display/charts/axis.js";
import type { Chart } from "../../display/charts/frame.js";
import { scatterChart, type Coordinate } from "../../display/charts/scatter.js";
import { formatCount, formatNumber, formatShare } from "../../display/numbers.js";
import { Random } from "../../ml/numeric/random.js";
import { compress } from "../../ml/numeric/space.js";
import { moments, tally, type NumberSeries, type Series } from "../series.js";
import type { FittedSpace } from "../types.js";
import { placesIn, toDimensions } from "./dimensions.js";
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

/** A scatter plot of rows with any number and kind of columns, in the space that was fitted. */
export function pictureOf(
  series: readonly Series[],
  clusters: readonly number[],
  fitted: FittedSpace | undefined,
): Chart & Pick<Projection, "note"> {
  const { x, y, note } = layOut(series, clusters, fitted);
  return { ...scatterChart(x, y, clusters), note };
}

/** Uses the columns themselves where two axes can hold them, and else principal components. */
export function layOut(
  series: readonly Series[],
  clusters: readonly number[],
  fitted: FittedSpace | undefined,
): Projection {
  const number = series.find((one) => one.kind === "number");
  if (number && series.length <= 2) {
    const x = asAxis(number, fitted);
    const other = series.find((one) => one !== number);
    if (!other) return inBands(x, "cluster", clusters.map(String));
    if (other.kind === "number") return { x, y: asAxis(other, fitted) };
    if (other.kind === "category" && tally(other.values).length <= MOST_BANDS) {
      const names = other.values.map((value) => value ?? "(missing)");
      return inBands(x, other.name, names);
    }
  }
  return onComponents(series, clusters.length, fitted);
}

/** The values as they are, or on the fit's log scale. A missing one is drawn at the mean. */
function asAxis(series: NumberSeries, fitted: FittedSpace | undefined): Coordinate {
  const place = placesIn(fitted)(series)?.place;
  const knee = place === undefined ? 0 : (fitted?.space.scaling.knees?.[place] ?? 0);
  const { mean } = moments(series.values);
  const values = [...series.values].map((value) => (Number.isNaN(value) ? mean : value));
  if (knee === 0) return { title: series.name, values };
  const shift = formatNumber(Number(knee.toPrecision(3)));
  return values.some((value) => value < 0)
    ? {
        title: `±ln(1 + |${series.name}| / ${shift})`,
        values: values.map((it) => compress(it, knee)),
      }
    : {
        title: `log10(${shift} + ${series.name})`,
        values: values.map((it) => Math.log10(knee + it)),
      };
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

function onComponents(
  series: readonly Series[],
  rows: number,
  fitted: FittedSpace | undefined,
): Projection {
  const components = principalComponents(toDimensions(series, fitted), rows);
  const onlyCategories = series.every(({ kind }) => kind === "category");
  const jitter = onlyCategories ? PLANE_JITTER * spanOf([...components[0].scores]) : 0;
  const random = new Random(0);
  const [x, y] = components.map(({ scores, share }, index) => ({
    title: `component ${index + 1} (${formatShare(share)} of variance)`,
    values: jittered([...scores], jitter, random),
  }));
  const columns = series.length === 1 ? "one column" : `${formatCount(series.length)} columns`;
  const note =
    `The axes are the principal components of ${columns}${fitted ? ", scaled as in the fit" : ""}, so clusters that overlap here may be ` +
    `apart in other directions.${onlyCategories ? " Equal rows are spread a little." : ""}`;
  return { x, y, note };
}

function jittered(values: readonly number[], width: number, random: Random): number[] {
  return values.map((value) => value + width * (random.uniform() - 0.5));
}
