import { parseOptions } from "../../common/options.js";
import type { AnySchema } from "../../dataframe/index.js";
import { METHODS, type Method } from "../methods.js";
import type { Model } from "../model/model.js";
import type { FrameWith } from "../options.js";
import type { FitOptions } from "../run/run.js";
import { runAlgorithm, type Algorithm } from "./algorithm.js";
import type { CentroidSettings, PrepareSettings } from "./prepare.js";
import { refit } from "./refit/refit.js";
import { refitSettings } from "./refit/settings.js";
import { sweep, type Sweep, type SweepOptions } from "./sweep.js";

export interface RefitOptions extends FitOptions {
  /** A model to start from. The fit keeps its columns, its preparation and, unless given, its k. */
  previous?: Model;
}

/** A method with its options, as programs use it. */
export abstract class Estimator<Name extends string> {
  readonly #method: Method;
  /** A refit takes the options that were left out from the earlier model. */
  readonly #given: Readonly<Record<string, unknown>>;
  /** @internal */
  protected readonly algorithm: Algorithm;
  /** @internal */
  protected readonly settings: PrepareSettings;

  /** @internal */
  protected constructor(method: Method, algorithm: Algorithm, options: object) {
    this.settings = parseOptions(METHODS[method].options, options);
    this.algorithm = algorithm;
    this.#method = method;
    this.#given = Object.fromEntries(
      Object.entries(this.settings).filter(([name]) => Reflect.get(options, name) !== undefined),
    );
  }

  /**
   * Clusters a frame. One seed gives one model, however the rows are split or ordered. With
   * `previous`, it is a refit, in which the clusters keep their ids and names.
   * @example
   * const fitted = await new KMeans({ features: ["visits", "spend"], k: 4 }).fit(sales);
   */
  async fit<S extends AnySchema>(
    frame: FrameWith<S, Name>,
    { previous, ...options }: RefitOptions = {},
  ): Promise<Model<Name>> {
    const { algorithm } = this;
    if (previous === undefined)
      return (await runAlgorithm(algorithm, frame, this.settings, options)) as Model<Name>;
    const method = this.#method;
    const settings = refitSettings(method, this.#given, previous);
    return (await refit(frame, { method, algorithm, settings, previous }, options)) as Model<Name>;
  }
}

/** An estimator that moves centres, and so can also sweep a range of k. */
export abstract class CentroidEstimator<Name extends string> extends Estimator<Name> {
  /**
   * Scores each k of a range, under this estimator's features and distance.
   * @example
   * await new KMeans({ features: ["visits", "spend"] }).sweep(sales, { from: 2, to: 8 });
   */
  sweep<S extends AnySchema>(frame: FrameWith<S, Name>, options: SweepOptions): Promise<Sweep> {
    return sweep(this.algorithm, frame, this.settings as CentroidSettings, options);
  }
}
