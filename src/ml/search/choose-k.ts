import { highest } from "../numeric/arrays.js";
import type { Points } from "../numeric/points.js";
import { Silhouettes } from "../scores/silhouette.js";
import { atPeak } from "./best-k.js";
import { Candidates, type KCandidate } from "./candidates.js";
import { scanCanopies, scanEvidence, type CanopyCount, type ScanStep } from "./canopy-scan.js";
import { CHOICE_OF_K, DESCENT, LOCAL_SEARCH, SILHOUETTE } from "./constants.js";
import { descend, type Solution } from "./descend.js";
import { localSearch, resize } from "./local-search.js";
import { setOutliersAside, withOutlierCentres } from "./outliers.js";
import type { SearchSample } from "./search-sample.js";

export interface ChosenK {
  /** A solution with the chosen number of centres. */
  readonly centres: Points;
  readonly scan: readonly ScanStep[];
  readonly evidence: { canopyScan: CanopyCount[]; candidates: KCandidate[] };
}

/** The ks that are tried. Those above `plausible` leave few rows to each cluster. */
interface Range {
  readonly plausible: number;
  readonly largest: number;
}

type Score = (solution: Solution) => number;
type Warn = (message: string) => void;

/**
 * Estimates k on the sample. Canopies at many values of T2, and a ladder of merges down from the
 * most clusters, give rough solutions. From the best of them, one cluster at a time is split or
 * merged while the score rises.
 */
export async function chooseK(withOutliers: SearchSample, warn: Warn): Promise<ChosenK> {
  const { ladderRatio, peaksClimbed } = CHOICE_OF_K;
  const sample = await setOutliersAside(withOutliers);
  const { assigner, random } = sample;
  const range = rangeOfK(sample);
  const scan = await scanCanopies(sample, range.plausible);
  const tried = new Candidates(sample);

  for (const { canopies } of scan) {
    const k = canopies.count;
    const isNew = k <= range.largest && !tried.hasNear(k, k * (1 - ladderRatio));
    if (isNew) await tried.add(canopies, DESCENT.rough);
  }
  let rung = tried.byK().at(-1) ?? sample.single;
  for (let k = range.largest; k >= 2; k = Math.min(k - 1, Math.round(k * ladderRatio))) {
    rung = await tried.add(await resize(assigner, rung.centres, k, random), DESCENT.rough);
  }
  for (const peak of tried.peaks().slice(0, peaksClimbed)) {
    // A score that is still rising at the largest k has no top to climb to.
    if (peak.centres.count < range.largest) await climb(sample, tried, peak, range, tried.score);
  }

  const best = await pickBest(sample, tried, range, warn);
  const centres = withOutlierCentres(withOutliers, sample, best.centres);
  const evidence = { canopyScan: scanEvidence(sample.metric, scan), candidates: tried.evidence() };
  return { centres, scan, evidence };
}

function rangeOfK({ rows: { points }, data: { rows, distinctRows } }: SearchSample): Range {
  const { largest, mostTerms, fewPoints, rowsPerCluster } = CHOICE_OF_K;
  const { count, values } = points;
  const isRepetitive = rows >= 2 * distinctRows;
  const affordable = Math.max(20, Math.floor(mostTerms / values.length));
  const capped = (k: number): number =>
    Math.max(1, Math.min(Math.ceil(k), largest.any, affordable, count, rows - 1));

  if (isRepetitive && count <= fewPoints) return { plausible: count, largest: count };
  const plausible = capped(Math.max(Math.sqrt(distinctRows), distinctRows / rowsPerCluster));
  // Repeats make every fine partition look tight, so only distinct rows can earn a larger k.
  const crowded = isRepetitive ? 0 : Math.min(distinctRows / 2, largest.ofFewRows);
  return { plausible, largest: Math.max(plausible, capped(crowded)) };
}

/** Tries one more cluster, and then one fewer, for as long as that raises the score. */
async function climb(
  { assigner, random }: SearchSample,
  tried: Candidates,
  from: Solution,
  range: Range,
  score: Score,
): Promise<Solution> {
  const descended = await descend(assigner, from.centres);
  let best = tried.keep(await localSearch(assigner, descended, random, LOCAL_SEARCH.brief));
  for (const step of [1, -1]) {
    let latest = best;
    for (let k = best.centres.count + step; k >= 2 && k <= range.largest; k += step) {
      if (Math.abs(k - best.centres.count) > CHOICE_OF_K.climbPatience) break;
      latest = await tried.add(await resize(assigner, latest.centres, k, random));
      if (score(latest) > score(best)) best = latest;
    }
  }
  return best;
}

/** The best Calinski-Harabasz score, unless the silhouette shows one of that score's faults. */
async function pickBest(
  sample: SearchSample,
  tried: Candidates,
  range: Range,
  warn: Warn,
): Promise<Solution> {
  const winner = tried.peaks().at(0);
  if (!winner || winner.cost === 0) return winner ?? sample.single;
  const score = silhouetteScore(sample, range);
  // In one or two dimensions the score may rise for ever, and then its highest value is no peak.
  const isTruePeak = winner.centres.count <= range.plausible / 2;
  const scorers = { calinskiHarabasz: tried.score, silhouette: score };
  const peak = isTruePeak ? atPeak(tried.byK(), scorers) : undefined;
  if (peak) return peak;

  let best = await climb(sample, tried, highest(tried.byK(), score), range, score);
  if (score(best) < SILHOUETTE.fair) {
    warn("The clusters are weakly separated, so k is uncertain. Try a sweep.");
    // With no structure to find, a few segments are of more use than many.
    if (!isTruePeak) best = highest(tried.byK().slice(0, CHOICE_OF_K.fewPoints), score);
  } else if (best.centres.count === range.largest) {
    warn(`k is ${range.largest}, the most that was tried. There may be more clusters.`);
  }
  return best;
}

function silhouetteScore({ rows, metric, assigner }: SearchSample, { plausible }: Range): Score {
  const silhouettes = new Silhouettes(rows, metric, CHOICE_OF_K.silhouetteRows);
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
