import { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import type { DataFrame } from "../../dataframe/index.js";
import type { Summary } from "../model/summary.js";
import { wordNotices } from "../notices/wording.js";
import type { Assigned, StopRule } from "../numeric/lloyd.js";
import { reportedCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { clusterCount } from "../options.js";
import type { FitOptions, Run } from "../run/run.js";
import { calinskiHarabasz } from "../scores/calinski-harabasz.js";
import type { KCandidate } from "../search/choose-k/candidates.js";
import { chooseAmong, chooseK, type ChosenK } from "../search/choose-k/choose-k.js";
import { judgeCentres, type Confidence } from "../search/confidence/confidence.js";
import { farGroupPolicy, type FarGroupPolicy } from "../search/far-groups.js";
import { resize } from "../search/local-search.js";
import { countWeighedRows, type SearchSample } from "../search/search-sample.js";
import { plusPlusCentres } from "../search/seeding.js";
import { reportedSilhouettes } from "../search/silhouette-scorer.js";
import { bestStart, drawStarts, type Start } from "../search/starts.js";
import { runAlgorithm, type Algorithm } from "./algorithm.js";
import { usedParameters } from "./model-core.js";
import { lloydPasses, stopRule } from "./passes.js";
import { withSearchSample, type PreparedSearch } from "./prepare-search.js";
import type { CentroidSettings, PreparedRows } from "./prepare.js";

const kRange = z.object({ from: clusterCount, to: clusterCount });

/** The numbers of clusters to try, both ends included. */
export interface SweepOptions extends FitOptions, z.input<typeof kRange> {}

export interface SweepResult extends KCandidate {
  readonly silhouette: number | null;
}

export interface Sweep extends Pick<
  Summary,
  | "engine"
  | "rows"
  | "skippedRows"
  | "passes"
  | "parameters"
  | "preparation"
  | "seconds"
  | "notices"
  | "warnings"
> {
  /** By rising k. The cost never rises. */
  readonly results: readonly SweepResult[];
  /** The estimated k or, if that lies outside the range, the best within it by the same rule. */
  readonly suggestedK: number;
  /** The k that a fit chooses when it is given none. */
  readonly estimatedK?: number;
  /** The next best values of k to the estimated one. */
  readonly runnersUp?: readonly number[];
  /** Of the clusters at the suggested k, on the sample. */
  readonly confidence?: Confidence;
}

interface FitAtK {
  readonly centres: Points;
  readonly result: SweepResult;
}

interface Measured extends Assigned {
  /** The row that costs most, if any costs anything. */
  readonly farthest?: Points;
}

/** Fits each k on rows that are packed once, and compared as `method` compares them. */
export async function sweep(
  method: Algorithm<CentroidSettings>,
  frame: DataFrame,
  settings: CentroidSettings,
  options: SweepOptions,
): Promise<Sweep> {
  const { from, to } = parseOptions(kRange, options);
  if (to < from) throw new InputError(`to must be at least from (${from}), got ${to}`);
  const algorithm = withSearchSample(
    () => method.comparison(settings),
    (prepared, _, run) => sweepRange(prepared, { from, to }, settings, run),
  );
  return runAlgorithm(algorithm, frame, { ...settings, k: to }, options);
}

async function sweepRange(
  { rows: prepared, sample }: PreparedSearch,
  { from, to }: z.output<typeof kRange>,
  settings: CentroidSettings,
  run: Run,
): Promise<Sweep> {
  const distinct = countWeighedRows(sample.rows);
  if (distinct < from) throw new InputError(`There are only ${distinct} distinct rows`);
  if (distinct < to) run.notify({ kind: "sweepCutShort", distinctRows: distinct });

  // This comes first, as in a fit, so that the two make the same random choices.
  const chosen = await run.phase("chooseK", () => chooseK(sample, run.notify));
  const ks = { from, to: Math.min(to, distinct) };
  const fits = await run.phase("sweep", () => scoreEachK(prepared, sample, ks, settings, run));
  const suggestion = await run.phase("score", () =>
    suggest(chosen, fits, prepared.layout.names(), run),
  );
  const parameters = usedParameters(prepared, settings, { k: { from, to } });
  const { passes, seconds, notices } = run;
  const { engine, profile } = prepared.packed;
  const facts = { engine: engine.name, rows: profile.rows, skippedRows: profile.skippedRows };
  return {
    results: fits.map(({ result }) => result),
    ...suggestion,
    ...facts,
    passes,
    parameters,
    seconds,
    notices,
    ...wordNotices(notices),
  };
}

async function scoreEachK(
  rows: PreparedRows,
  sample: SearchSample,
  { from, to }: z.output<typeof kRange>,
  settings: CentroidSettings,
  run: Run,
): Promise<FitAtK[]> {
  const { assigner, random, metric, single, data } = sample;
  const stop = stopRule(settings, rows, sample);
  const { search = true } = settings;
  const farGroups = farGroupPolicy({ search, isKFixed: true });
  const fitFrom = (start: Start): Promise<Measured> =>
    measure(rows, start, { ...stop, farGroups }, run);
  const total = await fitFrom({
    centres: single.centres,
    descent: data.isWhole ? single : undefined,
  });
  const silhouetteOf = reportedSilhouettes(sample);
  const fits: FitAtK[] = [];
  let previous: Measured | undefined;
  for (let k = from; k <= to; k++) {
    run.report({ phase: "sweep", fraction: (k - from) / (to - from + 1) });
    const starts = await drawStarts(settings.restarts, () => plusPlusCentres(assigner, k, random));
    // One start splits the solution for k - 1, so the sample's cost cannot rise.
    if (previous) starts.push(await resize(assigner, previous.centres, k, random));
    let found = await fitFrom(await bestStart(sample, starts, search, stop));
    if (previous && found.cost > previous.cost) {
      // The sample's best costs more on all rows than k - 1 did. Adding a centre to that cannot.
      const extra = previous.farthest ?? starts[0].pick([0]);
      found = await fitFrom({ centres: previous.centres.concat(extra) });
    }
    const score = calinskiHarabasz(found.cost, total.cost, k, data.rows);
    const result = {
      k,
      cost: reportedCost(metric, found.cost),
      silhouette: silhouetteOf(found.centres),
      calinskiHarabasz: Number.isFinite(score) ? score : null,
    };
    fits.push({ centres: found.centres, result });
    previous = found;
  }
  return fits;
}

async function measure(
  rows: PreparedRows,
  start: Start,
  rule: StopRule & { readonly farGroups?: FarGroupPolicy },
  run: Run,
): Promise<Measured> {
  if (start.descent) return start.descent;
  const final = await lloydPasses(rows, start, rule, run);
  const { points } = final.totals.farthest;
  return { ...final, farthest: points.count > 0 ? points.pick([0]) : undefined };
}

async function suggest(
  { centres: estimated, inliers, resampled, evidence: { runnersUp } }: ChosenK,
  fits: readonly FitAtK[],
  names: readonly string[],
  run: Run,
): Promise<Pick<Sweep, "suggestedK" | "estimatedK" | "runnersUp" | "confidence">> {
  const estimatedK = estimated.count;
  const isInRange = fits.some(({ result }) => result.k === estimatedK);
  if (!isInRange) run.notify({ kind: "bestKOutsideSweep", k: estimatedK });
  const k = isInRange
    ? estimatedK
    : await chooseAmong(
        inliers,
        fits.map((fit) => fit.centres),
      );
  const { centres, result } = fits.find((fit) => fit.result.k === k) ?? fits[0];
  const confidence = await judgeCentres(inliers, isInRange ? estimated : centres, {
    names,
    resampled: isInRange ? resampled : [],
  });
  return {
    suggestedK: result.k,
    estimatedK,
    ...(isInRange && { runnersUp }),
    ...(confidence && { confidence }),
  };
}
