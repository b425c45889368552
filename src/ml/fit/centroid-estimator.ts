import type { AnySchema } from "../../dataframe/index.js";
import type { Comparison } from "../features/scaling.js";
import type { Model } from "../model/model.js";
import type { FrameWith } from "../options.js";
import { Run, type FitOptions } from "../run/run.js";
import { prepareSearch, type PreparedSearch } from "./prepare-search.js";
import type { CentroidSettings } from "./prepare.js";
import { sweep, type Sweep, type SweepOptions } from "./sweep.js";

/** A method's own steps, which follow the packing of the rows and the drawing of a sample. */
type Steps<Name extends string> = (prepared: PreparedSearch, run: Run) => Promise<Model<Name>>;

/** What the estimators that move centres have in common. */
export abstract class CentroidEstimator<Name extends string> {
  readonly #settings: CentroidSettings;
  readonly #comparison: Comparison;
  readonly #steps: Steps<Name>;

  /** @internal */
  protected constructor(settings: CentroidSettings, comparison: Comparison, steps: Steps<Name>) {
    this.#settings = settings;
    this.#comparison = comparison;
    this.#steps = steps;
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
    return Run.on(frame, options, async (run) =>
      this.#steps(await prepareSearch(frame, this.#settings, this.#comparison, run), run),
    );
  }

  /**
   * Scores each k of a range, under this estimator's features and distance.
   * @example
   * await new KMeans({ features: ["visits", "spend"] }).sweep(sales, { from: 2, to: 8 });
   */
  sweep<S extends AnySchema>(frame: FrameWith<S, Name>, options: SweepOptions): Promise<Sweep> {
    return sweep(frame, this.#settings, this.#comparison, options);
  }
}
