import { largestFirst, leastBy, range } from "../numeric/arrays.js";
import type { FloatRows } from "../numeric/float-rows.js";
import { membersOf } from "../numeric/members.js";
import { euclidean } from "../numeric/metric.js";
import { emptyMatches, nearestLabels } from "../numeric/nearest.js";
import type { Points, WeightedPoints } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { RowIndex } from "../numeric/row-index.js";
import { Assigner } from "../search/assigner.js";
import { LOCAL_SEARCH } from "../search/constants.js";
import { descend, descendFully, type Solution } from "../search/descend.js";
import { localSearch } from "../search/local-search.js";
import { GAPS } from "../search/rules.js";
import { plusPlusCentres } from "../search/seeding.js";
import { groupsBetweenGaps, shareMixed, type Groups } from "../search/shapes/gaps.js";
import { isWide } from "./eigengap.js";
import { unitRowsOf, type Embedding } from "./embedding.js";
import { SMALL_GROUP_RATIO } from "./graph/components.js";
import { canMeasureCuts, cutsBetween, joinParts, normalisedCut } from "./graph/cuts.js";

/** K-means searches among at most this many points, and the others follow its centres. */
const MOST_SEARCHED = 5000;

/** The rows of an unembedded component whose nearest labelled row is looked up. */
const MOST_QUERIES = 32;

/** Rival partitions are tried for up to this many clusters, from at least this many more pieces. */
const RIVALS = { mostClusters: 20, extraPieces: 4 };

/** The plain partition stands unless its normalised cut is this many times a rival's. */
const RIVAL_LEAD = 1.3;

export interface Partition {
  /** Each node's cluster, numbered from the largest. */
  readonly labels: Int32Array;
  /** The embedded nodes as K-means saw them, and the piece that it put each in. */
  readonly points: Points;
  readonly pieces: Int32Array;
}

/**
 * K-means on the embedding. Eigenvectors that vary along a long cluster can come before those that
 * separate clusters. So other partitions compete by normalised cut: one from only k vectors, one
 * of more than k pieces, merged down to k, and one along the graph's sure gaps.
 */
export async function partition(
  embedding: Embedding,
  { rows, copies }: { readonly rows: FloatRows; readonly copies: Float64Array },
  restarts: number,
  random: Random,
  signal?: AbortSignal,
): Promise<Partition> {
  const { graph, nodes, vectors, k } = embedding;
  const split = async (points: Points, count: number): Promise<Partition> => {
    const pieces = await kMeans({ ...embedding, points, k: count }, restarts, random, signal);
    const labels = new Int32Array(rows.count);
    nodes.forEach((node, row) => (labels[node] = pieces[row]));
    if (nodes.length < rows.count) attach(labels, nodes, embedding.components.unembedded, rows);
    return { labels, points, pieces };
  };
  const cutOf = async ({ labels }: Partition): Promise<number> =>
    normalisedCut(await cutsBetween(graph, labels, k));

  const smallestSize = ({ labels }: Partition): number =>
    Math.min(...membersOf(labels, k).map(({ length }) => length));

  let best = await split(embedding.points, k);
  const count = Math.min(vectors.length, k + Math.max(RIVALS.extraPieces, Math.ceil(k / 2) + 1));
  const mayBeLong = !isWide(rows.width) && k > 1 && k <= RIVALS.mostClusters;
  const hasRivals = mayBeLong && count > k && canMeasureCuts(graph, count);
  const groups = hasRivals && graph.lists && groupsBetweenGaps(graph.lists, k);
  // A cut across a thin group can be cheaper than the gaps are, so a partition along those stands.
  if (hasRivals && !(groups && shareMixed(groups, best.labels) < GAPS.mostMixed)) {
    const fine = await split(unitRowsOf(vectors.slice(0, count), nodes), count);
    const clusterOf = joinParts(await cutsBetween(graph, fine.labels, count), k);
    const rivals: Partition[] = [{ ...fine, labels: fine.labels.map((piece) => clusterOf[piece]) }];
    if (best.points.width > k) rivals.push(await split(unitRowsOf(vectors.slice(0, k), nodes), k));
    if (groups) {
      const labels = alongGaps(groups, rows);
      rivals.push({ ...best, labels, pieces: Int32Array.from(nodes, (node) => labels[node]) });
    }
    let least = (await cutOf(best)) / RIVAL_LEAD;
    // A handful of outliers is cheap to cut off, but is not worth a cluster.
    const fewest = Math.min(smallestSize(best), rows.count / k / SMALL_GROUP_RATIO);
    for (const rival of rivals.filter((one) => smallestSize(one) >= fewest)) {
      const cut = await cutOf(rival);
      if (cut < least) [best, least] = [rival, cut];
    }
  }
  return { ...best, labels: renumber(best.labels, copies) };
}

/** The cluster of each point of an embedding. */
async function kMeans(
  embedding: Embedding,
  restarts: number,
  random: Random,
  signal?: AbortSignal,
): Promise<Int32Array> {
  const { points, k } = embedding;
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
  return nearestLabels(points, centres, metric);
}

/**
 * The points that K-means runs on, stratified by component so that a small one is never missed. A
 * small one is weighted up to a mean cluster, or K-means would rather split a large one.
 */
function searchedPoints({ points, components, k }: Embedding): WeightedPoints {
  const picked: number[] = [];
  const weights: number[] = [];
  let first = 0;
  for (const { length } of components.embedded) {
    const count = Math.min(length, Math.ceil((length * MOST_SEARCHED) / points.count));
    picked.push(...range(count).map((at) => first + Math.floor((at * length) / count)));
    weights.push(...Array<number>(count).fill(Math.max(length, points.count / k) / count));
    first += length;
  }
  return { points: points.pick(picked), weights: Float64Array.from(weights) };
}

/** A label for every row, from groups that may leave a few out. */
function alongGaps(groups: Groups, rows: FloatRows): Int32Array {
  const better = new Int32Array(rows.count).fill(-1);
  groups.forEach((members, group) => members.forEach((node) => (better[node] = group)));
  const strays = range(better.length).filter((node) => better[node] < 0);
  if (strays.length > 0)
    attach(
      better,
      groups.flat(),
      strays.map((node) => [node]),
      rows,
    );
  return better;
}

/** Puts each set of strays, whole, in the cluster of the nearest of the labelled `nodes`. */
function attach(
  labels: Int32Array,
  nodes: readonly number[],
  strays: readonly (readonly number[])[],
  rows: FloatRows,
): void {
  const { index, order } = RowIndex.build(rows.pick(nodes));
  for (const members of strays) {
    const points = rows.pick(members.slice(0, MOST_QUERIES)).toPoints();
    const found = emptyMatches(points.count);
    index.assign(points, found);
    const nearest = found.clusters[leastBy(range(points.count), (at) => found.costs[at])];
    const label = labels[nodes[order[nearest]]];
    for (const node of members) labels[node] = label;
  }
}

/** Numbers the clusters that have rows from 0, the largest first. */
function renumber(labels: Int32Array, copies: Float64Array): Int32Array {
  const sizes = new Float64Array(labels.reduce((most, label) => Math.max(most, label)) + 1);
  labels.forEach((label, node) => (sizes[label] += copies[node]));
  const numbers = new Int32Array(sizes.length);
  largestFirst(sizes).forEach((label, number) => (numbers[label] = number));
  return labels.map((label) => numbers[label]);
}
