import type { DataFrame, Schema } from "../../dataframe/index.js";
import type { Comparison } from "../features/scaling.js";
import { Run, type FitOptions } from "../fit/run.js";
import type { Model } from "../model/model.js";
import type { FrameWith } from "../options.js";
import { finish, type Outcome } from "./finish.js";
import { openProblem, type CentroidSettings, type Problem } from "./problem.js";
import { sweep, type Sweep, type SweepOptions } from "./sweep.js";

/** What the methods that move centres have in common. */
export abstract class CentroidEstimator<Name extends string> {
  readonly #settings: CentroidSettings;
  readonly #comparison: Comparison;
  readonly #solve: (problem: Problem) => Promise<Outcome>;

  /** @internal */
  protected constructor(
    settings: CentroidSettings,
    comparison: Comparison,
    solve: (problem: Problem) => Promise<Outcome>,
  ) {
    this.#settings = settings;
    this.#comparison = comparison;
    this.#solve = solve;
  }

  /** Clusters a frame. One seed gives one model, however the rows are split or ordered. */
  fit<S extends Schema>(frame: FrameWith<S, Name>, options: FitOptions = {}): Promise<Model<Name>> {
    const rows: DataFrame = frame;
    return Run.with(rows.sparkSession, options, async (run) => {
      const problem = await openProblem(rows, this.#settings, this.#comparison, run);
      return finish(problem, await this.#solve(problem));
    });
  }

  /** Scores each k of a range, under this estimator's features and distance. */
  sweep<S extends Schema>(frame: FrameWith<S, Name>, options: SweepOptions): Promise<Sweep> {
    return sweep(frame, this.#settings, this.#comparison, options);
  }
}
