import { range, sum } from "../../numeric/arrays.js";
import type { Sample } from "../../numeric/points.js";
import type { Profile } from "../../numeric/profile.js";
import { Random } from "../../numeric/random.js";
import { shuffleSample } from "../../numeric/sample.js";
import { COLUMN_SAMPLE } from "../constants.js";

/** Raw rows drawn evenly and in random order, column by column. NaN is a missing value. */
export type ColumnSample = readonly Float64Array[];

export function columnSampleSize(rows: number, width: number): number {
  const affordable = Math.max(COLUMN_SAMPLE.leastRows, COLUMN_SAMPLE.mostValues / width);
  return Math.floor(Math.min(rows, COLUMN_SAMPLE.rows, affordable));
}

/**
 * Systematic resampling: takes rows at even steps of their summed weight, so that all weigh alike.
 */
export function evenSample(drawn: Sample, { rows }: Profile): ColumnSample {
  const random = new Random(0);
  const { points, weights } = shuffleSample(drawn, random);
  const size = columnSampleSize(rows, points.width);
  const step = sum(weights) / size;
  const taken: number[] = [];
  for (let row = 0, passed = 0; row < points.count; row++) {
    passed += weights[row];
    while (taken.length < size && (taken.length + 0.5) * step < passed) taken.push(row);
  }
  random.shuffle(taken);
  return range(points.width).map((column) => {
    const values = new Float64Array(taken.length);
    for (let at = 0; at < taken.length; at++) {
      values[at] = points.values[taken[at] * points.width + column];
    }
    return values;
  });
}
