import { sum } from "../numeric/arrays.js";
import { costFunction, costToDistance, costToLength, type Metric } from "../numeric/metric.js";
import type { Sample } from "../numeric/points.js";
import { thin } from "../numeric/sample.js";
import { dot } from "../numeric/vectors.js";

const MOST_ROWS = 3000;
const LEAST_ROWS = 500;
const MOST_TERMS = 5e7;

/** The most rows of this width that a score is computed from. */
export function scoredRows(width: number, mostRows: number = MOST_ROWS): number {
  return Math.min(mostRows, Math.max(LEAST_ROWS, Math.sqrt(MOST_TERMS / width)));
}

/** The silhouette of each row that was scored, and its weight. */
export interface RowSilhouettes {
  readonly scores: Float64Array;
  readonly weights: Float64Array;
  readonly mean: number;
}

/**
 * Scores labellings of one shuffled sample by their weighted mean silhouette. Every pair of rows is
 * compared, so past `mostRows` (fewer for wide rows) the score is estimated from that many.
 */
export class Silhouettes {
  private readonly rows: readonly number[];
  private readonly sample: Sample;
  /** From each row to each earlier one. */
  private readonly distances: Float64Array;

  constructor(whole: Sample, metric: Metric, mostRows: number = MOST_ROWS) {
    const scored = scoredRows(whole.points.width, mostRows);
    ({ rows: this.rows, sample: this.sample } = thin(whole, scored));
    const { values, width, count } = this.sample.points;
    const between = costFunction(metric);
    // The distance that users see between mixed rows is a squared one, which would inflate the
    // score.
    const toDistance = metric.mismatchCosts.length > 0 ? costToLength : costToDistance;
    this.distances = new Float64Array((count * (count - 1)) / 2);
    for (let row = 0, pair = 0; row < count; row++) {
      for (let other = 0; other < row; other++) {
        const cost = between(values, row * width, values, other * width);
        this.distances[pair++] = toDistance(metric, cost);
      }
    }
  }

  /** Takes a label for each row of the whole sample. Null for fewer than two clusters. */
  score(allLabels: Int32Array): number | null {
    return this.ofEachRow(allLabels)?.mean ?? null;
  }

  ofEachRow(allLabels: Int32Array): RowSilhouettes | undefined {
    const { weights, copies } = this.sample;
    const labels = Int32Array.from(this.rows, (row) => allLabels[row]);
    const k = labels.reduce((most, label) => Math.max(most, label), 0) + 1;
    const clusterWeights = new Float64Array(k);
    labels.forEach((label, row) => (clusterWeights[label] += weights[row]));
    if (clusterWeights.filter((weight) => weight > 0).length < 2) return undefined;

    const sums = this.distanceSums(labels, k);
    const scores = new Float64Array(labels.length);
    labels.forEach((own, row) => {
      // A row is compared with its other copies, but not with itself. One that is alone scores 0.
      const othersWeight = clusterWeights[own] - weights[row] / copies[row];
      if (othersWeight <= 0) return;
      const within = sums[own * labels.length + row] / othersWeight;
      let nearest = Infinity;
      for (let cluster = 0; cluster < k; cluster++) {
        const mean = sums[cluster * labels.length + row] / clusterWeights[cluster];
        if (cluster !== own && mean < nearest) nearest = mean;
      }
      scores[row] = (nearest - within) / (Math.max(within, nearest) || 1);
    });
    return { scores, weights, mean: dot(scores, weights) / sum(weights) };
  }

  /** For each cluster and row, the weighted sum of the row's distances to the cluster's rows. */
  private distanceSums(labels: Int32Array, k: number): Float64Array {
    const { distances } = this;
    const { weights } = this.sample;
    const count = labels.length;
    const sums = new Float64Array(k * count);
    const toEarlier = new Float64Array(k);
    for (let row = 0, pair = 0; row < count; row++) {
      const first = labels[row] * count;
      const weight = weights[row];
      for (let other = 0; other < row; other++) {
        const distance = distances[pair++];
        toEarlier[labels[other]] += weights[other] * distance;
        sums[first + other] += weight * distance;
      }
      for (let cluster = 0; cluster < k; cluster++)
        sums[cluster * count + row] = toEarlier[cluster];
      toEarlier.fill(0);
    }
    return sums;
  }
}
