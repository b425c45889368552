import { euclidean } from "../../../src/ml/numeric/metric.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { shuffleSample } from "../../../src/ml/numeric/sample.js";
import { searchSample } from "../../../src/ml/search/search-sample.js";
import { normal } from "../../support/normal.js";

export const random = new Random(4);
export const times = (count, make) => Array.from({ length: count }, make);
export const around = (middles, size, spread = 1) =>
  middles.flatMap((middle) => times(size, () => middle.map((x) => x + spread * normal(random))));

export const THREE = [
  [0, 0],
  [10, 0],
  [0, 10],
];

export function sampleOf(rows, seed = 1) {
  const ones = new Float64Array(rows.length).fill(1);
  return shuffleSample({ points: Points.of(rows), weights: ones, copies: ones }, new Random(seed));
}

/** The search asks nothing of Spark once the sample is drawn. */
export function searchOn(rows, metric = euclidean(rows[0].length)) {
  const drawn = sampleOf(rows);
  const data = { rows: rows.length, distinctRows: drawn.points.count, isWhole: true };
  return searchSample({ rows: drawn, metric, random: new Random(1), data });
}
