import { range } from "../numeric/arrays.js";
import type { StopRule } from "../numeric/lloyd.js";
import type { Points } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import type { Assigner } from "./assigner.js";
import { DESCENT, LOCAL_SEARCH, type Effort } from "./constants.js";
import { descend, type Solution } from "./descend.js";
import { mergeClusters } from "./merge.js";
import { addCentres } from "./seeding.js";
import { splitClusters } from "./split.js";

/**
 * Looks past Lloyd's local minimum. One kind of move splits some clusters and merges as many; the
 * other takes one centre to a costly row. A move is kept if it ends at a lower cost.
 */
export async function localSearch(
  assigner: Assigner,
  start: Solution,
  random: Random,
  { patience, idleWork, totalWork }: Effort,
  stop: StopRule = DESCENT.trial,
): Promise<Solution> {
  const k = start.centres.count;
  const lastWork = assigner.work + totalWork;
  let best = start;
  let splits = Math.ceil(k / LOCAL_SEARCH.clustersPerSplit);
  let failures = 0;
  let workAtGain = assigner.work;
  const isPatient = (): boolean =>
    failures < patience[0] || (failures < patience[1] && assigner.work < workAtGain + idleWork);

  while (k > 1 && best.cost > 0 && assigner.work < lastWork && isPatient()) {
    const moved =
      failures % 2 === 0
        ? await splitAndMerge(assigner, best.centres, splits, random)
        : await relocateOne(assigner, best.centres, random);
    const trial = await descend(assigner, moved, stop);
    if (best.cost - trial.cost > (LOCAL_SEARCH.worthwhileGain * best.cost) / k) {
      failures = 0;
      workAtGain = assigner.work;
    } else {
      failures++;
      splits = Math.ceil(splits / 2);
    }
    if (trial.cost < best.cost) best = trial;
  }
  return best;
}

async function splitAndMerge(
  assigner: Assigner,
  centres: Points,
  count: number,
  random: Random,
): Promise<Points> {
  const split = await descend(assigner, await splitClusters(assigner, centres, count, random));
  return resize(assigner, split.centres, centres.count, random);
}

async function relocateOne(assigner: Assigner, centres: Points, random: Random): Promise<Points> {
  const k = centres.count;
  const grown = await addCentres(assigner, centres, 1, 2, random);
  if (grown.count === k) return centres;
  const replaced = random.below(k);
  return grown.pick(range(k).map((centre) => (centre === replaced ? k : centre)));
}

/** Merges or splits clusters until there are k, or until none can be split. */
export async function resize(
  assigner: Assigner,
  centres: Points,
  k: number,
  random: Random,
): Promise<Points> {
  if (centres.count > k) {
    assigner.assign(centres);
    const clusters = { points: centres, weights: assigner.clusterWeights() };
    return mergeClusters(clusters, k, assigner.metric).centres;
  }
  let grown = centres;
  while (grown.count < k) {
    const wanted = Math.min(k - grown.count, Math.ceil(grown.count / 2));
    const split = await splitClusters(assigner, grown, wanted, random);
    if (split.count === grown.count) return addCentres(assigner, grown, k - grown.count, 1, random);
    grown = split;
  }
  return grown;
}
