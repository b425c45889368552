import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import { CentroidEstimator } from "../centroid/estimator.js";
import { findStart, rescueFor } from "../centroid/find-start.js";
import type { Outcome } from "../centroid/finish.js";
import type { Problem } from "../centroid/problem.js";
import { refine } from "../centroid/refine.js";
import { settleOnSample } from "../centroid/settle.js";
import { comparisonFor } from "../features/scaling.js";
import type { Points } from "../numeric/points.js";
import { plusPlusCentres, randomCentres } from "../numeric/seeding.js";
import { givenCentres } from "./given-centres.js";
import { kMeansOptions, type KMeansOptions, type KMeansSettings } from "./options.js";
import { parallelCentres } from "./parallel-seeding.js";

/**
 * K-means: a search for good centres on a sample, then Lloyd's iteration over all rows. Each pass
 * takes rows x k x features steps.
 *
 * @example await new KMeans({ features: ["visits", "spend"], k: 4 }).fit(sales)
 */
export class KMeans<const Name extends string = string> extends CentroidEstimator<Name> {
  constructor(options: KMeansOptions<Name>) {
    const parsed = parseOptions(kMeansOptions, options);
    const { centres, k = centres?.length } = parsed;
    if (centres && k !== centres.length) {
      throw new InputError(`k must match the ${centres.length} centres that are given, got ${k}`);
    }
    const settings = { ...parsed, k };
    super(settings, comparisonFor(settings), (problem) => solve(problem, settings));
  }
}

async function solve(problem: Problem, settings: KMeansSettings): Promise<Outcome> {
  const { run } = problem;
  const { centres, search = centres === undefined } = settings;
  const { start, evidence } = centres
    ? await run.phase("search", () => ({
        start: settleOnSample(problem, [givenCentres(problem, centres)], search),
        evidence: undefined,
      }))
    : await findStart(problem, search, (k) => drawCentres(problem, k, settings));
  const rescue = rescueFor(search, settings.k !== undefined);
  const refined = await run.phase("iterate", () => refine(problem, start, { rescue }));
  return { ...refined, method: "kmeans", parameters: { search }, evidence };
}

function drawCentres(
  problem: Problem,
  k: number,
  settings: KMeansSettings,
): Points | Promise<Points> {
  switch (settings.init) {
    case "random":
      return randomCentres(problem.sample, k, problem.random);
    case "k-means++":
      return plusPlusCentres(problem.assigner, k, problem.random);
    case "k-means||":
      return parallelCentres(problem, k, settings.initSteps);
  }
}
