import { clearances, growTree, type CentreTree } from "./centre-tree.js";
import type { Metric } from "./metric.js";
import type { Points } from "./points.js";

/** The canopies that prune a pass. Their tree is slow to grow, so it is grown once, on demand. */
export class CanopyCover {
  #clearances: Float64Array | undefined;
  #tree: CentreTree | undefined;

  constructor(
    readonly points: Points,
    /** The cost within which a row belongs to a canopy. */
    readonly radius: number,
    readonly metric: Metric,
  ) {}

  get clearances(): Float64Array {
    return (this.#clearances ??= clearances(this.points, this.metric));
  }

  get tree(): CentreTree {
    return (this.#tree ??= growTree(this.points, this.metric, this.clearances));
  }
}
