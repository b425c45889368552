import type { Graph } from "../../numeric/graph.js";
import type { Subspace } from "./subspace.js";

/** A way to bring a subspace's lowest pairs near to the Laplacian's. A later call carries on. */
export interface Solver {
  readonly tolerance: number;

  /** The vectors to iterate on, for this many that are wanted. Both counts include the `known`. */
  blockSize(wanted: number, known: number, graph: Graph): number;

  /** Far enough to compare the eigenvalues of one graph with another's. */
  estimate(subspace: Subspace, wanted: number): Promise<void>;

  /** To the tolerance. Resolves to false if the limit on products came first. */
  solve(subspace: Subspace, wanted: number): Promise<boolean>;
}

export interface SolverLimits {
  readonly tolerance?: number;
  /** Products with one graph. */
  readonly maxIterations: number;
}
