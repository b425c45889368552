import type { NeighbourLists } from "./neighbours.js";
import type { GraphRule } from "./similarity.js";

/**
 * One step of a three-term recurrence in the normalised similarity S = D^-1/2 W D^-1/2. From the
 * latest vector, x, and the one before it, y, it makes `product * S x + latest * x + earlier * y`.
 */
export interface Step {
  readonly product: number;
  readonly latest: number;
  readonly earlier: number;
}

/**
 * A weighted neighbour graph W, wherever its edges are kept. The normalised Laplacian is I - S, so
 * products with S are all that the solvers need. A node of degree zero has a zero row in S.
 */
export interface Graph {
  /** The rule that it was built by, with a global sigma filled in. */
  readonly rule: GraphRule;
  /** Each counted once. */
  readonly edgeCount: number;
  /** A product with this many vectors costs no more than one with fewer. */
  readonly bundleSize: number;
  readonly degrees: Float64Array;
  /** The rows that each node stands for, in a coarse graph. Left out, it is one each. */
  readonly sizes?: Float64Array;
  /** What it was made of, if the client holds that. */
  readonly lists?: NeighbourLists;
  /** For each node, the lowest node that it is connected to. */
  readonly components: Int32Array;

  /** Takes each vector through the steps. Before the first, the earlier vector is zero. */
  apply(vectors: readonly Float64Array[], steps: readonly Step[]): Promise<Float64Array[]>;
}
