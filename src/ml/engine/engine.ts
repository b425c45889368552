import type { Column, DataFrame } from "../../dataframe/index.js";
import type { CanopyCover } from "../numeric/canopy-cover.js";
import type { StopRule } from "../numeric/lloyd.js";
import type { Points, Sample, WeightedPoints } from "../numeric/points.js";
import type { Profile } from "../numeric/profile.js";
import type { Space } from "../numeric/space.js";
import type { Totals } from "../numeric/totals.js";
import type { Run } from "../run/run.js";
import type { LandmarkLabels, Nodes } from "./graph-types.js";
import type { LargeRows, SparseEngine } from "./large-types.js";
import type { ShardedGraph, ShardPlan } from "./shard-types.js";
import type { SpreadRows } from "./spread-rows.js";

/** The inner loops of fitting and labelling, which `kernel/` and `sql/` each run on Spark. */
export interface Engine {
  readonly name: "kernel" | "sql";

  /** Only the kernel takes sparse rows. */
  readonly sparse?: SparseEngine;

  /** Where an engine has a limit on centres, throws an `InputError` for more than it takes. */
  checkCentres?(size: Pick<Points, "count" | "width">): void;

  /** Caches the rows until the run ends, with duplicates as one weighted row, and profiles them. */
  pack(rows: SpreadRows, run: Run): Promise<PackedRows>;

  /**
   * Maps `values`, an array of raw doubles, to a struct of the nearest centre's index, `cluster`,
   * and the `cost` to it. The lowest index wins a tie. Missing values are filled, and null gives
   * null.
   */
  nearest(values: Column, space: Space, centres: Points): Promise<Column>;

  /** The same by the nearest landmark, as a new column `output` of the frame. */
  nearestLandmark(
    frame: DataFrame,
    values: Column,
    output: string,
    labels: LandmarkLabels,
  ): Promise<DataFrame>;

  /** The most nodes of this width that a graph takes by default, and at all. */
  nodeLimits(width: number): { readonly usual: number; readonly most: number };
}

/**
 * Cached rows. Each method counts its passes over them on the run, and returns a bounded result.
 */
export interface PackedRows {
  readonly engine: Engine;
  readonly profile: Profile;

  /**
   * Poisson sampling: draws each scaled row independently, with the chance that `rates` gives it.
   */
  sample(space: Space, rates: SampleRates): Promise<Sample>;

  /** Assigns each row to its nearest centre, adds the clusters up, and keeps the costliest rows. */
  assign(space: Space, centres: Points, farthest: number): Promise<Totals>;

  /**
   * Runs Lloyd's iteration inside each block from `start`, with means and modes, and gives each
   * block's final totals. Past `MAX_CHUNK_RESULTS` blocks, those of consecutive blocks are added
   * up.
   */
  fitChunks(space: Space, start: Points, limits: StopRule): Promise<Totals[]>;

  /**
   * Walks each block: a row that costs more than `radius` from every canopy so far starts one, and
   * any other adds its copies to the first canopy within it. The same walk over the blocks'
   * canopies then merges them. A walk starts at most `limit` canopies.
   */
  canopies(space: Space, radius: number, limit: number): Promise<WeightedPoints>;

  /**
   * The same rows, whose `assign` uses the canopies to skip centres. It skips only those that the
   * triangle inequality rules out, so the result is the same. It must be given this same space.
   */
  withCanopies(space: Space, cover: CanopyCover): Promise<PackedRows>;

  /** Draws each distinct row into a graph with the same chance. The seed is below 2^32. */
  drawNodes(space: Space, chance: number, seed: number, leastTasks?: number): Promise<Nodes>;

  /** Builds a graph of every distinct row, which stays on Spark. Only the kernel can. */
  shardRows?(space: Space, plan: ShardPlan): Promise<ShardedGraph>;

  /** The same rows, for a fit with many centres. Only the kernel has one. */
  large?(space: Space): LargeRows;

  /** Adds the rows up by their nearest landmark's cluster, with their costs to its centre. */
  assignToLandmarks(labels: LandmarkLabels): Promise<Totals>;
}

export const MAX_CHUNK_RESULTS = 128;

/**
 * A distinct row's chance is `perRow + weight * (perWeight + perCost * cost)`, at most 1, where
 * the cost is to the nearest of `centres`.
 */
export interface SampleRates {
  readonly perRow: number;
  readonly perWeight: number;
  readonly perCost: number;
  readonly centres: Points;
  /** A whole number below 2^32. */
  readonly seed: number;
}
