import { sum } from "../numeric/arrays.js";
import { FloatRows } from "../numeric/float-rows.js";
import type { Graph } from "../numeric/graph.js";
import { membersOf } from "../numeric/members.js";
import { nearestNeighbours } from "../numeric/neighbours.js";
import type { Points } from "../numeric/points.js";
import type { SearchSample } from "../search/search-sample.js";
import { embed, unitRowsOf, type Embedding } from "../spectral/embedding.js";
import { neighbourCounts, PRODUCTS } from "../spectral/graph/candidates.js";
import { ClientGraph } from "../spectral/graph/client-graph.js";
import { separationInGraph } from "../spectral/graph/cuts.js";
import { partition } from "../spectral/partition.js";

/** Chance can cut a ring or a long strip at a separation of up to about 0.8. */
const CLEAN_CUT = 0.85;

/** Clusters of a graph's nodes, and their separation in it. */
export interface Cut {
  readonly members: readonly Int32Array[];
  /** The mean over the nodes of their cluster's separation. */
  readonly separation: number;
}

/** SCoS with its defaults, on points that the client holds. */
export class TrialGraph {
  private constructor(
    private readonly sample: SearchSample,
    private readonly rows: FloatRows,
    private readonly embedding: Embedding,
    /** The graph with the most neighbours, which bridges the gaps that chance leaves. */
    private readonly densest: Graph,
  ) {}

  static async of(sample: SearchSample, points: Points, k?: number): Promise<TrialGraph> {
    const { random, assigner } = sample;
    const counts = neighbourCounts(points.count, { k });
    const lists = nearestNeighbours(points, counts[0]);
    const rule = { bandwidth: "local", symmetry: "or", threshold: 0 } as const;
    const build = (neighbours: number): Graph =>
      new ClientGraph(lists, { ...rule, neighbours }, assigner.signal);
    const densest = build(counts[0]);
    const graphs = counts.map(
      (count, at) => () => Promise.resolve(at === 0 ? densest : build(count)),
    );
    const settings = { method: "scos", k, maxIterations: PRODUCTS.most } as const;
    const rows = new FloatRows(Float32Array.from(points.values), points.width);
    return new TrialGraph(sample, rows, await embed(graphs, settings, random), densest);
  }

  /** The clusters at the given k, or at the one that the eigenvalues suggest. */
  cut(): Promise<Cut> {
    return this.cutBy(this.embedding);
  }

  /** Raises k past the eigengap, which shows only the widest gaps, while every cut stays clean. */
  async finestCut(): Promise<Cut> {
    const { vectors, nodes } = this.embedding;
    let best = await this.cut();
    for (let k = this.embedding.k + 1; k <= vectors.length; k++) {
      const points = unitRowsOf(vectors.slice(0, k), nodes);
      const finer = await this.cutBy({ ...this.embedding, k, points, vectors: [] });
      const depths = await separationInGraph(this.densest, this.rows, finer.members);
      if (Math.min(...depths) < CLEAN_CUT) break;
      best = finer;
    }
    return best;
  }

  async measure(labels: Int32Array): Promise<Cut> {
    const members = membersOf(labels);
    const depths = await separationInGraph(this.embedding.graph, this.rows, members);
    const total = sum(depths.map((depth, cluster) => depth * members[cluster].length));
    return { members, separation: total / labels.length };
  }

  private async cutBy(embedding: Embedding): Promise<Cut> {
    const { random, assigner } = this.sample;
    const nodes = { rows: this.rows, copies: new Float64Array(this.rows.count).fill(1) };
    return this.measure((await partition(embedding, nodes, 1, random, assigner.signal)).labels);
  }
}
