import type { Points, WeightedPoints } from "./points.js";

/** What one assignment of rows to k centres adds up to. Totals of disjoint rows can be added. */
export interface Totals {
  /** Rows of each cluster, with all their copies. */
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  /** Each cluster's sum of weight times cost. */
  readonly costs: Float64Array;
  /** Each cluster's weighted sum of every numeric column: k rows of `metric.numbers`. */
  readonly sums: Float64Array;
  readonly tally: Tally;
  /** The rows that cost most, costliest first. */
  readonly farthest: FarRows;
  /** Distances that were computed. */
  readonly distances: number;
}

/**
 * Weights by cluster, column and bin, sorted by `tallyKey`. A categorical column's bin is its
 * code. Numeric columns are tallied only when the update is `minimiser`, by `offsetBin`.
 */
export interface Tally {
  readonly keys: Float64Array;
  readonly weights: Float64Array;
  /** The weighted sum of the values in the bin. */
  readonly sums: Float64Array;
}

export interface FarRows extends WeightedPoints {
  readonly points: Points;
  readonly costs: Float64Array;
}

/** More than any category code or offset bin. */
export const BINS = 2 ** 21;

export function tallyKey(cluster: number, column: number, width: number, bin: number): number {
  return (cluster * width + column) * BINS + bin;
}

/**
 * The bin of a value that lies `offset` from its centre. There are eight to each power of two, so
 * bins are finest near the centre, and a median taken from them becomes exact as the centre
 * settles. In a double's bits, the step is the exponent and the first three digits.
 */
export function offsetBin(offset: number): number {
  const step = Number(new BigUint64Array(Float64Array.of(Math.abs(offset)).buffer)[0] >> 49n);
  return CENTRE_BIN + Math.sign(offset) * step;
}

export const CENTRE_BIN = 2 ** 14;
