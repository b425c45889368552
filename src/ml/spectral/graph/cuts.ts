import { highest, largestFirst, range, sum } from "../../numeric/arrays.js";
import type { FloatRows } from "../../numeric/float-rows.js";
import type { Graph } from "../../numeric/graph.js";
import { dot } from "../../numeric/vectors.js";

/** The summed weight of the edges from each part to each part, itself included. */
export type Cuts = readonly (readonly number[])[];

/** Measuring cuts takes a vector for each part. These are the most values in them all. */
const MOST_VALUES = 2 ** 22;

/**
 * Inside a single group, the lightest cut has by chance about this share of a typical cut's weight.
 */
const CHANCE_CUT = 0.5;

/** Among fewer nodes, as along a single column, chance alone leaves gaps that no edge crosses. */
const LEAST_NODES = 25;

export function canMeasureCuts(graph: Graph, parts: number): boolean {
  return graph.degrees.length * parts <= MOST_VALUES;
}

/** Takes one product with the graph, so the edges may lie anywhere. */
export async function cutsBetween(graph: Graph, labels: Int32Array, parts: number): Promise<Cuts> {
  const roots = graph.degrees.map(Math.sqrt);
  const vectors = range(parts).map((part) =>
    roots.map((root, node) => (labels[node] === part ? root : 0)),
  );
  const images = await graph.apply(vectors, [{ product: 1, latest: 0, earlier: 0 }]);
  return images.map((image) => {
    const cuts = vectors.map(() => 0);
    labels.forEach((part, node) => (cuts[part] += roots[node] * image[node]));
    return cuts;
  });
}

/** The shares of their edges that the parts lose, added up: what spectral clustering minimises. */
export function normalisedCut(cuts: Cuts): number {
  return sum(cuts.map((row, part) => 1 - row[part] / (sum(row) || Infinity)));
}

/** Joins the two parts that are tied most closely until k are left, and gives each its cluster. */
export function joinParts(cuts: Cuts, k: number): Int32Array {
  let groups = cuts.map((_, part) => [part]);
  const weight = (from: number[], to: number[]): number =>
    sum(from.flatMap((part) => to.map((other) => cuts[part][other])));
  while (groups.length > k) {
    const shares = groups.map((group) => 1 / (sum(group.map((part) => sum(cuts[part]))) || 1));
    const pairs = groups.flatMap((_, first) => range(first).map((second) => [first, second]));
    const tie = ([a, b]: number[]): number =>
      weight(groups[a], groups[b]) * (shares[a] + shares[b]);
    const pair = highest(pairs, tie);
    groups = [...groups.filter((_, at) => !pair.includes(at)), pair.flatMap((at) => groups[at])];
  }
  return Int32Array.from(cuts, (_, part) => groups.findIndex((group) => group.includes(part)));
}

/**
 * For each cluster, how much thinner its ties to the others are than a cut through its own middle:
 * 0 if no thinner, and 1 if it has none. This holds for a cluster of any shape.
 */
export async function separationInGraph(
  graph: Graph,
  rows: FloatRows,
  members: readonly Int32Array[],
): Promise<number[]> {
  if (rows.width < 2 || !canMeasureCuts(graph, 2 * members.length)) return members.map(() => 0);
  const halves = new Int32Array(rows.count);
  members.forEach((nodes, cluster) => {
    alongItsLength(rows, nodes).forEach((at, rank) => {
      halves[nodes[at]] = 2 * cluster + (2 * rank < nodes.length ? 0 : 1);
    });
  });
  const cuts = await cutsBetween(graph, halves, 2 * members.length);
  const inner = members.map((_, cluster) => CHANCE_CUT * cuts[2 * cluster][2 * cluster + 1]);
  return members.map(({ length }, cluster) => {
    if (length < LEAST_NODES) return 0;
    // The lighter of the two inner cuts is the yardstick, or any tip of a large group would look
    // apart.
    const ties = cuts.map((row, half) => {
      const tie = half >> 1 === cluster ? 0 : row[2 * cluster] + row[2 * cluster + 1];
      return tie && tie / Math.min(inner[cluster], inner[half >> 1]);
    });
    return Math.max(0, 1 - sum(ties));
  });
}

/** The nodes' places, in their order along a line between two that lie far apart. */
function alongItsLength(rows: FloatRows, nodes: Int32Array): number[] {
  if (nodes.length === 0) return [];
  const point = new Float64Array(rows.width);
  const placesAlong = (axis: Float64Array): Float64Array =>
    Float64Array.from(nodes, (node) => {
      point.set(rows.row(node));
      return dot(point, axis);
    });
  const rowAt = (at: number): Float64Array => new Float64Array(rows.row(nodes[at]));
  let order = range(nodes.length);
  for (let step = 0; step < 2; step++) {
    const last = rowAt(order[order.length - 1]);
    order = largestFirst(placesAlong(rowAt(order[0]).map((value, at) => value - last[at])));
  }
  return order;
}
