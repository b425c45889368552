import type { Column, DataFrame } from "../../dataframe/index.js";
import type { Points } from "../numeric/points.js";
import type { SparseVector } from "../numeric/sparse.js";
import type { Run } from "../run/run.js";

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

/** How raw vectors become the rows that are compared. If it `fills`, a missing value is 0. */
export interface SparseReading {
  readonly length: number;
  readonly unitLength: boolean;
  readonly fills: boolean;
}

/** Sparse rows, cached where they were read. */
export interface SparseRows {
  readonly survey: SparseSurvey;

  /** Assigns each row to a centre, and adds the clusters up. One that got no row is left out. */
  addUp(pass: SparsePass): Promise<SparseCluster[]>;
}

export interface SparseSurvey {
  readonly rows: number;
  readonly skippedRows: number;
  readonly badWeights: number;
  /** The greatest weight and squared length of a row. */
  readonly weight: number;
  readonly squares: number;
  /** A length that a vector wrongly has, or -1. */
  readonly otherLength: number;
}

export interface SparsePass {
  /** A centre that is absent gets no row. If all are, a hash deals the rows out. */
  readonly centres: readonly (SparseVector | undefined)[];
  /** For each cluster, the one that gets half of its rows: itself, unless it is to be split. */
  readonly twins: readonly number[];
  readonly seed: number;
  /** A mean keeps its largest `mostSlots` of the slots that `leastRows` of its rows have. */
  readonly leastRows: number;
  readonly mostSlots: number;
}

export interface SparseCluster {
  readonly id: number;
  readonly size: number;
  readonly weight: number;
  readonly cost: number;
  readonly mean: SparseVector;
}

/** Engines that take MLlib's vectors as they are have these. */
export interface SparseEngine {
  pack(
    frame: DataFrame,
    row: { vector: Column; weight: Column },
    reading: SparseReading,
    run: Run,
  ): Promise<SparseRows>;

  /** As `Engine.nearest`, but that a row it cannot label gets one of the `UNLABELLED`. */
  nearest(
    vector: Column,
    reading: SparseReading,
    centres: readonly SparseVector[],
  ): Promise<Column>;
}

/** With the second, the cost is the vector's length. */
export const UNLABELLED = { missing: -1, otherLength: -2 };
