import { InputError } from "../../common/input-error.js";
import { publishFile } from "../../common/publish/local-file.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import {
  deferredFrame,
  F,
  type Column,
  type DataFrame,
  type ScalarType,
  type AnySchema,
  type With,
} from "../../dataframe/index.js";
import { markModel } from "../../dataframe/streams/model-marks.js";
import { JUPYTER_DISPLAY, type MediaBundle } from "../../display/jupyter.js";
import { sameName } from "../features/feature.js";
import { reportedCost } from "../numeric/metric.js";
import type { FrameWith } from "../options.js";
import { withInputErrors } from "../run/refusal.js";
import { fingerprintOf } from "./fingerprint.js";
import { checkedWeight, distanceColumn, labelFrame, MATCH } from "./label-frame.js";
import { displayModel } from "./model-display.js";
import { MODEL_FILE } from "./model-file.js";
import { Scorer } from "./scorer.js";

/** Names for the two columns that `transform` adds. */
export interface TransformOptions<Cluster extends string, Distance extends string> {
  readonly clusterColumn?: Cluster;
  readonly distanceColumn?: Distance;
}

type Labelled<S extends AnySchema, Cluster extends string, Distance extends string> = With<
  S,
  Record<Cluster, ScalarType<"int">> & Record<Distance, ScalarType<"double">>
>;

/**
 * What a fit found: a `Scorer` that also labels frames, and is saved. It never changes.
 */
export class Model<out Name extends string = string> extends Scorer<Name> {
  #fingerprint: string | undefined;

  /** @internal Equal for models whose cluster ids mean the same. */
  get fingerprint(): string {
    return (this.#fingerprint ??= fingerprintOf(this.definition, this.labeller.centres));
  }

  /**
   * Every row and column of a frame or a stream, plus `cluster` and `distance`: null for a
   * skipped row.
   * @example
   * await model.transform(sales).groupBy("cluster").count().show();
   */
  transform<
    N extends string,
    S extends AnySchema,
    Cluster extends string = "cluster",
    Distance extends string = "distance",
  >(
    this: Model<N>,
    frame: FrameWith<S, NoInfer<N>>,
    names: TransformOptions<Cluster, Distance> = {},
  ): DataFrame<Labelled<S, Cluster, Distance>> {
    const input: DataFrame = frame;
    const { clusterColumn = "cluster", distanceColumn: distanceName = "distance" } = names;
    return deferredFrame(input.sparkSession, async (options) => {
      checkNamesAreFree(await input.columns(options), clusterColumn, distanceName);
      const match: Column = F.col(MATCH);
      const labelled = await this.#label(input, options);
      markModel(labelled.plan, () => this.fingerprint);
      return labelled
        .withColumn<string, Column>(clusterColumn, match.getField("cluster"))
        .withColumn<string, Column>(
          distanceName,
          distanceColumn(this.labeller.metric, match.getField("cost")),
        )
        .drop(MATCH)
        .assume();
    });
  }

  /**
   * The cost of a frame's rows, weighted if it has the weight column that the fit used.
   * @example
   * const cost = await model.cost(sales);
   */
  async cost<N extends string, S extends AnySchema>(
    this: Model<N>,
    frame: FrameWith<S, NoInfer<N>>,
    options: ActionOptions = {},
  ): Promise<number> {
    const labelled = await this.#label(frame, options);
    const { weightColumn } = this.definition;
    const weights = (await frame.columns(options)).find(
      (name) => weightColumn !== undefined && sameName(name, weightColumn),
    );
    const weight: Column = weights === undefined ? F.lit(1) : checkedWeight(labelled, weights);
    const total = F.sum(weight.multiply(labelled.col(MATCH).getField("cost")));
    const [row] = await withInputErrors(labelled.agg({ total }).collect(options));
    return reportedCost(this.labeller.metric, Number(row.total ?? 0));
  }

  /**
   * Writes versioned JSON that `loadModel` reads. The file appears whole or not at all, and
   * replaces only another model.
   * @example
   * await model.save("model.json");
   */
  async save(path: string): Promise<void> {
    await publishFile(MODEL_FILE, path, `${JSON.stringify(this)}\n`);
  }

  /** The clusters as a table, for notebooks. */
  [JUPYTER_DISPLAY](): MediaBundle {
    const names = this.features.map(({ name }) => name);
    return displayModel(this.summary, names);
  }

  #label(frame: DataFrame, options: ActionOptions): Promise<DataFrame> {
    return labelFrame(frame, this.definition, this.layout, this.labeller, options);
  }
}

function checkNamesAreFree(columns: readonly string[], cluster: string, distance: string): void {
  const options = { clusterColumn: cluster, distanceColumn: distance };
  if (sameName(cluster, distance)) throw new InputError("The two new columns need two names");
  for (const [option, name] of Object.entries(options)) {
    if (columns.some((column) => sameName(column, name))) {
      throw new InputError(`There is a column ${quote(name)} already: set ${option}, or drop it`);
    }
  }
}
