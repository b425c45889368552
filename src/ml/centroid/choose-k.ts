import type { Evidence } from "../model/summary.js";
import { leastBy } from "../numeric/arrays.js";
import { lloyd, type Solution, type StopRule } from "../numeric/lloyd.js";
import { costToDistance } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { BRIEF, improve, resize } from "../numeric/search.js";
import { Candidates } from "./candidates.js";
import { scanCanopies, type ScanStep } from "./canopy-scan.js";
import { silhouetteOf } from "./finish.js";
import type { Problem } from "./problem.js";

export interface ChosenK {
  readonly centres: Points;
  readonly scan: readonly ScanStep[];
  readonly evidence: Evidence;
}

/** The largest k that is considered when none is given. */
export const MAX_ESTIMATED_K = 256;
const ROWS_PER_CLUSTER = 15;
/** Bounds the work of one assignment, which matters for wide rows. */
const MOST_TERMS = 1e8;

const ROUGH: StopRule = { maxIterations: 8, movement: 0, gain: 5e-3 };
/** Each rung of the ladder down from the largest k has this share of the clusters. */
const LADDER_RATIO = 0.85;
const PEAKS_CLIMBED = 3;
/** A climb goes on this many steps past its best k. */
const CLIMB_PATIENCE = 3;
const SILHOUETTES_COMPARED = 10;

/**
 * Estimates k on the sample. Canopies at many values of T2, and a ladder of merges down from the
 * most clusters, give rough solutions. From the best of them by the Calinski-Harabasz score, one
 * cluster at a time is split or merged while the score rises.
 */
export async function chooseK(problem: Problem): Promise<ChosenK> {
  const { run, assigner, random } = problem;
  const largest = largestK(problem);
  const scan = scanCanopies(problem, largest);
  const tried = new Candidates(problem);

  for (const { canopies } of scan) {
    const k = canopies.count;
    if (k <= largest && !tried.hasNear(k, k * (1 - LADDER_RATIO))) tried.add(canopies, ROUGH);
    await run.breathe();
  }
  let rung = tried.byK().at(-1)?.centres ?? problem.single.centres;
  for (let k = largest; k >= 2; k = Math.min(k - 1, Math.round(k * LADDER_RATIO))) {
    rung = tried.add(resize(assigner, rung, k, random), ROUGH).centres;
    await run.breathe();
  }
  for (const peak of tried.peaks().slice(0, PEAKS_CLIMBED)) {
    // A score that is still rising at the largest k has no top to climb to.
    if (peak.centres.count < largest) climb(problem, tried, peak, largest);
    await run.breathe();
  }

  const { centres } = pickK(problem, tried, largest);
  return { centres, scan, evidence: { ...scanEvidence(problem, scan), ...tried.evidence() } };
}

export function scanEvidence({ metric }: Problem, scan: readonly ScanStep[]): Evidence {
  const canopyScan = scan.map(({ radius, canopies }) => ({
    t2: costToDistance(metric, radius),
    canopies: canopies.count,
  }));
  return { canopyScan };
}

function largestK({ sample, packed }: Problem): number {
  const { rows } = packed.profile;
  const { count, values } = sample.points;
  const plausible = Math.ceil(Math.max(Math.sqrt(rows), rows / ROWS_PER_CLUSTER));
  const affordable = Math.max(20, Math.floor(MOST_TERMS / values.length));
  return Math.max(1, Math.min(MAX_ESTIMATED_K, plausible, affordable, count, rows - 1));
}

function climb(problem: Problem, tried: Candidates, peak: Solution, largest: number): void {
  const { assigner, random } = problem;
  let best = tried.keep(improve(assigner, lloyd(assigner, peak.centres), random, BRIEF));
  for (const step of [1, -1]) {
    let latest = best;
    for (let k = best.centres.count + step; k >= 2 && k <= largest; k += step) {
      if (Math.abs(k - best.centres.count) > CLIMB_PATIENCE) break;
      latest = tried.add(resize(assigner, latest.centres, k, random));
      if (tried.score(latest) > tried.score(best)) best = latest;
    }
  }
}

/**
 * The best score, if it is a true peak. Along one dimension, or with heavy tails, the score rises
 * for ever, so a best k in the upper half of the range is checked against the silhouette.
 */
function pickK(problem: Problem, tried: Candidates, largest: number): Solution {
  const best = tried.peaks().at(0) ?? problem.single;
  if (best.centres.count <= largest / 2 || best.cost === 0) return best;
  const rivals = [best, ...tried.peaks().slice(1, PEAKS_CLIMBED)];
  const smallest = tried.byK().slice(0, SILHOUETTES_COMPARED);
  const scored = [...new Set([...rivals, ...smallest])].map((solution) => ({
    solution,
    score: silhouetteOf(problem, solution.centres) ?? -1,
  }));
  const { solution } = leastBy(scored, ({ score }) => -score);
  if (solution !== best) {
    problem.run.warn("No number of clusters stands out, so the silhouette chose k. Try a sweep.");
  }
  return solution;
}
