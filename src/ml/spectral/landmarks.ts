import type { NodeRows } from "../engine/graph-types.js";
import type { PreparedRows } from "../fit/prepare.js";
import { clustersToRound, roundTinyCentres } from "../fit/tiny-clusters.js";
import { LandmarkLabeller, type Landmarks } from "../model/landmark-labeller.js";
import type { Confidence } from "../model/summary.js";
import { largestFirst, pick, range } from "../numeric/arrays.js";
import { normalise } from "../numeric/direction.js";
import { FloatRows } from "../numeric/float-rows.js";
import { membersOf } from "../numeric/members.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import { Points } from "../numeric/points.js";
import { Random } from "../numeric/random.js";
import { RowIndex } from "../numeric/row-index.js";
import { thin } from "../numeric/sample.js";
import type { Totals } from "../numeric/totals.js";
import { scoredRows, Silhouettes } from "../scores/silhouette.js";
import { meanOfRows, smallGroups } from "./small-groups.js";

/**
 * A landmark is the mean of at least `rows` distinct rows. Many wide rows take a long time to label,
 * so there a landmark takes one row for each `columnsPerRow`, until the landmarks have `values`.
 */
const LANDMARK = { rows: 3, mostRows: 8, columnsPerRow: 64, values: 2 ** 19 };

/** Each cluster's rows and centre, and the summed costs between them. */
export interface Clusters {
  readonly sizes: Float64Array;
  readonly centres: Points;
  readonly costs: Float64Array;
  /** Distances that were computed on Spark. */
  readonly distances: number;
}

export interface FoundClusters {
  readonly landmarks: Landmarks;
  readonly clusters: Clusters;
  readonly confidence?: Confidence;
}

/** Outlines the nodes' clusters by landmarks, and counts the rows that those give each cluster. */
export async function outlineClusters(
  { packed, space }: PreparedRows,
  nodes: NodeRows,
  labels: Int32Array,
): Promise<Pick<FoundClusters, "landmarks" | "clusters">> {
  const local = clustersOf(nodes.rows, labels, nodes.copies, space.metric);
  const landmarks = toLandmarks(nodes.rows, labels, local, space.metric);
  const { labelling } = new LandmarkLabeller(space, landmarks, local.centres);
  const totals = await packed.assignToLandmarks(labelling);
  return { landmarks, clusters: recentre(totals, local.centres, space.metric) };
}

/** Means of a few neighbouring nodes of one cluster. A tiny cluster has its rounded centre. */
function toLandmarks(
  rows: FloatRows,
  labels: Int32Array,
  clusters: Clusters,
  metric: Metric,
): Landmarks {
  const { count, width } = rows;
  const forSpeed = Math.min(width / LANDMARK.columnsPerRow, (count * width) / LANDMARK.values);
  const least = Math.max(LANDMARK.rows, Math.min(LANDMARK.mostRows, Math.floor(forSpeed)));
  const tiny = new Set(clustersToRound(clusters));
  const means = membersOf(labels).flatMap((members, label) => {
    if (tiny.has(label)) return { label, mean: clusters.centres.row(label) };
    return smallGroups(rows, [...members], least).map((group) => {
      const mean = meanOfRows(rows, group);
      if (metric.update === "direction") normalise(mean);
      return { label, mean };
    });
  });
  const values = new Float32Array(means.length * width);
  means.forEach(({ mean }, at) => values.set(mean, at * width));
  const { index, order } = RowIndex.build(new FloatRows(values, width));
  return { index, labels: Int32Array.from(order, (at) => means[at].label) };
}

/** Estimated from some of the nodes, among them all that stand for many rows. */
export function silhouetteOf(
  nodes: NodeRows,
  labels: Int32Array,
  metric: Metric,
  seed: number,
): number | null {
  const shuffled = new Random(seed).shuffle(range(labels.length));
  const copies = pick(nodes.copies, shuffled);
  // Thinning goes by weight alone, so the rows' numbers stand in for their values.
  const numbers = { points: new Points(Float64Array.from(shuffled), 1), weights: copies, copies };
  const { sample } = thin(numbers, scoredRows(nodes.rows.width));
  const rows = [...sample.points.values];
  const scored = { ...sample, points: nodes.rows.pick(rows).toPoints() };
  return new Silhouettes(scored, metric).score(Int32Array.from(rows, (row) => labels[row]));
}

/** Numbers the clusters from the largest, and drops any whose rows all went to other landmarks. */
export function byFallingSize({ landmarks, clusters, confidence }: FoundClusters): FoundClusters {
  const order = largestFirst(clusters.sizes).filter((cluster) => clusters.sizes[cluster] > 0);
  const labels = landmarks.labels.map((label) => order.indexOf(label));
  const kept = range(labels.length).filter((at) => labels[at] >= 0);
  // The landmarks are in order already, so the index keeps them as they are.
  const { index } = RowIndex.build(landmarks.index.rows.pick(kept), landmarks.index.axis);
  return {
    landmarks: { index, labels: labels.filter((label) => label >= 0) },
    clusters: {
      ...clusters,
      sizes: pick(clusters.sizes, order),
      costs: pick(clusters.costs, order),
      centres: clusters.centres.pick(order),
    },
    confidence:
      confidence?.clusters.length === order.length
        ? { ...confidence, clusters: order.map((cluster) => confidence.clusters[cluster]) }
        : undefined,
  };
}

/** The clusters of rows that are held here. Their numbers must have no gaps. */
function clustersOf(
  { values, width }: FloatRows,
  labels: Int32Array,
  copies: Float64Array,
  metric: Metric,
): Clusters {
  const k = labels.reduce((most, label) => Math.max(most, label)) + 1;
  const [sizes, costs] = [new Float64Array(k), new Float64Array(k)];
  // Costs are measured from one of the cluster's own rows, so that they lose no digits.
  const anchors = Points.zeros(k, width);
  const sums = new Float64Array(k * width);
  labels.forEach((label, row) => {
    const from = row * width;
    const to = label * width;
    const weight = copies[row];
    if (sizes[label] === 0) anchors.values.set(values.subarray(from, from + width), to);
    let cost = 0;
    for (let column = 0; column < width; column++) {
      const value = values[from + column];
      const difference = value - anchors.values[to + column];
      sums[to + column] += weight * value;
      cost += difference * difference;
    }
    sizes[label] += weight;
    costs[label] += weight * cost;
  });
  return recentre({ sizes, sums, costs, distances: 0 }, anchors, metric);
}

/** Moves each centre from where costs were measured to its rows' mean, and the costs with it. */
function recentre(
  { sizes, sums, costs, distances }: Pick<Totals, "sizes" | "sums" | "costs" | "distances">,
  anchors: Points,
  metric: Metric,
): Clusters {
  const { width } = anchors;
  const means = new Points(
    sums.map((total, cell) => total / sizes[Math.floor(cell / width)]),
    width,
  );
  const exact = means.copy();
  if (metric.update === "direction") exact.rows().forEach(normalise);
  // The cost to any point is the cost to the mean, plus the size times the mean's cost to it.
  const between = costFunction(metric);
  const costsTo = (centres: Points): Float64Array =>
    costs.map((cost, cluster) => {
      if (sizes[cluster] === 0) return 0;
      const fromMean = (points: Points): number =>
        between(means.values, cluster * width, points.values, cluster * width);
      return Math.max(0, cost + sizes[cluster] * (fromMean(centres) - fromMean(anchors)));
    });
  const centres = roundTinyCentres(exact, { sizes, costs: costsTo(exact) }, metric);
  return { sizes, centres, costs: costsTo(centres), distances };
}
