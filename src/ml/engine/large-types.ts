import type { Points } from "../numeric/points.js";

/** The operations of a fit with many centres, on scaled rows. Centres travel as floats. */
export interface LargeRows {
  /** Assigns each row to a centre, and adds the clusters up. */
  addUp(centres: Points, skipping: Skipping, withMeans: boolean): Promise<ClusterSums>;

  /** Caches a share of the distinct rows, picked by their values and the seed alone. */
  sample(chance: number, seed: number): Promise<LargeRows>;

  /** Clusters each coarse centre's rows by themselves. A cell that drew no row has no tree. */
  fitCells(coarse: Points, plan: CellPlan): Promise<CellTree[]>;

  /** The cost from each of these centres to the nearest other one. */
  gaps(centres: Points, clusters: readonly number[]): Promise<Float64Array>;
}

/**
 * A search bounds each cost by the points' heads, their parts along a few axes, and the lengths of
 * their tails. It measures only the centres whose bound could win.
 */
export interface Skipping {
  /** The share of the centres' spread that the heads hold. */
  readonly headShare: number;
  /** The greatest cosine that two tails are taken to have. */
  readonly tailCosine: number;
}

/** Finds every row's nearest centre. */
export const EXACT: Skipping = { headShare: 0.9, tailCosine: 1 };

/** By cluster. None of it depends on how the rows are split or ordered, but for `measured`. */
export interface ClusterSums {
  readonly distinct: Float64Array;
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  readonly costs: Float64Array;
  /** Zeros for a cluster with no weight. */
  readonly means: Points;
  /** Costs that the bounds left to be measured. A search that is not exact always leaves the same. */
  readonly measured: number;
}

export interface CellPlan {
  /** For each cell, a distinct row's chance to be drawn, and the most centres to find. */
  readonly chances: readonly number[];
  readonly leaves: readonly number[];
  readonly iterations: number;
  readonly seed: number;
}

/** A cell's centres, and Ward's merges of them: `from[m]` goes into `into[m]` at `costs[m]`. */
export interface CellTree {
  readonly cell: number;
  readonly centres: Float32Array;
  readonly weights: Float64Array;
  readonly from: Int32Array;
  readonly into: Int32Array;
  readonly costs: Float64Array;
}
