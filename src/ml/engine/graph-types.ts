import type { FloatRows } from "../numeric/float-rows.js";
import type { NeighbourLists } from "../numeric/neighbours.js";
import type { Points } from "../numeric/points.js";
import type { Space } from "../numeric/space.js";
import type { ShardedGraph, ShardPlan } from "./shard-types.js";

/** Distinct rows, scaled. */
export interface NodeRows {
  readonly rows: FloatRows;
  /** How often each occurs in the data. */
  readonly copies: Float64Array;
}

/** The rows of a graph, in an order that depends on them and the seed alone. */
export interface Nodes extends NodeRows {
  /** A new set, with these rows appended as nodes. */
  adding(rows: FloatRows, copies: Float64Array): Nodes;

  /** Each node's `length` nearest neighbours, which must exist. The lower node wins a tie. */
  neighbourLists(length: number): Promise<NeighbourLists>;

  /** Builds the graph on Spark, for a solver there. Only the kernel can. */
  shard?(plan: ShardPlan): Promise<ShardedGraph>;
}

/** A row is in the cluster of its nearest landmark. The lowest landmark wins a tie. */
export interface LandmarkLabels {
  readonly space: Space;
  readonly centres: Points;
  readonly landmarks: {
    /** In rising order of their dot product with the axis, which has at most unit length. */
    readonly rows: FloatRows;
    readonly axis: Float64Array;
    readonly labels: Int32Array;
  };
}
