import type { Evidence } from "../model/summary.js";
import { lloyd, type Solution, type StopRule } from "../numeric/lloyd.js";
import type { Points } from "../numeric/points.js";
import { BRIEF, improve, resize } from "../numeric/search.js";
import { atPeak, highest, SILHOUETTE } from "../scores/best-k.js";
import { Silhouettes } from "../scores/silhouette.js";
import { Candidates } from "./candidates.js";
import { scanCanopies, scanEvidence, type ScanStep } from "./canopy-scan.js";
import { setOutliersAside, withOutlierCentres } from "./outliers.js";
import type { Problem } from "./problem.js";

export interface ChosenK {
  readonly centres: Points;
  readonly scan: readonly ScanStep[];
  readonly evidence: Evidence;
}

/** The ks that are tried. Those above `plausible` leave few rows to each cluster. */
interface Range {
  readonly plausible: number;
  readonly largest: number;
}

type Score = (solution: Solution) => number;

const LARGEST_K = { any: 256, ofFewRows: 64 };
const ROWS_PER_CLUSTER = 15;
/** Up to this many distinct rows that are often repeated may each be a cluster. */
export const FEW_POINTS = 10;
/** Bounds the work of one assignment, which matters for wide rows. */
const MOST_TERMS = 1e8;

const ROUGH: StopRule = { maxIterations: 8, movement: 0, gain: 5e-3 };
/** Each rung of the ladder down from the largest k has this share of the clusters. */
const LADDER_RATIO = 0.85;
const PEAKS_CLIMBED = 3;
/** A climb goes on this many steps past its best k. */
const CLIMB_PATIENCE = 3;

const SILHOUETTE_ROWS = 1500;

/**
 * Estimates k on the sample. Canopies at many values of T2, and a ladder of merges down from the
 * most clusters, give rough solutions. From the best of them, one cluster at a time is split or
 * merged while the score rises.
 */
export async function chooseK(whole: Problem): Promise<ChosenK> {
  const problem = setOutliersAside(whole);
  const { run, assigner, random } = problem;
  const range = rangeOfK(problem);
  const scan = scanCanopies(problem, range.plausible);
  const tried = new Candidates(problem);

  for (const { canopies } of scan) {
    const k = canopies.count;
    if (k <= range.largest && !tried.hasNear(k, k * (1 - LADDER_RATIO))) tried.add(canopies, ROUGH);
    await run.breathe();
  }
  let rung = tried.byK().at(-1)?.centres ?? problem.single.centres;
  for (let k = range.largest; k >= 2; k = Math.min(k - 1, Math.round(k * LADDER_RATIO))) {
    rung = tried.add(resize(assigner, rung, k, random), ROUGH).centres;
    await run.breathe();
  }
  for (const peak of tried.peaks().slice(0, PEAKS_CLIMBED)) {
    // A score that is still rising at the largest k has no top to climb to.
    if (peak.centres.count < range.largest) climb(problem, tried, peak, range, tried.score);
    await run.breathe();
  }

  const centres = withOutlierCentres(whole, problem, pick(problem, tried, range).centres);
  return { centres, scan, evidence: { ...scanEvidence(problem, scan), ...tried.evidence() } };
}

function rangeOfK({ sample, packed }: Problem): Range {
  const { rows, distinctRows } = packed.profile;
  const { count, values } = sample.points;
  const isRepetitive = rows >= 2 * distinctRows;
  const affordable = Math.max(20, Math.floor(MOST_TERMS / values.length));
  const capped = (k: number): number =>
    Math.max(1, Math.min(Math.ceil(k), LARGEST_K.any, affordable, count, rows - 1));

  if (isRepetitive && count <= FEW_POINTS) return { plausible: count, largest: count };
  const plausible = capped(Math.max(Math.sqrt(distinctRows), distinctRows / ROWS_PER_CLUSTER));
  // Repeats make every fine partition look tight, so only distinct rows can earn a larger k.
  const crowded = isRepetitive ? 0 : Math.min(distinctRows / 2, LARGEST_K.ofFewRows);
  return { plausible, largest: Math.max(plausible, capped(crowded)) };
}

function climb(
  problem: Problem,
  tried: Candidates,
  from: Solution,
  range: Range,
  score: Score,
): Solution {
  const { assigner, random } = problem;
  let best = tried.keep(improve(assigner, lloyd(assigner, from.centres), random, BRIEF));
  for (const step of [1, -1]) {
    let latest = best;
    for (let k = best.centres.count + step; k >= 2 && k <= range.largest; k += step) {
      if (Math.abs(k - best.centres.count) > CLIMB_PATIENCE) break;
      latest = tried.add(resize(assigner, latest.centres, k, random));
      if (score(latest) > score(best)) best = latest;
    }
  }
  return best;
}

/** The best Calinski-Harabasz score, unless the silhouette shows one of that score's faults. */
function pick(problem: Problem, tried: Candidates, range: Range): Solution {
  const winner = tried.peaks().at(0);
  if (!winner || winner.cost === 0) return winner ?? problem.single;
  const score = silhouetteScore(problem, range);
  const isTruePeak = winner.centres.count <= range.plausible / 2;
  const scorers = { calinskiHarabasz: tried.score, silhouette: score };
  // In one or two dimensions the score may rise for ever.
  const peak = isTruePeak ? atPeak(tried.byK(), scorers) : undefined;
  if (peak) return peak;

  let best = climb(problem, tried, highest(tried.byK(), score), range, score);
  if (score(best) < SILHOUETTE.fair) {
    problem.run.warn("The clusters are weakly separated, so k is uncertain. Try a sweep.");
    // With no structure to find, a few segments are of more use than many.
    if (!isTruePeak) best = highest(tried.byK().slice(0, FEW_POINTS), score);
  } else if (best.centres.count === range.largest) {
    problem.run.warn(`k is ${range.largest}, the most that was tried. There may be more clusters.`);
  }
  return best;
}

function silhouetteScore({ sample, metric, assigner }: Problem, { plausible }: Range): Score {
  const silhouettes = new Silhouettes(sample, metric, SILHOUETTE_ROWS);
  const known = new Map<Solution, number>();
  return (solution) => {
    let score = known.get(solution);
    if (score === undefined) {
      assigner.assign(solution.centres);
      score = silhouettes.score(assigner.labels) ?? -1;
      if (solution.centres.count > plausible && score < SILHOUETTE.strong) score = -1;
      known.set(solution, score);
    }
    return score;
  };
}
