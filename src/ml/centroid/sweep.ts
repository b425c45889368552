import { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import type { DataFrame } from "../../dataframe/index.js";
import type { Comparison } from "../features/scaling.js";
import { Run, type FitOptions } from "../fit/run.js";
import { usedParameters } from "../model/build.js";
import type { KCandidate, Summary } from "../model/summary.js";
import { sum } from "../numeric/arrays.js";
import { reportedCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { resize } from "../numeric/search.js";
import { plusPlusCentres } from "../numeric/seeding.js";
import { clusterCount } from "../options.js";
import { atPeak, highest } from "../scores/best-k.js";
import { calinskiHarabasz } from "../scores/calinski-harabasz.js";
import { FEW_POINTS } from "./choose-k.js";
import { silhouetteScorer } from "./finish.js";
import { openProblem, type CentroidSettings, type Problem } from "./problem.js";
import { refine } from "./refine.js";
import { settleOnSample, type Start } from "./settle.js";

const kRange = z.object({ from: clusterCount, to: clusterCount });

/** The numbers of clusters to try, both ends included. */
export interface SweepOptions extends FitOptions, z.input<typeof kRange> {}

export interface SweepResult extends KCandidate {
  readonly silhouette: number | null;
}

export interface Sweep extends Pick<
  Summary,
  "engine" | "rows" | "skippedRows" | "passes" | "parameters" | "seconds" | "warnings"
> {
  /** By rising k. The cost never rises. */
  readonly results: readonly SweepResult[];
  /** The peak of the Calinski-Harabasz score or, where that misleads, the best silhouette. */
  readonly suggestedK: number;
}

interface Measured {
  readonly centres: Points;
  readonly cost: number;
  /** The row that costs most, if any costs anything. */
  readonly farthest?: Points;
}

/** Fits each k on rows that are packed once. */
export function sweep(
  frame: DataFrame,
  settings: CentroidSettings,
  comparison: Comparison,
  options: SweepOptions,
): Promise<Sweep> {
  return Run.with(frame.sparkSession, options, async (run) => {
    const { from, to } = parseOptions(kRange, options);
    if (to < from) throw new InputError(`to must be at least from (${from}), got ${to}`);
    const problem = await openProblem(frame, { ...settings, k: to }, comparison, run);
    const { rows, skippedRows } = problem.packed.profile;
    const distinct = problem.sample.weights.filter((weight) => weight > 0).length;
    if (distinct < from) throw new InputError(`There are only ${distinct} distinct rows`);
    if (distinct < to) run.warn(`The sweep ends at ${distinct}, the number of distinct rows.`);

    const results = await run.phase("sweep", () =>
      scoreEachK(problem, from, Math.min(to, distinct)),
    );
    const parameters = usedParameters(problem, { k: { from, to } });
    const { passes, seconds, warnings } = run;
    const facts = { engine: problem.packed.engine.name, rows, skippedRows, passes };
    return { results, suggestedK: suggest(results), ...facts, parameters, seconds, warnings };
  });
}

async function scoreEachK(problem: Problem, from: number, to: number): Promise<SweepResult[]> {
  const { run, metric, single, packed } = problem;
  const total = await measure(problem, {
    centres: single.centres,
    descent: problem.isWhole ? single : undefined,
  });
  const silhouetteOf = silhouetteScorer(problem);
  const results: SweepResult[] = [];
  let previous: Measured | undefined;
  for (let k = from; k <= to; k++) {
    run.report({ phase: "sweep", fraction: (k - from) / (to - from + 1) });
    await run.breathe();
    previous = await solve(problem, k, previous);
    const score = calinskiHarabasz(previous.cost, total.cost, k, packed.profile.rows);
    results.push({
      k,
      cost: reportedCost(metric, previous.cost),
      silhouette: silhouetteOf(previous.centres),
      calinskiHarabasz: Number.isFinite(score) ? score : null,
    });
  }
  return results;
}

/** One start splits the solution for k - 1, so the sample's cost cannot rise. */
async function solve(problem: Problem, k: number, previous?: Measured): Promise<Measured> {
  const { assigner, random, settings } = problem;
  const starts = Array.from({ length: settings.restarts }, () =>
    plusPlusCentres(assigner, k, random),
  );
  if (previous) starts.push(resize(assigner, previous.centres, k, random));
  const found = await measure(problem, settleOnSample(problem, starts, settings.search ?? true));
  if (!previous || found.cost <= previous.cost) return found;
  // The sample misled. The last solution with one more centre cannot cost more.
  const extra = previous.farthest ?? starts[0].pick([0]);
  return measure(problem, { centres: previous.centres.concat(extra) });
}

async function measure(problem: Problem, start: Start): Promise<Measured> {
  if (start.descent) return start.descent;
  const { centres, totals } = await refine(problem, start, { rescue: "swap" });
  const { points } = totals.farthest;
  return {
    centres,
    cost: sum(totals.costs),
    farthest: points.count > 0 ? points.pick([0]) : undefined,
  };
}

function suggest(results: readonly SweepResult[]): number {
  const perfect = results.find(({ k, cost }) => cost === 0 && k <= FEW_POINTS);
  if (perfect) return perfect.k;
  const scorers = {
    calinskiHarabasz: (result: SweepResult) => result.calinskiHarabasz ?? 0,
    silhouette: (result: SweepResult) => result.silhouette ?? -1,
  };
  const isStillRising = highest(results, scorers.calinskiHarabasz) === results.at(-1);
  const peak = isStillRising ? undefined : atPeak(results, scorers);
  return (peak ?? highest(results, scorers.silhouette)).k;
}
