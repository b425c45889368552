import type { Metric } from "./metric.js";
import type { WeightedPoints } from "./points.js";

/** Scales to unit length, in place. Zeros stay as they are, which gives false. */
export function normalise(vector: Float64Array): boolean {
  let squares = 0;
  for (let at = 0; at < vector.length; at++) squares += vector[at] * vector[at];
  const norm = Math.sqrt(squares);
  for (let at = 0; norm > 0 && at < vector.length; at++) vector[at] /= norm;
  return norm > 0;
}

/**
 * Under the cosine distance, takes the weight from rows of zeros, so that none becomes a centre.
 * Such a centre has no direction, yet would be nearer to many rows than any real one.
 */
export function withoutZeroRows<Rows extends WeightedPoints>(rows: Rows, metric: Metric): Rows {
  if (metric.update !== "direction") return rows;
  const isZero = (row: number): boolean => rows.points.row(row).every((value) => value === 0);
  return { ...rows, weights: rows.weights.map((weight, row) => (isZero(row) ? 0 : weight)) };
}
