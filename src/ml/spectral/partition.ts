import { largestFirst, leastBy, range } from "../numeric/arrays.js";
import type { FloatRows } from "../numeric/float-rows.js";
import { costFunction, euclidean } from "../numeric/metric.js";
import { nearestCentre } from "../numeric/nearest.js";
import type { WeightedPoints } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { RowIndex } from "../numeric/row-index.js";
import { Assigner } from "../search/assigner.js";
import { LOCAL_SEARCH } from "../search/constants.js";
import { descend, descendFully, type Solution } from "../search/descend.js";
import { localSearch } from "../search/local-search.js";
import { plusPlusCentres } from "../search/seeding.js";
import type { Embedding } from "./embedding.js";

/** K-means searches among at most this many points, and the others follow its centres. */
const MOST_SEARCHED = 5000;

/** The rows of a component that look for the nearest labelled row. */
const MOST_SCOUTS = 32;

/** Each node's cluster, by K-means on the embedding. */
export async function partition(
  embedding: Embedding,
  rows: FloatRows,
  restarts: number,
  random: Random,
  signal?: AbortSignal,
): Promise<Int32Array> {
  const { points, nodes, k } = embedding;
  const metric = euclidean(points.width);
  const data = searchedPoints(embedding);
  const solutions: Solution[] = [];
  while (solutions.length < restarts) {
    const assigner = new Assigner(data, metric, signal);
    const seeded = await descend(assigner, await plusPlusCentres(assigner, k, random));
    const searched = await localSearch(assigner, seeded, random, LOCAL_SEARCH.brief);
    solutions.push(await descendFully(assigner, searched));
  }
  const { centres } = leastBy(solutions, ({ cost }) => cost);

  const between = costFunction(metric);
  const labels = new Int32Array(rows.count);
  nodes.forEach(
    (node, row) => (labels[node] = nearestCentre(points.row(row), centres, between).cluster),
  );
  if (nodes.length < rows.count) adoptStrays(labels, embedding, rows);
  return labels;
}

/** A share of every component, so that a small one is never missed. */
function searchedPoints({ points, components }: Embedding): WeightedPoints {
  const picked: number[] = [];
  const weights: number[] = [];
  let first = 0;
  for (const { length } of components.embedded) {
    const count = Math.min(length, Math.ceil((length * MOST_SEARCHED) / points.count));
    picked.push(...range(count).map((offset) => first + offset));
    weights.push(...Array<number>(count).fill(length / count));
    first += length;
  }
  return { points: points.pick(picked), weights: Float64Array.from(weights) };
}

/** Puts each component that was not embedded, whole, in the cluster of the row nearest to it. */
function adoptStrays(labels: Int32Array, { nodes, components }: Embedding, rows: FloatRows): void {
  const { index, order } = RowIndex.build(rows.pick(nodes));
  for (const members of components.strays) {
    const finds = members.slice(0, MOST_SCOUTS).map((node) => {
      const point = new Float64Array(rows.row(node));
      const row = index.nearest(point);
      return { node: nodes[order[row]], cost: index.costUpTo(point, row, Infinity) };
    });
    const label = labels[leastBy(finds, ({ cost }) => cost).node];
    for (const node of members) labels[node] = label;
  }
}

/** Numbers the clusters that have rows from 0, the largest first. */
export function renumber(labels: Int32Array, copies: Float64Array): Int32Array {
  const sizes = new Float64Array(labels.reduce((most, label) => Math.max(most, label)) + 1);
  labels.forEach((label, node) => (sizes[label] += copies[node]));
  const numbers = new Int32Array(sizes.length);
  largestFirst(sizes).forEach((label, number) => (numbers[label] = number));
  return labels.map((label) => numbers[label]);
}
