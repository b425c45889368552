import { comparisonFor } from "../features/scaling.js";
import type { Algorithm } from "../fit/algorithm.js";
import { centroidModel } from "../fit/centroid-model.js";
import { CentroidEstimator } from "../fit/estimator.js";
import { withLargeK } from "../fit/large/large-k.js";
import { lloydPasses, stopRule } from "../fit/passes.js";
import { checkCentresFit, withSearchSample, type PreparedSearch } from "../fit/prepare-search.js";
import type { Model } from "../model/model.js";
import { CanopyCover } from "../numeric/canopy-cover.js";
import type { Points } from "../numeric/points.js";
import type { Run } from "../run/run.js";
import type { ChosenK } from "../search/choose-k/choose-k.js";
import { farGroupPolicy } from "../search/far-groups.js";
import { plusPlusCentres } from "../search/seeding.js";
import { bestStart, drawStarts, heaviestFirst } from "../search/starts.js";
import { canopiesAsStart, findCanopies } from "./canopies.js";
import type { CanopyKMeansOptions, CanopySettings } from "./options.js";
import { pruningPays } from "./pruning.js";
import { estimateThresholds } from "./thresholds.js";

/**
 * Canopy K-means (Zhang, 2015): canopies give k and the starting centres, and spare most distances
 * where clusters lie apart. T1, T2 and k are estimated when they are not given.
 *
 * @example await new CanopyKMeans({ features: ["visits", "spend"] }).fit(sales)
 */
export class CanopyKMeans<const Name extends string = string> extends CentroidEstimator<Name> {
  constructor(options: CanopyKMeansOptions<Name>) {
    super("canopy", canopyKMeans, options);
  }
}

export const canopyKMeans: Algorithm<CanopySettings> = withLargeK(
  "canopy",
  withSearchSample(comparisonFor, fitCanopyKMeans),
);

/** `chosenBefore` spares the choice of k, if that was made on this sample already. */
export async function fitCanopyKMeans(
  { rows, sample }: PreparedSearch,
  settings: CanopySettings,
  run: Run,
  chosenBefore?: ChosenK,
): Promise<Model> {
  const { search = true } = settings;
  const stop = stopRule(settings, rows, sample);

  // Our addition: the thesis leaves T1 and T2 to the user. We estimate them, and k, on the sample.
  const estimate = await run.phase("estimate", () =>
    estimateThresholds(sample, settings, run.notify, chosenBefore),
  );
  const { t1, t2, t1Cost, chosen, evidence } = estimate;
  const inliers = chosen?.inliers ?? sample;

  // Steps 1 and 2: each block finds its own canopies, and the same walk over those merges them.
  // Our addition: canopies that hold almost no rows are dropped.
  const canopies = await run.phase("canopies", () => findCanopies(rows, estimate, settings));
  const k = settings.k ?? chosen?.centres.count ?? canopies.count;
  checkCentresFit(rows, k);

  // The canopies are the starting centres. Our addition: on the sample they are merged or split to
  // k and compete with any other starts, and the search improves the winner. The thesis's own start
  // is that of `t2` given, no `k`, and `search: false`.
  const start = await run.phase("search", async () => {
    const starts = [await canopiesAsStart(inliers, canopies, k)];
    if (chosen && search) starts.push(chosen.centres);
    const draw = (): Promise<Points> => plusPlusCentres(inliers.assigner, k, sample.random);
    starts.push(...(await drawStarts(settings.restarts - 1, draw)));
    return heaviestFirst(inliers, await bestStart(inliers, starts, search, stop));
  });

  // Step 3: a row belongs to the canopies within T1. Our additions: they are drawn around the
  // starting centres, the kernel finds a row's by a tree in each pass, and the step is skipped
  // where it cannot pay.
  const { packed, space } = rows;
  const cover = new CanopyCover(start.centres, t1Cost, space.metric);
  const pruning = settings.pruning ?? pruningPays(sample, cover);
  const members = pruning
    ? await run.phase("membership", () => packed.withCanopies(space, cover))
    : packed;

  // Steps 4 and 5: K-means, in which a row is compared with the centres that share its canopies.
  // Our additions: it also tries any centre that could still be nearer, so the result is exact, and
  // a small far group that the sample missed gets a centre.
  const farGroups = farGroupPolicy({ search, isKFixed: !chosen });
  const final = await run.phase("iterate", () =>
    lloydPasses({ packed: members, space }, start, { ...stop, farGroups }, run),
  );

  const parameters = { t1, t2, canopies: canopies.count, pruning, search };
  return centroidModel(
    rows,
    sample,
    final,
    { method: "canopy", settings, parameters, chosen, evidence },
    run,
  );
}
