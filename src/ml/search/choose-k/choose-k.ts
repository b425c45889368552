import type { Notify } from "../../notices/notice.js";
import { highest } from "../../numeric/arrays.js";
import type { Points } from "../../numeric/points.js";
import { scanCanopies, scanEvidence, type CanopyCount, type ScanStep } from "../canopy-scan.js";
import { CHOICE_OF_K, DESCENT, OUTLIERS } from "../constants.js";
import type { Solution } from "../descend.js";
import { resize } from "../local-search.js";
import type { Outliers } from "../outliers.js";
import type { SearchSample } from "../search-sample.js";
import { BestK, type Score } from "./best-k.js";
import { Candidates, mostOfInterest, type KCandidate } from "./candidates.js";
import { withFillsReplaced } from "./filled-rows.js";
import { setOutliersAside, withFarGroups, withoutTinyClusters } from "./inliers.js";

interface Estimate {
  /** A solution with the chosen number of centres. */
  readonly centres: Points;
  readonly scan: readonly ScanStep[];
  readonly evidence: { canopyScan: CanopyCount[]; candidates: KCandidate[]; runnersUp: number[] };
}

export interface ChosenK extends Estimate {
  /** The sample without its outliers, on which the search should go on. */
  readonly inliers: SearchSample;
  readonly outliers: Outliers;
}

/** The bounds on the ks that are tried. Those above `plausible` leave few rows to each cluster. */
interface Range {
  readonly plausible: number;
  readonly largest: number;
}

/** Estimates k on the sample. Outliers are left out, but a small distant group counts. */
export async function chooseK(drawn: SearchSample, notify: Notify): Promise<ChosenK> {
  const whole = await withFillsReplaced(drawn);
  const { fromMiddle, fromCentre } = OUTLIERS.reach;
  let { inliers: usual } = await setOutliersAside(whole, whole.single.centres, whole, fromMiddle);
  let estimate = await estimateK(usual);
  for (let round = 1; round < OUTLIERS.rounds; round++) {
    const fewer = await withoutTinyClusters(usual, estimate.centres);
    if (fewer === usual) break;
    usual = fewer;
    estimate = await estimateK(usual);
  }
  const { largest } = rangeOfK(usual);
  if (estimate.centres.count === largest && largest > CHOICE_OF_K.fewPoints) {
    notify({ kind: "kAtLimit", k: largest });
  }

  const centres = withFarGroups(whole, usual, estimate.centres);
  const { count } = estimate.centres;
  const runnersUp = centres.count > count ? [count] : estimate.evidence.runnersUp;
  const evidence = { ...estimate.evidence, runnersUp };
  const parted = await setOutliersAside(whole, centres, usual, fromCentre);
  return { centres, scan: estimate.scan, evidence, ...parted };
}

/** The k that the same rule picks among the given centres alone. */
export async function chooseAmong(
  sample: SearchSample,
  choices: readonly Points[],
): Promise<number> {
  const tried = new Candidates(sample);
  for (const centres of choices) await tried.add(centres);
  return (await new BestK(sample, tried, rangeOfK(sample).plausible).pick()).centres.count;
}

/**
 * Starts from the most canopies that a scan of T2 keeps, and merges them step by step, which gives
 * a rough solution for a falling series of k. From the best of those, one cluster at a time is
 * split or merged while the score rises.
 */
async function estimateK(sample: SearchSample): Promise<Estimate> {
  const { assigner, random } = sample;
  const range = rangeOfK(sample);
  const scan = await scanCanopies(sample, range.plausible);
  const tried = new Candidates(sample);

  let merged = highest(scan, ({ canopies }) => canopies.count).canopies;
  for (let k = range.largest; k >= 2; k = nextSmallerK(k)) {
    merged = (await tried.add(await resize(assigner, merged, k, random), DESCENT.rough)).centres;
  }
  const peak = tried.peak();
  // A score that is still rising at the largest k has no top to climb to.
  if (peak && peak.centres.count < range.largest)
    await climb(sample, tried, peak, range, tried.score);

  const rule = new BestK(sample, tried, range.plausible);
  const best = await rule.pick({
    improve: (from, score) => climb(sample, tried, from, range, score),
    async tryMore(from, steps) {
      let { centres } = from;
      const last = Math.min(centres.count + steps, range.largest);
      for (let k = centres.count + 1; k <= last; k++) {
        ({ centres } = await tried.add(await resize(assigner, centres, k, random)));
      }
    },
  });
  const evidence = {
    canopyScan: scanEvidence(sample.metric, scan),
    candidates: tried.evidence(rule.silhouette, mostOfInterest(best.centres.count)),
    runnersUp: rule.runnersUp(best),
  };
  return { centres: best.centres, scan, evidence };
}

/** Falls geometrically down to `segments.most`, and from there by one. */
function nextSmallerK(k: number): number {
  const { shrinkRatio, segments } = CHOICE_OF_K;
  return k > segments.most ? Math.max(segments.most, Math.round(k * shrinkRatio)) : k - 1;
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
  let best = await tried.add(from.centres);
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
