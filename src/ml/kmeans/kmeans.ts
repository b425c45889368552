import { comparisonFor } from "../features/scaling.js";
import type { Algorithm } from "../fit/algorithm.js";
import { centroidModel } from "../fit/centroid-model.js";
import { CentroidEstimator } from "../fit/estimator.js";
import { searches, withLargeK } from "../fit/large/large-k.js";
import { lloydPasses, stopRule } from "../fit/passes.js";
import { withSearchSample, type PreparedSearch } from "../fit/prepare-search.js";
import { resolveK } from "../fit/resolve-k.js";
import type { Model } from "../model/model.js";
import type { Run } from "../run/run.js";
import { farGroupPolicy } from "../search/far-groups.js";
import { bestStart, drawStarts, heaviestFirst } from "../search/starts.js";
import { givenCentres } from "./given-centres.js";
import type { KMeansOptions, KMeansSettings } from "./options.js";
import { drawCentres } from "./seeding.js";

/**
 * K-means: a search for good centres on a sample, then Lloyd's iteration over all rows. Each pass
 * takes rows x k x features steps.
 *
 * @example await new KMeans({ features: ["visits", "spend"], k: 4 }).fit(sales)
 */
export class KMeans<const Name extends string = string> extends CentroidEstimator<Name> {
  constructor(options: KMeansOptions<Name>) {
    super("kmeans", kMeans, options);
  }
}

export const kMeans: Algorithm<KMeansSettings> = withLargeK(
  "kmeans",
  withSearchSample(comparisonFor, fitKMeans),
  (rows, { centres }) => centres && givenCentres(rows, centres),
);

async function fitKMeans(
  { rows, sample }: PreparedSearch,
  settings: KMeansSettings,
  run: Run,
): Promise<Model> {
  const { centres } = settings;
  const search = searches(settings);
  const stop = stopRule(settings, rows, sample);

  // Our addition: k is estimated when it is not given, and outliers are then set aside.
  const { k, chosen, inliers } = await resolveK(sample, settings.k, run);

  // Start from the user's centres, or from the cheapest of several drawn starts.
  // Our addition: `bestStart` compares them, and searches past a local minimum, on the sample.
  const start = await run.phase("search", async () => {
    if (centres) return bestStart(sample, [givenCentres(rows, centres)], search, stop);
    const draw = (): ReturnType<typeof drawCentres> => drawCentres(rows, inliers, k, settings);
    const starts = await drawStarts(settings.restarts, draw, chosen?.centres);
    return heaviestFirst(inliers, await bestStart(inliers, starts, search, stop));
  });

  // Lloyd's iteration over all rows. Our addition: a small far group that the sample missed gets
  // a centre. If the sample held every row, the iteration is done and one pass counts the rows.
  const farGroups = farGroupPolicy({ search, isKFixed: !chosen });
  const final = await run.phase("iterate", () =>
    lloydPasses(rows, start, { ...stop, farGroups }, run),
  );

  const choices = { method: "kmeans", parameters: { search }, chosen } as const;
  return centroidModel(rows, sample, final, { ...choices, settings }, run);
}
