import type { Column, DataFrame } from "../../../dataframe/index.js";
import type { Points } from "../../numeric/points.js";
import type { Space } from "../../numeric/space.js";
import type { Totals } from "../../numeric/totals.js";
import type { Prepared } from "../../fit/prepare.js";
import type { FloatRows } from "./float-rows.js";

/** What spectral clustering asks of an engine. */
export interface GraphEngine {
  /** The most nodes of this width that it takes by default, and at all. */
  nodeLimits(width: number): { readonly usual: number; readonly most: number };

  /** One pass that draws each distinct row with the same chance. The seed is below 2^32. */
  drawNodes(data: Prepared, chance: number, seed: number): Promise<Nodes>;

  /** One pass that adds the rows up by cluster, with their costs to the clusters' centres. */
  addUp(data: Prepared, labelling: Labelling): Promise<Totals>;

  /** What `Labeller.plan` does, by the nearest landmark. */
  label(frame: DataFrame, values: Column, output: string, labelling: Labelling): Promise<DataFrame>;
}

/** The rows of a graph, scaled, in an order that depends on them and the seed alone. */
export interface Nodes {
  readonly rows: FloatRows;
  /** How often each occurs in the data. */
  readonly copies: Float64Array;

  /** Each node's nearest others, of which there must be that many. The lower node wins a tie. */
  neighbourLists(length: number): Promise<NeighbourLists>;

  /** The same, left on the cluster, as rows of `source`, `target`, `cost` and `rank` from 0. */
  neighbourTable(length: number): Promise<DataFrame>;
}

/** `length` neighbours for each of `count` nodes, nearest first, with their squared distances. */
export interface NeighbourLists {
  readonly count: number;
  readonly length: number;
  readonly nodes: Int32Array;
  readonly costs: Float32Array;
}

/** A row is in the cluster of its nearest landmark. The lowest landmark wins a tie. */
export interface Labelling {
  readonly space: Space;
  readonly centres: Points;
  readonly landmarks: {
    /** In rising order of their dot product with the axis, which has at most unit length. */
    readonly rows: FloatRows;
    readonly axis: Float64Array;
    readonly labels: Int32Array;
  };
}
