import type { Column, DataFrame } from "../../dataframe/index.js";
import type { Engine } from "../engine/engine.js";
import type { Metric } from "../numeric/metric.js";
import type { Match, Matches } from "../numeric/nearest.js";
import type { Points } from "../numeric/points.js";
import type { Json } from "./summary.js";

/** The part of a model that differs by method: how a row finds its cluster. */
export interface Labeller {
  /** Turns the costs of matches into distances. */
  readonly metric: Metric;

  /** Scaled. A labeller knows a cluster by its position here, and the summary has its id. */
  readonly centres: Points;

  /** The same clusters in another order, which lists their present positions. */
  reordered(order: readonly number[]): Labeller;

  /** Labels one row, which is filled and scaled. */
  matchRow(row: Float64Array): Match;

  /** The same for many rows, which may be faster. */
  matchRows(rows: Points, into: Matches): void;

  /**
   * Adds the column `output`, a struct of `cluster` and `cost`, and keeps every row and column.
   * `values` is a raw row, or null for one that is skipped, which gives null.
   */
  plan(engine: Engine, frame: DataFrame, values: Column, output: string): Promise<DataFrame>;

  /** What a saved model holds as its `state`. */
  toJSON(): Json;
}
