import type { NodeRows } from "../engine/graph-types.js";
import type { PreparedRows } from "../fit/prepare.js";
import { LandmarkLabeller, type Landmarks } from "../model/landmark-labeller.js";
import type { Confidence } from "../model/summary.js";
import { largestFirst, pick, range } from "../numeric/arrays.js";
import { normalise } from "../numeric/direction.js";
import type { FloatRows } from "../numeric/float-rows.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import { Points } from "../numeric/points.js";
import { Random } from "../numeric/random.js";
import { RowIndex } from "../numeric/row-index.js";
import { thin } from "../numeric/sample.js";
import type { Totals } from "../numeric/totals.js";
import { scoredRows, Silhouettes } from "../scores/silhouette.js";
import { renumber } from "./partition.js";

export interface CountedLandmarks extends Landmarks {
  readonly copies: Float64Array;
}

/** Each cluster's rows and centre, and the summed costs between them. */
export interface Clusters {
  readonly sizes: Float64Array;
  readonly centres: Points;
  readonly costs: Float64Array;
  /** Distances that were computed on Spark. */
  readonly distances: number;
}

export interface FoundClusters {
  readonly landmarks: CountedLandmarks;
  readonly clusters: Clusters;
  readonly confidence?: Confidence;
}

/** Rows that scaling or rounding has made identical are given one label. */
export function toLandmarks(nodes: NodeRows, nodeLabels: Int32Array): CountedLandmarks {
  const { index, order } = RowIndex.build(nodes.rows);
  const copies = pick(nodes.copies, order);
  const labels = Int32Array.from(order, (_, row) => nodeLabels[order[index.firstTwin(row)]]);
  return { index, copies, labels: renumber(labels, copies) };
}

/** Estimated from some of the landmarks, among them all that stand for many rows. */
export function silhouetteOf(
  { index, labels, copies: allCopies }: CountedLandmarks,
  metric: Metric,
  seed: number,
): number | null {
  const shuffled = new Random(seed).shuffle(range(labels.length));
  const copies = pick(allCopies, shuffled);
  // Thinning goes by weight alone, so the rows' numbers stand in for their values.
  const numbers = { points: new Points(Float64Array.from(shuffled), 1), weights: copies, copies };
  const { sample } = thin(numbers, scoredRows(index.rows.width));
  const rows = [...sample.points.values];
  const scored = { ...sample, points: index.rows.pick(rows).toPoints() };
  return new Silhouettes(scored, metric).score(Int32Array.from(rows, (row) => labels[row]));
}

/** Adds up the landmarks here and, unless they are all the rows, the rows on Spark. */
export async function measureClusters(
  { packed, space }: PreparedRows,
  landmarks: CountedLandmarks,
): Promise<Clusters> {
  const local = clustersOf(landmarks.index.rows, landmarks.labels, landmarks.copies, space.metric);
  if (landmarks.labels.length === packed.profile.distinctRows) return local;
  const { labelling } = new LandmarkLabeller(space, landmarks, local.centres);
  return recentre(await packed.assignToLandmarks(labelling), local.centres, space.metric);
}

/** Numbers the clusters anew, since the largest among the landmarks may not have the most rows. */
export function byFallingSize({ landmarks, clusters, confidence }: FoundClusters): FoundClusters {
  const order = largestFirst(clusters.sizes);
  return {
    landmarks: { ...landmarks, labels: landmarks.labels.map((label) => order.indexOf(label)) },
    clusters: {
      ...clusters,
      sizes: pick(clusters.sizes, order),
      costs: pick(clusters.costs, order),
      centres: clusters.centres.pick(order),
    },
    // Rows that rounding has made identical can merge clusters after they were judged.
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
  const centres = means.copy();
  if (metric.update === "direction") centres.rows().forEach(normalise);
  // The cost to any point is the cost to the mean, plus the size times the mean's cost to it.
  const between = costFunction(metric);
  const moved = costs.map((cost, cluster) => {
    const fromMean = (points: Points): number =>
      between(means.values, cluster * width, points.values, cluster * width);
    return Math.max(0, cost + sizes[cluster] * (fromMean(centres) - fromMean(anchors)));
  });
  return { sizes, centres, costs: moved, distances };
}
