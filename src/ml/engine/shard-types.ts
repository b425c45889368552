import type { FloatRows } from "../numeric/float-rows.js";
import type { Step } from "../numeric/graph.js";
import type { Points } from "../numeric/points.js";
import type { GraphRule } from "../numeric/similarity.js";

/** How to build a graph on Spark. The graph depends on all of this but `tasks`. */
export interface ShardPlan {
  readonly rule: GraphRule;
  /** A shard is a region of space, with about as many rows as any other. */
  readonly shards: number;
  readonly tasks: number;
  /**
   * Limits of the approximate search. A row is compared with `leaves` leaves of 64 rows in its own
   * shard, and with `leavesAway` in each of the `visits` nearest others. Left out, it is exact.
   */
  readonly effort?: Readonly<Record<"leaves" | "leavesAway" | "visits", number>>;
  /** About how many connected groups the nodes are merged into, for the coarse graph. */
  readonly groups: number;
  /** About how many nodes the client gets. Every group has one at least. */
  readonly landmarks: number;
  /** A whole number below 2^32. */
  readonly seed: number;
}

/** A graph that stays on Spark, with its vectors. The client sees only groups and landmarks. */
export interface ShardedGraph {
  /** The rule that it was built by, with a global sigma filled in. */
  readonly rule: GraphRule;
  readonly nodeCount: number;
  readonly edgeCount: number;
  /** Of the true neighbours of a sample of nodes, the share that was found. */
  readonly recall: number;
  readonly groups: Groups;
  /** Connected components that are in no group, since their shards had too many. */
  readonly islands: number;
  readonly landmarks: GroupedLandmarks;

  /**
   * Applies a polynomial filter to the columns of `start`, with D^-1 W in place of the steps' S.
   * `start` has a row for each group, or for each landmark if every node is one.
   */
  filter(start: Points, steps: readonly Step[]): Promise<Moments>;
}

export interface Groups {
  readonly sizes: Float64Array;
  /** The summed degrees of each group's nodes. */
  readonly volumes: Float64Array;
  /**
   * The coarse edges: summed weights between groups, each pair once. The lightest may be missing.
   */
  readonly ties: {
    readonly sources: Int32Array;
    readonly targets: Int32Array;
    readonly weights: Float64Array;
  };
}

export interface GroupedLandmarks {
  readonly rows: FloatRows;
  readonly copies: Float64Array;
  readonly groups: Int32Array;
}

/** What the client learns of vectors U, with L = I - D^-1 W. Each has a column for every vector. */
export interface Moments {
  /** U'DU */
  readonly overlaps: Points;
  /** U'DLU */
  readonly energies: Points;
  /** (LU)'DLU */
  readonly squares: Points;
  /** The rows of DU, added up by group. */
  readonly groupSums: Points;
  /** The rows of U at the landmarks. */
  readonly landmarks: Points;
}
