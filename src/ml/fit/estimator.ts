import type { AnySchema } from "../../dataframe/index.js";
import type { Model } from "../model/model.js";
import type { FrameWith } from "../options.js";
import type { FitOptions } from "../run/run.js";
import { runAlgorithm, type Algorithm } from "./algorithm.js";
import type { CentroidSettings, PrepareSettings } from "./prepare.js";
import { sweep, type Sweep, type SweepOptions } from "./sweep.js";

/** A method with its options, as programs use it. */
export abstract class Estimator<Name extends string> {
  readonly #algorithm: Algorithm;
  readonly #settings: PrepareSettings;

  /** @internal */
  protected constructor(algorithm: Algorithm, settings: PrepareSettings) {
    this.#algorithm = algorithm;
    this.#settings = settings;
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
    return runAlgorithm(this.#algorithm, frame, this.#settings, options) as Promise<Model<Name>>;
  }
}

/** An estimator that moves centres, and so can also sweep a range of k. */
export abstract class CentroidEstimator<Name extends string> extends Estimator<Name> {
  readonly #algorithm: Algorithm<CentroidSettings>;
  readonly #settings: CentroidSettings;

  /** @internal */
  protected constructor(algorithm: Algorithm<CentroidSettings>, settings: CentroidSettings) {
    super(algorithm, settings);
    this.#algorithm = algorithm;
    this.#settings = settings;
  }

  /**
   * Scores each k of a range, under this estimator's features and distance.
   * @example
   * await new KMeans({ features: ["visits", "spend"] }).sweep(sales, { from: 2, to: 8 });
   */
  sweep<S extends AnySchema>(frame: FrameWith<S, Name>, options: SweepOptions): Promise<Sweep> {
    return sweep(this.#algorithm, frame, this.#settings, options);
  }
}
