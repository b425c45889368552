import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import type { AnySchema, DataFrame } from "../../dataframe/index.js";
import { comparisonFor } from "../features/scaling.js";
import { centroidModel } from "../fit/centroid-model.js";
import { checkCentresFit, drawSample } from "../fit/draw-sample.js";
import { lloydPasses, stopRule } from "../fit/passes.js";
import { prepareRows } from "../fit/prepare.js";
import { sweep, type Sweep, type SweepOptions } from "../fit/sweep.js";
import type { Model } from "../model/model.js";
import type { Points } from "../numeric/points.js";
import { checkDistance, type FrameWith } from "../options.js";
import { Run, type FitOptions } from "../run/run.js";
import { farGroupPolicy } from "../search/far-groups.js";
import { plusPlusCentres } from "../search/seeding.js";
import { bestStart, drawStarts, heaviestFirst } from "../search/starts.js";
import { canopiesAsStart, findCanopies } from "./canopies.js";
import { canopyOptions, type CanopyKMeansOptions, type CanopySettings } from "./options.js";
import { pruningPays } from "./pruning.js";
import { estimateThresholds } from "./thresholds.js";

/**
 * Canopy K-means (Zhang, 2015): canopies give k and the starting centres, and spare most distances
 * where clusters lie apart. T1, T2 and k are estimated when they are not given.
 *
 * @example await new CanopyKMeans({ features: ["visits", "spend"] }).fit(sales)
 */
export class CanopyKMeans<const Name extends string = string> {
  readonly #settings: CanopySettings;

  constructor(options: CanopyKMeansOptions<Name>) {
    this.#settings = parseOptions(canopyOptions, options);
    const { t1, t2 } = this.#settings;
    if (t1 !== undefined && t2 !== undefined && t1 < t2) {
      throw new InputError(`t1 must be at least t2 (${t2}), got ${t1}`);
    }
    checkDistance(this.#settings);
  }

  /**
   * Clusters a frame. One seed gives one model, however the rows are split or ordered.
   * @example
   * const fitted = await new CanopyKMeans({ features: ["visits", "spend"] }).fit(sales);
   */
  fit<S extends AnySchema>(
    frame: FrameWith<S, Name>,
    options: FitOptions = {},
  ): Promise<Model<Name>> {
    return Run.on(frame, options, (run) => fitCanopyKMeans(frame, this.#settings, run));
  }

  /**
   * Scores each k of a range, under this estimator's features and distance.
   * @example
   * await new CanopyKMeans({ features: ["visits", "spend"] }).sweep(sales, { from: 2, to: 8 });
   */
  sweep<S extends AnySchema>(frame: FrameWith<S, Name>, options: SweepOptions): Promise<Sweep> {
    return sweep(frame, this.#settings, comparisonFor(this.#settings), options);
  }
}

async function fitCanopyKMeans<Name extends string>(
  frame: DataFrame,
  settings: CanopySettings,
  run: Run,
): Promise<Model<Name>> {
  const { search = true } = settings;
  const rows = await prepareRows(frame, settings, comparisonFor(settings), run);
  const sample = await drawSample(rows, settings, run);
  const stop = stopRule(settings, rows, sample);

  // Our addition: the thesis leaves T1 and T2 to the user. We estimate them, and k, on the sample.
  const estimate = await run.phase("estimate", () =>
    estimateThresholds(sample, settings, run.warn),
  );
  const { t1, t2, t1Cost, chosen, evidence } = estimate;
  const usual = chosen?.inliers ?? sample;

  // Steps 1 and 2: each block finds its own canopies, and the same walk over those merges them.
  // Our addition: canopies that hold almost no rows are dropped.
  const canopies = await run.phase("canopies", () => findCanopies(rows, estimate, settings));
  const k = settings.k ?? chosen?.centres.count ?? canopies.count;
  checkCentresFit(rows, k);

  // The canopies are the starting centres. Our addition: on the sample they are merged or split to
  // k and compete with any other starts, and the search improves the winner. The thesis's own start
  // is that of `t2` given, no `k`, and `search: false`.
  const start = await run.phase("search", async () => {
    const starts = [await canopiesAsStart(usual, canopies, k)];
    if (chosen && search) starts.push(chosen.centres);
    const draw = (): Promise<Points> => plusPlusCentres(usual.assigner, k, sample.random);
    starts.push(...(await drawStarts(settings.restarts - 1, draw)));
    return heaviestFirst(usual, await bestStart(usual, starts, search, stop));
  });

  // Step 3: a row belongs to the canopies within T1. Our additions: they are drawn around the
  // starting centres, the kernel finds a row's by a tree in each pass, and the step is skipped
  // where it cannot pay.
  const { packed, space } = rows;
  const pruning = settings.pruning ?? pruningPays(sample, start.centres, t1Cost);
  const members = pruning
    ? await run.phase("membership", () => packed.withCanopies(space, start.centres, t1Cost))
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
