import type { NeighbourLists } from "../../numeric/neighbours.js";
import { LEAST_SIMILARITY, widthsFor, type GraphRule } from "../../numeric/similarity.js";

/** A symmetric sparse matrix. Node i's entries run from `starts[i]` up to `starts[i + 1]`. */
export interface Adjacency {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** Undirected edges, each listed once. */
export interface Edges {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** Weighs each node's nearest neighbours, and keeps the edges that the rule allows. */
export function edgesOf(lists: NeighbourLists, asked: GraphRule): Edges & { rule: GraphRule } {
  const { count, length, nodes, costs } = lists;
  const { widths, rule } = widthsFor(asked, meanDistances(lists, asked.neighbours));
  const { neighbours, symmetry, threshold } = rule;
  const { exp, max } = Math;

  // Lists are ordered by cost and then node, so the last entry tells whether a node is in one.
  const chose = (chooser: number, node: number, cost: number): boolean => {
    const last = chooser * length + neighbours - 1;
    return cost < costs[last] || (cost === costs[last] && node <= nodes[last]);
  };

  const sources = new Int32Array(count * neighbours);
  const targets = new Int32Array(count * neighbours);
  const weights = new Float64Array(count * neighbours);
  let edges = 0;
  for (let source = 0; source < count; source++) {
    for (let entry = source * length; entry < source * length + neighbours; entry++) {
      const target = nodes[entry];
      const isListed = chose(target, source, costs[entry]) ? source < target : symmetry === "or";
      if (!isListed) continue;
      const similarity = exp(-costs[entry] / (widths[source] * widths[target]));
      if (similarity < threshold) continue;
      sources[edges] = source;
      targets[edges] = target;
      weights[edges++] = max(similarity, LEAST_SIMILARITY);
    }
  }
  return {
    rule,
    sources: sources.subarray(0, edges),
    targets: targets.subarray(0, edges),
    weights: weights.subarray(0, edges),
  };
}

function meanDistances({ count, length, costs }: NeighbourLists, neighbours: number): Float64Array {
  const { sqrt } = Math;
  return new Float64Array(count).map((_, node) => {
    let total = 0;
    for (let rank = 0; rank < neighbours; rank++) total += sqrt(costs[node * length + rank]);
    return total / neighbours;
  });
}

/** Compressed sparse rows, in which each edge is listed under both of its ends. */
export function toAdjacency(edges: Edges, size: number): Adjacency {
  const starts = new Int32Array(size + 1);
  for (let edge = 0; edge < edges.weights.length; edge++) {
    starts[edges.sources[edge] + 1]++;
    starts[edges.targets[edge] + 1]++;
  }
  for (let node = 0; node < size; node++) starts[node + 1] += starts[node];

  const free = starts.slice();
  const targets = new Int32Array(starts[size]);
  const weights = new Float64Array(starts[size]);
  const file = (node: number, target: number, weight: number): void => {
    targets[free[node]] = target;
    weights[free[node]++] = weight;
  };
  for (let edge = 0; edge < edges.weights.length; edge++) {
    file(edges.sources[edge], edges.targets[edge], edges.weights[edge]);
    file(edges.targets[edge], edges.sources[edge], edges.weights[edge]);
  }
  return { starts, targets, weights };
}

/**
 * The same matrix with its nodes in breadth-first order, and the node at each place of it. That
 * puts neighbours near each other in memory, where a product finds them in the processor's cache.
 */
export function reorder(matrix: Adjacency): Adjacency & { readonly order: Int32Array } {
  const size = matrix.starts.length - 1;
  const order = new Int32Array(size);
  const places = new Int32Array(size).fill(-1);
  const starts = new Int32Array(size + 1);
  const targets = new Int32Array(matrix.targets.length);
  const weights = new Float64Array(matrix.weights.length);
  let reached = 0;
  const placeOf = (node: number): number => {
    if (places[node] < 0) {
      places[node] = reached;
      order[reached++] = node;
    }
    return places[node];
  };
  for (let place = 0, root = 0, filled = 0; place < size; place++) {
    while (place === reached) placeOf(root++);
    const node = order[place];
    for (let entry = matrix.starts[node]; entry < matrix.starts[node + 1]; entry++) {
      targets[filled] = placeOf(matrix.targets[entry]);
      weights[filled++] = matrix.weights[entry];
    }
    starts[place + 1] = filled;
  }
  return { starts, targets, weights, order };
}
