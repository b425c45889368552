import { parseOptions } from "../../common/options.js";
import { CentroidEstimator } from "../centroid/estimator.js";
import { findStart, rescueFor } from "../centroid/find-start.js";
import type { Outcome } from "../centroid/finish.js";
import type { Problem } from "../centroid/problem.js";
import { refine } from "../centroid/refine.js";
import type { Start } from "../centroid/settle.js";
import type { Comparison } from "../features/scaling.js";
import { plusPlusCentres } from "../numeric/seeding.js";
import {
  kPrototypesOptions,
  type KPrototypesOptions,
  type KPrototypesSettings,
} from "./options.js";
import { reduceCounts, reduceModes } from "./reduce.js";

/** Exact iterations after the reduce. With the sample, the chunks and the last count: 6 passes. */
const EXACT_ITERATIONS = { reaggregate: 3, paper: 0, exact: Infinity };
/** Near-tied modes flip for ever in a chunk, and gains this small only fit its own noise. */
const CHUNK_GAIN = 5e-4;
const REDUCE_ITERATIONS = 10;
/** The start was fitted to the sample, so the sample flatters it by up to about this much. */
const SAMPLE_BIAS = 1.05;

/**
 * K-prototypes for numeric and categorical columns together, by re-aggregation (Gong, 2019): each
 * chunk is fitted by itself on the executors, and the results are clustered again.
 *
 * @example await new KPrototypes({ features: ["age", "balance", "job"], k: 5 }).fit(customers)
 */
export class KPrototypes<const Name extends string = string> extends CentroidEstimator<Name> {
  constructor(options: KPrototypesOptions<Name>) {
    const settings = parseOptions(kPrototypesOptions, options);
    super(settings, comparisonOf(settings), (problem) => solve(problem, settings));
  }
}

function comparisonOf({ distance, gamma }: KPrototypesSettings): Comparison {
  if (distance === "paper") return { exponent: 1, update: "mean", gamma: gamma ?? 1 };
  return { exponent: 2, update: "mean", gamma };
}

async function solve(problem: Problem, settings: KPrototypesSettings): Promise<Outcome> {
  const { run, assigner, random, gamma, isWhole, packed } = problem;
  const { strategy, search = strategy !== "paper" } = settings;

  const found = await findStart(problem, search, (k) => plusPlusCentres(assigner, k, random));
  // One chunk that the client holds whole has been fitted already.
  const hasChunks = strategy !== "exact" && !(isWhole && packed.profile.blocks === 1);
  const start = hasChunks ? await reaggregate(problem, found.start, strategy) : found.start;
  const refined = await run.phase("iterate", () =>
    refine(problem, start, {
      maxIterations: Math.min(settings.maxIterations, EXACT_ITERATIONS[strategy]),
      rescue: rescueFor(search, settings.k !== undefined),
    }),
  );
  return {
    ...refined,
    method: "kprototypes",
    parameters: { gamma, search },
    evidence: found.evidence,
    stopsByDesign: hasChunks,
  };
}

async function reaggregate(
  problem: Problem,
  start: Start,
  strategy: KPrototypesSettings["strategy"],
): Promise<Start> {
  const { run, packed, space, metric, stop, assigner, isWhole } = problem;
  // The means of one chunk in m are m times noisier, in squares, than those of all the rows.
  const limits = { ...stop, movement: stop.movement * packed.profile.blocks, gain: CHUNK_GAIN };
  const chunks = await run.phase("chunks", () => packed.fitChunks(space, start.centres, limits));

  return run.phase("reduce", () => {
    const reduceStop = { ...stop, maxIterations: REDUCE_ITERATIONS };
    if (strategy === "paper")
      return { centres: reduceModes(chunks, start.centres, metric, reduceStop) };
    const centres = reduceCounts(chunks, start.centres, metric, reduceStop);
    // Chunks can lose a cluster that is too small to appear in each of them.
    const isWorse =
      assigner.assign(centres) > assigner.assign(start.centres) * (isWhole ? 1 : SAMPLE_BIAS);
    return isWorse ? start : { centres };
  });
}
