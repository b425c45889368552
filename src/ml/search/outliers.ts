import { largestFirst, pick, range, sum } from "../numeric/arrays.js";
import { lengthToCost, type Metric } from "../numeric/metric.js";
import { nearestLabels } from "../numeric/nearest.js";
import type { Points } from "../numeric/points.js";
import { subsample } from "../numeric/sample.js";
import type { FarRows, Totals } from "../numeric/totals.js";
import { CHOICE_OF_K, FAR_GROUPS, OUTLIERS, SEPARATION } from "./constants.js";
import { drawEvenly } from "./draw-evenly.js";
import { centreFarGroup, leastRowsOfGroup } from "./far-groups.js";
import { searchSample, type SearchSample } from "./search-sample.js";
import { measureSeparation } from "./separation.js";

/** Rows that lie far from every centre, and are too few or too scattered to be a group. */
export interface Outliers {
  /** The farthest first. */
  readonly points: Points;
  /** How many rows of the data they are. */
  readonly rows: number;
}

/** `reach` times the cost of all but the farthest few of some rows, whose costliest are given. */
function outlierCost(far: FarRows, rows: number, weight: number, reach: number): number {
  const { share, rows: fewRows, mostShare } = OUTLIERS.farthestFew;
  let weightLeft = weight * Math.max(share, Math.min(fewRows / rows, mostShare));
  const edge = far.costs.find((_, row) => (weightLeft -= far.weights[row]) < 0) ?? far.costs.at(-1);
  return (edge ?? Infinity) * reach;
}

/** Of some far rows, those that are the lesser part of their cluster. A rare one may just be wide. */
function unlessTheyAreTheirCluster(
  far: readonly number[],
  labels: Int32Array,
  weights: Float64Array,
  clusterWeights: Float64Array,
): number[] {
  const farWeights = new Float64Array(clusterWeights.length);
  for (const row of far) farWeights[labels[row]] += weights[row];
  return far.filter((row) => 2 * farWeights[labels[row]] < clusterWeights[labels[row]]);
}

function costliest({ assigner, rows }: SearchSample, centres: Points, most = Infinity): FarRows {
  assigner.assign(centres);
  const far = largestFirst(assigner.costs).slice(0, most);
  return { ...subsample(rows, far), costs: pick(assigner.costs, far) };
}

async function keepRows(
  sample: SearchSample,
  keep: (row: number) => boolean,
): Promise<SearchSample> {
  const kept = range(sample.rows.points.count).filter(keep);
  const weighed = kept.filter((row) => sample.rows.weights[row] > 0);
  if (kept.length === sample.rows.points.count || weighed.length < 2) return sample;
  return searchSample({ ...sample, rows: subsample(sample.rows, kept) }, sample.assigner.signal);
}

/** Splits a sample in two, by how far the rows of `usual`, a part of it, lie from the centres. */
export async function setOutliersAside(
  whole: SearchSample,
  centres: Points,
  usual: SearchSample,
  reach: number,
): Promise<{ inliers: SearchSample; outliers: Outliers }> {
  const { assigner, rows, data, metric } = whole;
  const own = costliest(usual, centres);
  const byReach = outlierCost(own, data.rows, sum(usual.rows.weights), lengthToCost(metric, reach));
  // A row that had no say in k must not win a centre afterwards.
  const limit = usual === whole ? byReach : Math.min(byReach, own.costs[0]);
  assigner.assign(centres);
  const beyond = largestFirst(assigner.costs).filter((row) => assigner.costs[row] > limit);
  const far = unlessTheyAreTheirCluster(
    beyond,
    assigner.labels,
    rows.weights,
    assigner.clusterWeights(),
  );
  const isFar = new Set(far);
  const inliers = await keepRows(whole, (row) => !isFar.has(row));
  if (inliers === whole) far.length = 0;
  return {
    inliers,
    outliers: { points: rows.points.pick(far), rows: sum(pick(rows.copies, far)) },
  };
}

/** The sample without the rows of clusters that are tiny, unless they are groups that lie apart. */
export function withoutStrayClusters(sample: SearchSample, centres: Points): Promise<SearchSample> {
  const { assigner, rows, metric, random, data } = sample;
  assigner.assign(centres);
  const weights = assigner.clusterWeights();
  const total = sum(weights);
  const typical = sum(weights.map((weight) => weight * weight)) / total;
  const small = Math.min(CHOICE_OF_K.segments.leastShare * total, OUTLIERS.strayShare * typical);
  if (Math.min(...weights) >= small) return Promise.resolve(sample);
  const least = (leastRowsOfGroup(data.rows) - 0.5) * (total / data.rows);
  const { byCluster } = measureSeparation(drawEvenly(rows, assigner.members()), metric, random);
  const isGroup = (cluster: number): boolean =>
    weights[cluster] >= small ||
    (weights[cluster] >= least && byCluster[cluster] >= SEPARATION.apart);
  return keepRows(sample, (row) => isGroup(assigner.labels[row]));
}

/** Adds a centre for each group among the rows that were set aside. */
export function withFarGroups(whole: SearchSample, inliers: SearchSample, centres: Points): Points {
  const setAside = whole.rows.points.count - inliers.rows.points.count;
  const { most, inSample } = FAR_GROUPS.farRows;
  let result = centres;
  for (let added = 0; setAside > 0 && added < FAR_GROUPS.most; added++) {
    inliers.assigner.assign(result);
    const totals = {
      farthest: costliest(whole, result, Math.min(inSample, setAside + most)),
      sizes: Float64Array.of(whole.data.rows),
      weights: whole.assigner.clusterWeights(),
      costs: inliers.assigner.clusterWeights(inliers.assigner.costs),
    };
    const grown = centreFarGroup(result, totals, whole.metric, "grow");
    if (!grown) break;
    result = grown;
  }
  return result;
}

/** The costliest rows of a pass that are outliers, and the cluster of each costly row. */
function findInPass(
  totals: Totals,
  centres: Points,
  metric: Metric,
): { far: number[]; labels: Int32Array } {
  const { farthest, sizes, weights } = totals;
  const limit = outlierCost(
    farthest,
    sum(sizes),
    sum(weights),
    lengthToCost(metric, OUTLIERS.reach.fromCentre),
  );
  const beyond = range(farthest.points.count).filter((row) => farthest.costs[row] > limit);
  const labels = nearestLabels(farthest.points, centres, metric);
  return { far: unlessTheyAreTheirCluster(beyond, labels, farthest.weights, weights), labels };
}

export function outliersOfPass(totals: Totals, centres: Points, metric: Metric): Outliers {
  const { farthest, sizes, weights } = totals;
  const { far } = findInPass(totals, centres, metric);
  // A pass gives its far rows' weights, but not their copies.
  const rows =
    sum(sizes) === sum(weights) ? Math.round(sum(pick(farthest.weights, far))) : far.length;
  return { points: farthest.points.pick(far), rows };
}

/** A pass's totals without its outliers, which would drag a mean far from its other rows. */
export function withoutOutliers(totals: Totals, centres: Points, metric: Metric): Totals {
  const { farthest } = totals;
  const { far, labels } = findInPass(totals, centres, metric);
  const [sums, weights, costs] = [
    totals.sums.slice(),
    totals.weights.slice(),
    totals.costs.slice(),
  ];
  for (const row of far) {
    const [cluster, weight] = [labels[row], farthest.weights[row]];
    weights[cluster] -= weight;
    costs[cluster] -= weight * farthest.costs[row];
    for (let column = 0; column < metric.numbers; column++) {
      sums[cluster * metric.numbers + column] -= weight * farthest.points.row(row)[column];
    }
  }
  return { ...totals, sums, weights, costs };
}
