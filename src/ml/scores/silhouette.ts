import { costFunction, costToDistance, type Metric } from "../numeric/metric.js";
import type { Sample } from "../numeric/points.js";

const MOST_ROWS = 3000;
const LEAST_ROWS = 500;
const MOST_TERMS = 8e7;

/**
 * The weighted mean silhouette of a shuffled sample. Every pair of rows is compared, so past 3,000
 * rows (fewer for wide ones) it is estimated from the first. Null for fewer than two clusters.
 */
export function silhouette(sample: Sample, labels: Int32Array, metric: Metric): number | null {
  const { values, width } = sample.points;
  const { weights, copies } = sample;
  const affordable = Math.max(LEAST_ROWS, Math.floor(Math.sqrt(MOST_TERMS / width)));
  const count = Math.min(sample.points.count, MOST_ROWS, affordable);
  const k = labels.subarray(0, count).reduce((most, label) => Math.max(most, label), 0) + 1;

  const between = costFunction(metric);
  const clusterWeights = new Float64Array(k);
  const distanceSums = new Float64Array(count * k);
  for (let row = 0; row < count; row++) {
    clusterWeights[labels[row]] += weights[row];
    for (let other = 0; other < row; other++) {
      const distance = costToDistance(metric, between(values, row * width, values, other * width));
      distanceSums[row * k + labels[other]] += weights[other] * distance;
      distanceSums[other * k + labels[row]] += weights[row] * distance;
    }
  }
  if (clusterWeights.filter((weight) => weight > 0).length < 2) return null;

  let total = 0;
  let totalWeight = 0;
  for (let row = 0; row < count; row++) {
    const own = labels[row];
    totalWeight += weights[row];
    // A row is compared with its other copies, but not with itself. One that is alone scores 0.
    const othersWeight = clusterWeights[own] - weights[row] / copies[row];
    if (othersWeight <= 0) continue;
    const within = distanceSums[row * k + own] / othersWeight;
    let nearest = Infinity;
    for (let cluster = 0; cluster < k; cluster++) {
      if (cluster === own || clusterWeights[cluster] === 0) continue;
      nearest = Math.min(nearest, distanceSums[row * k + cluster] / clusterWeights[cluster]);
    }
    total += (weights[row] * (nearest - within)) / (Math.max(within, nearest) || 1);
  }
  return total / totalWeight;
}
