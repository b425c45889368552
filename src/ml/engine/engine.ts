import type { Column, DataFrame } from "../../dataframe/index.js";
import type { Run } from "../fit/run.js";
import type { Points, Sample, WeightedPoints } from "../numeric/points.js";
import type { Space } from "../numeric/space.js";
import type { Totals } from "../numeric/totals.js";
import type { SpreadRows } from "./spread-rows.js";

/** The inner loops of every method, as plans. An engine belongs to one Spark session. */
export interface Engine {
  readonly name: "kernel" | "sql";

  /** Where an engine has a limit on centres, throws an `InputError` for more than it takes. */
  checkCentres?(size: Pick<Points, "count" | "width">): void;

  /** Caches the rows until the run ends, with identical ones folded together, and profiles them. */
  pack(rows: SpreadRows, run: Run): Promise<PackedRows>;

  /**
   * For a raw row, an array of doubles: a struct of its nearest centre's index, `cluster`, and the
   * `cost` to it. The lowest index wins a tie. Missing values are filled, and null gives null.
   */
  nearest(values: Column, space: Space, centres: Points): Promise<Column>;
}

/** Each method is one pass over the rows, counted on the run, and returns a bounded result. */
export interface PackedRows {
  readonly engine: Engine;
  readonly profile: Profile;
  /** The cached rows, in the engine's own form, for operations that a method adds to it. */
  readonly frame: DataFrame;

  /** Draws scaled rows, each by itself with the chance that `rates` gives it. */
  sample(space: Space, rates: SampleRates): Promise<Sample>;

  /** Assigns each row to its nearest centre, adds the clusters up, and keeps the costliest rows. */
  assign(space: Space, centres: Points, farthest: number): Promise<Totals>;

  /**
   * Runs Lloyd's iteration inside each block from `start`, with means and modes, and gives each
   * block's final totals. Past `MAX_CHUNK_RESULTS` blocks, runs of neighbours are added together.
   */
  fitChunks(space: Space, start: Points, limits: ChunkLimits): Promise<Totals[]>;

  /**
   * Walks each block: a row that costs more than `radius` from every canopy so far starts one, and
   * any other adds its copies to the first canopy within it. The same walk over the blocks'
   * canopies then merges them. A walk starts at most `limit` canopies.
   */
  canopies(space: Space, radius: number, limit: number): Promise<WeightedPoints>;

  /**
   * The same rows, each a member of every canopy that costs at most `radius`. Their `assign`
   * compares a row with the centres that share a canopy with it, and with any other that the
   * triangle inequality cannot rule out, so that it stays exact. It must be given this same space.
   */
  withCanopies(space: Space, canopies: Points, radius: number): Promise<PackedRows>;
}

export const MAX_CHUNK_RESULTS = 128;

/** Raw statistics. Those by column leave out skipped rows and missing values. */
export interface Profile {
  /** Rows that were kept, with all their copies. */
  readonly rows: number;
  readonly distinctRows: number;
  readonly skippedRows: number;
  /** Rows whose weight is missing or negative. They are left out of everything else. */
  readonly badWeights: number;
  readonly weight: number;
  /** Blocks that the rows were spread over, empty ones too. */
  readonly blocks: number;
  /** Missing values in each column, those of skipped rows too. */
  readonly missing: readonly number[];
  readonly means: readonly number[];
  /** Weighted squared deviations over `weight`: the variance once missing values are the mean. */
  readonly variances: readonly number[];
  readonly minima: readonly number[];
  readonly maxima: readonly number[];
}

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

export interface ChunkLimits {
  readonly maxIterations: number;
  /** A chunk has converged once no mode changes and the summed squared movement is at most this. */
  readonly movement: number;
  /** If above 0, it has converged too once an iteration lowers its cost by less than this share. */
  readonly gain?: number;
}
