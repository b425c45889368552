import type { Notify } from "../../notices/notice.js";
import { highest } from "../../numeric/arrays.js";
import type { StopRule } from "../../numeric/lloyd.js";
import type { Points } from "../../numeric/points.js";
import { Random } from "../../numeric/random.js";
import { shuffleSample } from "../../numeric/sample.js";
import { scanCanopies, scanEvidence, type CanopyCount, type ScanStep } from "../canopy-scan.js";
import { isTighterThanOneCloud } from "../confidence/cloud-test.js";
import { DESCENT, LADDER } from "../constants.js";
import { resize } from "../local-search.js";
import type { Outliers } from "../outliers.js";
import { CHOICE_OF_K, OUTLIERS, SEPARATION } from "../rules.js";
import { searchSample, type SearchSample } from "../search-sample.js";
import { Candidates, mostOfInterest, type Candidate, type KCandidate } from "./candidates.js";
import { withFillsReplaced } from "./filled-rows.js";
import { setOutliersAside, withFarGroups, withoutStrays } from "./inliers.js";
import { winnersOfResamples } from "./resamples.js";

/** The candidates that compete again on resamples. The others of them are the runners-up. */
const FINALISTS = 3;

interface Estimate {
  /** A solution with the chosen number of centres. */
  readonly centres: Points;
  /** The solution that won on each of some resamples. */
  readonly resampled: readonly Points[];
  readonly scan: readonly ScanStep[];
  readonly evidence: { canopyScan: CanopyCount[]; candidates: KCandidate[]; runnersUp: number[] };
}

export interface ChosenK extends Estimate {
  /** The sample without its outliers, on which the search should go on. */
  readonly inliers: SearchSample;
  readonly outliers: Outliers;
}

/** Estimates k on the sample. Outliers are left out, but a small distant group counts. */
export async function chooseK(drawn: SearchSample, notify: Notify): Promise<ChosenK> {
  const whole = await withFillsReplaced(await withoutSeed(drawn));
  const { fromMiddle, fromCentre } = OUTLIERS;
  const { inliers: near } = await setOutliersAside(whole, whole.single.centres, whole, fromMiddle);
  const first = await estimateK(near);
  const usual = await withoutStrays(near, first.centres);
  const estimate = usual === near ? first : await estimateK(usual);
  const { count } = estimate.centres;
  if (count === largestK(usual) && count > CHOICE_OF_K.mostSegments) {
    notify({ kind: "kAtLimit", k: count });
  }

  const centres = withFarGroups(whole, usual, estimate.centres);
  const { inliers, outliers } = await setOutliersAside(whole, centres, usual, fromCentre);
  const withFar = centres.count > count && {
    resampled: [],
    evidence: { ...estimate.evidence, runnersUp: [count] },
  };
  return {
    ...estimate,
    ...withFar,
    centres,
    outliers,
    inliers: { ...inliers, random: drawn.random },
  };
}

/** The k that the same score picks among the given centres alone. */
export async function chooseAmong(
  sample: SearchSample,
  choices: readonly Points[],
): Promise<number> {
  const tried = new Candidates(sample);
  for (const centres of choices) await tried.add(centres);
  return tried.best(1)[0].k;
}

/** k is a fact about the rows. Where the sample has them all, no seed should change it. */
async function withoutSeed(sample: SearchSample): Promise<SearchSample> {
  if (!sample.data.isWhole) return sample;
  const random = new Random(0);
  const rows = shuffleSample(sample.rows, random);
  return searchSample({ ...sample, rows, random }, sample.assigner.signal);
}

/**
 * Starts from the most canopies that a scan of T2 keeps, and merges them step by step, which gives
 * a rough solution for a falling series of k. From the best of those, one cluster at a time is
 * split or merged while the merit rises.
 */
async function estimateK(sample: SearchSample): Promise<Estimate> {
  const { assigner, random, metric } = sample;
  const largest = largestK(sample);
  const scan = await scanCanopies(sample, largest);
  const tried = new Candidates(sample);
  const at = async (k: number, from: Points, stop?: StopRule): Promise<Candidate> =>
    tried.add(await resize(assigner, from, k, random), stop);

  let { canopies: merged } = highest(scan, ({ canopies }) => canopies.count);
  for (let k = largest; k >= 2; k = nextSmallerK(k)) {
    const stop = k > CHOICE_OF_K.mostSegments ? DESCENT.rough : DESCENT.trial;
    merged = (await at(k, merged, stop)).centres;
  }
  const canopyScan = scanEvidence(metric, scan);
  if (largest < 2) {
    const evidence = { canopyScan, candidates: [], runnersUp: [] };
    return { centres: sample.single.centres, resampled: [], scan, evidence };
  }

  let best = await tried.add(tried.best(1)[0].centres);
  for (const step of [1, -1]) {
    let latest = best;
    for (let k = best.k + step; k >= 2 && k <= largest; k += step) {
      if (Math.abs(k - best.k) > LADDER.patience) break;
      latest = await at(k, latest.centres);
      if (latest.mostMerit > best.merit() && latest.merit() > best.merit()) best = latest;
    }
  }
  const isByChance =
    best.k > CHOICE_OF_K.mostSegments &&
    best.separation.overall < SEPARATION.slight &&
    !(await isTighterThanOneCloud(sample, best.k, assigner.signal));
  const finalists = tried.best(FINALISTS, isByChance ? CHOICE_OF_K.mostSegments : Infinity);

  best = await withHiddenGroups(finalists[0], largest, at);
  const isByValleys = best !== finalists[0];
  const runnersUp = finalists.filter(({ k }) => k !== best.k).map(({ k }) => k);
  return {
    centres: best.centres,
    resampled: isByValleys ? [] : winnersOfResamples(sample, finalists),
    scan,
    evidence: {
      canopyScan,
      candidates: tried.evidence(mostOfInterest(best.k)),
      runnersUp: runnersUp.slice(0, FINALISTS - 1),
    },
  };
}

/**
 * The silhouette takes two groups for one where a third lies much farther off. So clusters are added
 * while a valley parts each from the rest. Beside clear groups, that valley must be clear too.
 */
async function withHiddenGroups(
  first: Candidate,
  largest: number,
  at: (k: number, from: Points) => Promise<Candidate>,
): Promise<Candidate> {
  const { slight, apart, clear } = SEPARATION;
  const weakest = ({ separation }: Candidate): number => Math.min(...separation.byCluster);
  // Among groups that touch, slight valleys will do. Chance finds those too, so only for one step.
  let needed = first.separation.overall < clear ? slight : undefined;
  let best = first;
  while (best.k < Math.min(largest, first.k + CHOICE_OF_K.mostAddedByValleys)) {
    const finer = await at(best.k + 1, best.centres);
    if (weakest(finer) < (needed ?? (weakest(best) < clear ? apart : clear))) break;
    [best, needed] = [finer, undefined];
  }
  return best;
}

/** Falls geometrically down to a few, and from there by one. */
function nextSmallerK(k: number): number {
  const few = CHOICE_OF_K.mostSegments;
  return k > few ? Math.max(few, Math.round(k * LADDER.shrinkRatio)) : k - 1;
}

function largestK({ rows: { points }, data }: SearchSample): number {
  const affordable = Math.max(
    4 * CHOICE_OF_K.mostSegments,
    LADDER.mostTerms / points.values.length,
  );
  // A small table may hold many tiny groups, but a large one's are not looked for.
  const { usual, least } = CHOICE_OF_K.rowsPerCluster;
  const filled = Math.max(
    2,
    data.rows / usual,
    Math.min(data.rows / least, 4 * CHOICE_OF_K.mostSegments),
  );
  return Math.floor(Math.min(LADDER.largest, affordable, filled, points.count, data.rows - 1));
}
