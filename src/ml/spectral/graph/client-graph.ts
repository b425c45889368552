import type { NeighbourLists } from "../../numeric/neighbours.js";
import { allowAbort } from "../../../common/allow-abort.js";
import { sum } from "../../numeric/arrays.js";
import { DisjointSets } from "../../numeric/disjoint-sets.js";
import type { Graph, Step } from "../../numeric/graph.js";
import type { GraphRule } from "../../numeric/similarity.js";
import { edgesOf, reorder, toAdjacency, type Adjacency, type Edges } from "./adjacency.js";

/** Vectors that are interleaved and multiplied together, so that each edge is read once for all. */
const BUNDLE = 4;

/** A graph in the client's memory. */
export class MatrixGraph implements Graph {
  readonly bundleSize = BUNDLE;
  readonly rule: GraphRule;
  readonly edgeCount: number;
  readonly degrees: Float64Array;
  readonly sizes?: Float64Array;
  readonly components: Int32Array;

  private readonly normalised: ReturnType<typeof reorder>;
  /** Room for a bundle's latest and earlier values, which each product uses anew. */
  private readonly room: readonly [Float64Array, Float64Array];

  constructor(
    edges: Edges & Pick<Graph, "rule" | "sizes">,
    size: number,
    private readonly signal?: AbortSignal,
  ) {
    this.rule = edges.rule;
    this.sizes = edges.sizes;
    this.edgeCount = edges.weights.length;

    const sets = new DisjointSets(size);
    edges.sources.forEach((source, edge) => sets.join(source, edges.targets[edge]));
    this.components = sets.names();

    const matrix = toAdjacency(edges, size);
    this.degrees = normalise(matrix);
    this.normalised = reorder(matrix);
    this.room = [new Float64Array(size * BUNDLE), new Float64Array(size * BUNDLE)];
  }

  async apply(vectors: readonly Float64Array[], steps: readonly Step[]): Promise<Float64Array[]> {
    const results: Float64Array[] = [];
    for (let first = 0; first < vectors.length; first += BUNDLE) {
      await allowAbort(this.signal);
      results.push(...this.applyToBundle(vectors.slice(first, first + BUNDLE), steps));
    }
    return results;
  }

  private applyToBundle(vectors: readonly Float64Array[], steps: readonly Step[]): Float64Array[] {
    const { order } = this.normalised;
    const size = order.length;
    let [latest, earlier] = this.room;
    latest.fill(0);
    earlier.fill(0);
    vectors.forEach((vector, lane) => {
      for (let at = 0; at < size; at++) latest[at * BUNDLE + lane] = vector[order[at]];
    });
    for (const step of steps) {
      takeStep(this.normalised, step, latest, earlier);
      [latest, earlier] = [earlier, latest];
    }
    return vectors.map((_, lane) => {
      const result = new Float64Array(size);
      for (let at = 0; at < size; at++) result[order[at]] = latest[at * BUNDLE + lane];
      return result;
    });
  }
}

/** The graph that a rule makes of neighbour lists. */
export class ClientGraph extends MatrixGraph {
  constructor(
    readonly lists: NeighbourLists,
    rule: GraphRule,
    signal?: AbortSignal,
  ) {
    super(edgesOf(lists, rule), lists.count, signal);
  }
}

/** Scales the rows and columns by D^-1/2 in place, and returns the degrees. */
function normalise({ starts, targets, weights }: Adjacency): Float64Array {
  const degrees = new Float64Array(starts.length - 1).map((_, node) =>
    sum(weights.subarray(starts[node], starts[node + 1])),
  );
  const roots = degrees.map(Math.sqrt);
  for (let node = 0; node < degrees.length; node++) {
    for (let entry = starts[node]; entry < starts[node + 1]; entry++) {
      weights[entry] /= roots[node] * roots[targets[entry]];
    }
  }
  return degrees;
}

/** Writes the next bundle over the earlier one, `y`. */
function takeStep(matrix: Adjacency, step: Step, x: Float64Array, y: Float64Array): void {
  const { starts, targets, weights } = matrix;
  const { product, latest, earlier } = step;
  for (let node = 0; node < starts.length - 1; node++) {
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let entry = starts[node], end = starts[node + 1]; entry < end; entry++) {
      const weight = weights[entry];
      const from = targets[entry] * BUNDLE;
      sum0 += weight * x[from];
      sum1 += weight * x[from + 1];
      sum2 += weight * x[from + 2];
      sum3 += weight * x[from + 3];
    }
    const to = node * BUNDLE;
    y[to] = product * sum0 + latest * x[to] + earlier * y[to];
    y[to + 1] = product * sum1 + latest * x[to + 1] + earlier * y[to + 1];
    y[to + 2] = product * sum2 + latest * x[to + 2] + earlier * y[to + 2];
    y[to + 3] = product * sum3 + latest * x[to + 3] + earlier * y[to + 3];
  }
}
