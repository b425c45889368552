import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import type { AnySchema, DataFrame } from "../../dataframe/index.js";
import { comparisonFor } from "../features/scaling.js";
import { centroidModel } from "../fit/centroid-model.js";
import { drawSample } from "../fit/draw-sample.js";
import { lloydPasses, stopRule } from "../fit/passes.js";
import { prepareRows } from "../fit/prepare.js";
import { sweep, type Sweep, type SweepOptions } from "../fit/sweep.js";
import type { Model } from "../model/model.js";
import { checkDistance, type FrameWith } from "../options.js";
import { Run, type FitOptions } from "../run/run.js";
import { chooseK } from "../search/choose-k.js";
import { farGroupPolicy } from "../search/far-groups.js";
import { bestStart, drawStarts, heaviestFirst } from "../search/starts.js";
import { givenCentres } from "./given-centres.js";
import { kMeansOptions, type KMeansOptions, type KMeansSettings } from "./options.js";
import { drawCentres } from "./seeding.js";

/**
 * K-means: a search for good centres on a sample, then Lloyd's iteration over all rows. Each pass
 * takes rows x k x features steps.
 *
 * @example await new KMeans({ features: ["visits", "spend"], k: 4 }).fit(sales)
 */
export class KMeans<const Name extends string = string> {
  readonly #settings: KMeansSettings;

  constructor(options: KMeansOptions<Name>) {
    const parsed = parseOptions(kMeansOptions, options);
    const { centres, k = centres?.length } = parsed;
    if (centres && k !== centres.length) {
      throw new InputError(`k must match the ${centres.length} centres that are given, got ${k}`);
    }
    checkDistance(parsed);
    this.#settings = { ...parsed, k };
  }

  /**
   * Clusters a frame. One seed gives one model, however the rows are split or ordered.
   * @example
   * const fitted = await new KMeans({ features: ["visits", "spend"], k: 4 }).fit(sales);
   */
  fit<S extends AnySchema>(
    frame: FrameWith<S, Name>,
    options: FitOptions = {},
  ): Promise<Model<Name>> {
    return Run.on(frame, options, (run) => fitKMeans(frame, this.#settings, run));
  }

  /**
   * Scores each k of a range, under this estimator's features and distance.
   * @example
   * await new KMeans({ features: ["visits", "spend"], k: 4 }).sweep(sales, { from: 2, to: 8 });
   */
  sweep<S extends AnySchema>(frame: FrameWith<S, Name>, options: SweepOptions): Promise<Sweep> {
    return sweep(frame, this.#settings, comparisonFor(this.#settings), options);
  }
}

async function fitKMeans<Name extends string>(
  frame: DataFrame,
  settings: KMeansSettings,
  run: Run,
): Promise<Model<Name>> {
  const { centres, search = centres === undefined } = settings;
  const rows = await prepareRows(frame, settings, comparisonFor(settings), run);
  const sample = await drawSample(rows, settings, run);
  const stop = stopRule(settings, rows, sample);

  // Our addition: k is estimated when it is not given, and outliers are then set aside.
  const chosen = settings.k
    ? undefined
    : await run.phase("chooseK", () => chooseK(sample, run.warn));
  const k = chosen?.centres.count ?? Number(settings.k);
  const usual = chosen?.inliers ?? sample;

  // Start from the user's centres, or from the cheapest of several drawn starts.
  // Our addition: `bestStart` compares them, and searches past a local minimum, on the sample.
  const start = await run.phase("search", async () => {
    if (centres) return bestStart(sample, [givenCentres(rows, centres)], search, stop);
    const draw = (): ReturnType<typeof drawCentres> => drawCentres(rows, usual, k, settings);
    const starts = await drawStarts(settings.restarts, draw, chosen?.centres);
    return heaviestFirst(usual, await bestStart(usual, starts, search, stop));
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
