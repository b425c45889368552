import { range, sum } from "../../numeric/arrays.js";
import type { Points, Sample, WeightedPoints } from "../../numeric/points.js";
import { EVEN_DRAW } from "../constants.js";
import type { SearchSample } from "../search-sample.js";
import { jittered } from "./jitter.js";

/** A sample stratified by cluster. Their weight is equal within each cluster. */
export interface EvenDraw extends WeightedPoints {
  /** Each cluster's rows in this draw. */
  readonly members: readonly Int32Array[];
  readonly clusterWeights: readonly number[];
}

/** How many rows of each of k clusters are worth drawing. */
export function rowsOfEach(k: number, width: number): number {
  const { rows, mostValues, ofEach } = EVEN_DRAW;
  const share = Math.floor(Math.min(rows, mostValues / width) / k);
  return Math.max(ofEach.least, Math.min(ofEach.most, share));
}

/**
 * Draws up to `most` rows of each cluster of a shuffled sample, by weight. A small cluster is then
 * known as well as a large one, and a row that the data repeats is repeated here.
 */
export function drawEvenly(
  sample: Sample,
  members: readonly Int32Array[],
  most: number = rowsOfEach(members.length, sample.points.width),
): EvenDraw {
  const totalOf = (values: Float64Array, rows: Int32Array): number =>
    rows.reduce((total, row) => total + values[row], 0);
  const clusterWeights = members.map((rows) => totalOf(sample.weights, rows));
  const drawn: number[] = [];
  const weights: number[] = [];
  const drawnMembers = members.map((rows, cluster) => {
    const step = clusterWeights[cluster] / Math.min(most, totalOf(sample.copies, rows));
    const first = drawn.length;
    let ahead = step / 2;
    for (const row of rows) {
      for (ahead -= sample.weights[row]; ahead < 0; ahead += step) {
        drawn.push(row);
        weights.push(step);
      }
    }
    return new Int32Array(drawn.length - first).map((_, offset) => first + offset);
  });
  const points = sample.points.pick(drawn);
  return { points, weights: Float64Array.from(weights), members: drawnMembers, clusterWeights };
}

/** Up to `most` rows in the data's own proportions, with their rounding undone. */
export function drawInProportion(
  { rows, metric, random }: Pick<SearchSample, "rows" | "metric" | "random">,
  most: number,
): Points {
  const { weights, copies } = rows;
  // Any more would repeat a row that only stands for many, and the repeats would pass for a clump.
  const heaviest = weights.reduce((top, weight, row) => Math.max(top, weight / copies[row]), 0);
  const count = Math.round(Math.min(most, sum(weights) / heaviest));
  const { points } = drawEvenly(rows, [Int32Array.from(range(weights.length))], count);
  return jittered(points, metric.numbers, random);
}

/** The mean of a value that each cluster has, by the clusters' weights. */
export function meanOverRows({ clusterWeights }: EvenDraw, values: readonly number[]): number {
  const weighted = sum(values.map((value, cluster) => value * clusterWeights[cluster]));
  return Math.min(1, weighted / sum(clusterWeights));
}
