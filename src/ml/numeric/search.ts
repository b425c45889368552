import { range } from "./arrays.js";
import { Assigner } from "./assigner.js";
import { lloyd, TRIAL, type Solution, type StopRule } from "./lloyd.js";
import { mergeClusters } from "./merge.js";
import type { Metric } from "./metric.js";
import type { Points, WeightedPoints } from "./points.js";
import type { Random } from "./random.js";
import { addCentres, plusPlusCentres } from "./seeding.js";
import { splitClusters } from "./split.js";

/** When a search gives up. Work is counted as `Assigner.work` counts it: about 1e9 a second. */
export interface Effort {
  /** Fruitless moves in a row that are always tried, and that are never exceeded. */
  readonly patience: readonly [least: number, most: number];
  /** Between those two, the work that may be spent since the last gain. */
  readonly idleWork: number;
  readonly totalWork: number;
}

export const THOROUGH: Effort = { patience: [3, 200], idleWork: 6e7, totalWork: 2e9 };
export const BRIEF: Effort = { patience: [2, 10], idleWork: 1e7, totalWork: 5e8 };

/** A gain under this share of one cluster's mean cost is kept, but does not prolong the search. */
const WORTHWHILE_GAIN = 0.005;

/**
 * Looks past Lloyd's local minimum. One kind of move splits some clusters and merges as many; the
 * other takes one centre to a costly row. A move is kept if it ends at a lower cost.
 */
export function improve(
  assigner: Assigner,
  start: Solution,
  random: Random,
  { patience, idleWork, totalWork }: Effort = THOROUGH,
  stop: StopRule = TRIAL,
): Solution {
  const k = start.centres.count;
  const lastWork = assigner.work + totalWork;
  let best = start;
  let batch = Math.ceil(k / 12);
  let failures = 0;
  let workAtGain = assigner.work;
  const isPatient = (): boolean =>
    failures < patience[0] || (failures < patience[1] && assigner.work < workAtGain + idleWork);

  while (k > 1 && best.cost > 0 && assigner.work < lastWork && isPatient()) {
    const moved =
      failures % 2 === 0
        ? splitAndMerge(assigner, best.centres, batch, random)
        : relocateOne(assigner, best.centres, random);
    const trial = lloyd(assigner, moved, stop);
    if (best.cost - trial.cost > (WORTHWHILE_GAIN * best.cost) / k) {
      failures = 0;
      workAtGain = assigner.work;
    } else {
      failures++;
      batch = Math.ceil(batch / 2);
    }
    if (trial.cost < best.cost) best = trial;
  }
  return best;
}

function splitAndMerge(assigner: Assigner, centres: Points, count: number, random: Random): Points {
  const split = lloyd(assigner, splitClusters(assigner, centres, count, random));
  return resize(assigner, split.centres, centres.count, random);
}

function relocateOne(assigner: Assigner, centres: Points, random: Random): Points {
  const k = centres.count;
  const grown = addCentres(assigner, centres, 1, 2, random);
  if (grown.count === k) return centres;
  const replaced = random.below(k);
  return grown.pick(range(k).map((centre) => (centre === replaced ? k : centre)));
}

/** Merges or splits clusters until there are k, or until none can be split. */
export function resize(assigner: Assigner, centres: Points, k: number, random: Random): Points {
  if (centres.count > k) {
    assigner.assign(centres);
    const clusters = { points: centres, weights: assigner.clusterWeights() };
    return mergeClusters(clusters, k, assigner.metric).centres;
  }
  let grown = centres;
  while (grown.count < k) {
    const wanted = Math.min(k - grown.count, Math.ceil(grown.count / 2));
    const split = splitClusters(assigner, grown, wanted, random);
    if (split.count === grown.count) return addCentres(assigner, grown, k - grown.count, 1, random);
    grown = split;
  }
  return grown;
}

/** Goes on with a descent until it all but stands still, or has had `maxIterations` in all. */
export function polish(assigner: Assigner, solution: Solution, maxIterations = 100): Solution {
  const earlier = solution.costs.slice(0, -1);
  const stop = { maxIterations: maxIterations - earlier.length, movement: 0, gain: 1e-6 };
  if (stop.maxIterations <= 0) return solution;
  const rest = lloyd(assigner, solution.centres, stop);
  return { ...rest, costs: [...earlier, ...rest.costs] };
}

/** K-means on rows in memory: k-means++, Lloyd's iteration and the search, with each row's label. */
export function searchCentres(
  data: WeightedPoints,
  metric: Metric,
  k: number,
  random: Random,
  effort: Effort = THOROUGH,
): Solution & { readonly labels: Int32Array } {
  const assigner = new Assigner(data, metric);
  const seeded = lloyd(assigner, plusPlusCentres(assigner, k, random));
  const solution = polish(assigner, improve(assigner, seeded, random, effort));
  assigner.assign(solution.centres);
  return { ...solution, labels: assigner.labels };
}
