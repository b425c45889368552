import type { Comparison } from "../features/scaling.js";
import type { Algorithm } from "../fit/algorithm.js";
import { centroidModel } from "../fit/centroid-model.js";
import { CentroidEstimator } from "../fit/estimator.js";
import { lloydPasses, stopRule } from "../fit/passes.js";
import { withSearchSample, type PreparedSearch } from "../fit/prepare-search.js";
import { resolveK } from "../fit/resolve-k.js";
import type { Model } from "../model/model.js";
import type { Points } from "../numeric/points.js";
import type { Run } from "../run/run.js";
import { farGroupPolicy } from "../search/far-groups.js";
import { plusPlusCentres } from "../search/seeding.js";
import { bestStart, drawStarts, heaviestFirst } from "../search/starts.js";
import type { KPrototypesOptions, KPrototypesSettings } from "./options.js";
import { chunkStopRule, reduceCounts, reduceModes, unlessWorse } from "./reduce.js";

/** Exact iterations after the reduce. With the sample, the chunks and the last count: 6 passes. */
const EXACT_ITERATIONS = { reaggregate: 3, paper: 0, exact: Infinity };

/**
 * K-prototypes for numeric and categorical columns together, by re-aggregation (Gong, 2019): each
 * chunk is fitted by itself on the executors, and the results are clustered again.
 *
 * @example await new KPrototypes({ features: ["age", "balance", "job"], k: 5 }).fit(customers)
 */
export class KPrototypes<const Name extends string = string> extends CentroidEstimator<Name> {
  constructor(options: KPrototypesOptions<Name>) {
    super("kprototypes", kPrototypes, options);
  }
}

export const kPrototypes: Algorithm<KPrototypesSettings> = {
  ...withSearchSample(comparisonOf, fitKPrototypes),
  // A refit fits no chunks, so under "paper" too only its iterations can move a prototype.
  mostIterations: ({ strategy }) =>
    EXACT_ITERATIONS[strategy === "exact" ? "exact" : "reaggregate"],
};

async function fitKPrototypes(
  { rows, sample }: PreparedSearch,
  settings: KPrototypesSettings,
  run: Run,
): Promise<Model> {
  const { strategy, search = strategy !== "paper" } = settings;
  // Step 1: the rows are split into chunks. Each block of the packed rows is one.
  const { packed, space, gamma } = rows;
  const stop = stopRule(settings, rows, sample);

  // Our addition: k is estimated when it is not given, and all chunks share one searched start.
  const { k, chosen, inliers } = await resolveK(sample, settings.k, run);
  let start = await run.phase("search", async () => {
    const draw = (): Promise<Points> => plusPlusCentres(inliers.assigner, k, sample.random);
    const starts = await drawStarts(settings.restarts, draw, chosen?.centres);
    return heaviestFirst(inliers, await bestStart(inliers, starts, search, stop));
  });

  // Rows that the client holds whole have just been fitted, so chunks run only if they were asked for.
  const wantsChunks = strategy === "paper" || settings.chunks !== undefined;
  const isFitted = sample.data.isWhole && (packed.profile.blocks === 1 || !wantsChunks);
  const hasChunks = strategy !== "exact" && !isFitted;
  if (hasChunks) {
    // Step 2, the map: K-prototypes on each chunk by itself. Ours stops once a chunk gains little.
    const chunks = await run.phase("chunks", () =>
      packed.fitChunks(space, start.centres, chunkStopRule(stop, packed.profile.blocks)),
    );
    // Step 3, the reduce: weighted K-prototypes on the chunks' prototypes.
    // Our addition: it uses their category counts, where the paper has only their modes, and a
    // result that is worse than the start is set aside.
    const reduce = strategy === "paper" ? reduceModes : reduceCounts;
    const centres = await run.phase("reduce", () =>
      reduce(chunks, start.centres, space.metric, stop),
    );
    start = strategy === "paper" ? { centres } : unlessWorse(inliers, centres, start);
  }

  // Step 4: every row goes to its nearest prototype. Our addition: a few exact iterations follow.
  const maxIterations = Math.min(stop.maxIterations, EXACT_ITERATIONS[strategy]);
  const farGroups = farGroupPolicy({ search, isKFixed: !chosen });
  const final = await run.phase("iterate", () =>
    lloydPasses(rows, start, { ...stop, maxIterations, farGroups }, run),
  );

  const choices = { settings, parameters: { gamma, search }, chosen };
  return centroidModel(
    rows,
    sample,
    final,
    { method: "kprototypes", ...choices, stopsEarlyByDesign: hasChunks },
    run,
  );
}

function comparisonOf({ distance, gamma }: KPrototypesSettings): Comparison {
  if (distance === "paper") return { exponent: 1, update: "mean", gamma: gamma ?? 1 };
  return { exponent: 2, update: "mean", gamma };
}
