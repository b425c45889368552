import type { FloatRows } from "../numeric/float-rows.js";
import type { Graph } from "../numeric/graph.js";
import type { NeighbourLists } from "../numeric/neighbours.js";
import type { Points } from "../numeric/points.js";
import type { GraphRule } from "../numeric/similarity.js";
import type { Space } from "../numeric/space.js";

/** The rows of a graph, scaled, in an order that depends on them and the seed alone. */
export interface Nodes {
  readonly rows: FloatRows;
  /** How often each occurs in the data. */
  readonly copies: Float64Array;

  /** Each node's nearest others, of which there must be that many. The lower node wins a tie. */
  neighbourLists(length: number): Promise<NeighbourLists>;

  /** The same, cached on Spark. The result builds graphs of them whose edges stay there. */
  cacheNeighbours(length: number): Promise<(rule: GraphRule) => Promise<Graph>>;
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
