import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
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
import type { FeatureColumns, InputValues } from "../features/encode-row.js";
import { RowLayout, sameName, type ColumnReading, type Feature } from "../features/feature.js";
import { reportedCost } from "../numeric/metric.js";
import { missingOption, type FrameWith, type MissingPolicy } from "../options.js";
import { withInputErrors } from "../run/refusal.js";
import {
  columnsAssigner,
  rowAssigner,
  type Assignment,
  type Assignments,
  type ColumnsAssigner,
  type RowAssigner,
} from "./assign-rows.js";
import { fingerprintOf } from "./fingerprint.js";
import { checkedWeight, distanceColumn, labelFrame, MATCH } from "./label-frame.js";
import type { Labeller } from "./labeller.js";
import { displayModel } from "./model-display.js";
import { MODEL_FILE } from "./model-file.js";
import { FORMAT, FORMAT_VERSION, type ModelCore } from "./saved-model.js";
import { savedSummary } from "./saved-summary.js";
import type { Centre, Method, Summary } from "./summary.js";

export interface ModelFeature<Name extends string = string> {
  readonly name: Name;
  readonly kind: Feature["kind"];
}

/** Names for the two columns that `transform` adds. */
export interface TransformOptions<Cluster extends string, Distance extends string> {
  readonly clusterColumn?: Cluster;
  readonly distanceColumn?: Distance;
}

type Labelled<S extends AnySchema, Cluster extends string, Distance extends string> = With<
  S,
  Record<Cluster, ScalarType<"int">> & Record<Distance, ScalarType<"double">>
>;

/** An object with a value, or null, under each feature's name. It may have more. */
export type FeatureValues<Name extends string> = string extends Name
  ? object
  : Readonly<Record<Name, unknown>> | (Readonly<Record<Name, unknown>> & InputValues);

/**
 * What a fit found. It never changes, and only `transform` and `cost` need a server. Methods read
 * the feature names from `this`, so that any model is also a plain `Model`.
 */
export class Model<out Name extends string = string> {
  readonly #core: ModelCore;
  readonly #labeller: Labeller;
  readonly #layout: RowLayout;
  // These three are made when they are first needed.
  #assignRow: RowAssigner | undefined;
  #assignColumns: ColumnsAssigner | undefined;
  #fingerprint: string | undefined;

  /** @internal Models come from `fit` and `loadModel`. */
  constructor(core: ModelCore, labeller: Labeller) {
    this.#core = deepFreeze(core);
    this.#labeller = labeller;
    this.#layout = new RowLayout(core.features);
  }

  /**
   * What the fit found, and how: sizes, centres, scores and warnings.
   * @example
   * for (const { size } of model.summary.clusters) console.log(size);
   */
  get summary(): Summary {
    return this.#core.summary;
  }

  /**
   * The method that made the model.
   * @example
   * console.log(model.method);
   */
  get method(): Method {
    return this.summary.method;
  }

  /**
   * The number of clusters.
   * @example
   * console.log(`${model.k} clusters`);
   */
  get k(): number {
    return this.summary.k;
  }

  /**
   * The centres by cluster id, in the input's units.
   * @example
   * console.table(model.centres);
   */
  get centres(): Centre[] {
    return this.summary.clusters.map(({ centre }) => centre);
  }

  /**
   * The columns that the model reads, and how it reads each.
   * @example
   * const names = model.features.map(({ name }) => name);
   */
  get features(): ModelFeature<Name>[] {
    return this.#core.features.map(({ name, kind }) => ({ name: name as Name, kind }));
  }

  /**
   * What becomes of a row with a missing value.
   * @example
   * const skipsRows = model.missing === "skip";
   */
  get missing(): MissingPolicy {
    return this.#core.missing;
  }

  /** @internal How raw values become features, and what the fit saw in each column. */
  get definition(): Pick<ModelCore, "features" | "reading" | "seen"> {
    return this.#core;
  }

  /** @internal The same model, with each feature reading values as its column of a file was read. */
  withReading(readingOf: (feature: Feature) => ColumnReading): Model<Name> {
    const features = this.#core.features.map((feature) => ({ ...feature, ...readingOf(feature) }));
    return new Model({ ...this.#core, features }, this.#labeller);
  }

  /** @internal Equal for models whose cluster ids mean the same. */
  get fingerprint(): string {
    return (this.#fingerprint ??= fingerprintOf(this.#core, this.#labeller.centres));
  }

  /**
   * The same model under another policy for missing values.
   * @example
   * model.withMissing("fill").transform(sales);
   */
  withMissing(missing: MissingPolicy): Model<Name> {
    const checked = parseOptions(missingOption, { missing });
    return new Model({ ...this.#core, ...checked }, this.#labeller);
  }

  /**
   * A row's cluster, worked out locally. Null if the row is skipped for a missing value.
   * @example
   * const cluster = model.predict({ visits: 3, spend: 12.5 });
   */
  predict<N extends string>(this: Model<N>, row: FeatureValues<NoInfer<N>>): number | null {
    return this.assign<N>(row)?.cluster ?? null;
  }

  /**
   * Like `predict`, with the distance to the cluster's centre.
   * @example
   * const distance = model.assign({ visits: 3, spend: 12.5 })?.distance;
   */
  assign<N extends string>(this: Model<N>, row: FeatureValues<NoInfer<N>>): Assignment | null {
    this.#assignRow ??= rowAssigner(this.#core, this.#layout, this.#labeller);
    return this.#assignRow(row as InputValues);
  }

  /**
   * @internal `assign` for many rows. A skipped row gets the cluster -1. The rows are read in
   * order, so after an error the first that is untouched is the one at fault.
   */
  assignRows(columns: FeatureColumns, into: Assignments): void {
    this.#assignColumns ??= columnsAssigner(this.#core, this.#layout, this.#labeller);
    this.#assignColumns(columns, into);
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
          distanceColumn(this.#labeller.metric, match.getField("cost")),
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
    const { weightColumn } = this.#core;
    const weights = (await frame.columns(options)).find(
      (name) => weightColumn !== undefined && sameName(name, weightColumn),
    );
    const weight: Column = weights === undefined ? F.lit(1) : checkedWeight(labelled, weights);
    const total = F.sum(weight.multiply(labelled.col(MATCH).getField("cost")));
    const [row] = await withInputErrors(labelled.agg({ total }).collect(options));
    return reportedCost(this.#labeller.metric, Number(row.total ?? 0));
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

  /**
   * What `save` writes: the model without its outliers, or any other input row.
   * @example
   * const text = JSON.stringify(model);
   */
  toJSON(): object {
    const state = this.#labeller.toJSON();
    const summary = savedSummary(this.#core);
    return { format: FORMAT, version: FORMAT_VERSION, ...this.#core, summary, state };
  }

  /** The clusters as a table, for notebooks. */
  [JUPYTER_DISPLAY](): MediaBundle {
    const names = this.features.map(({ name }) => name);
    return displayModel(this.summary, names);
  }

  #label(frame: DataFrame, options: ActionOptions): Promise<DataFrame> {
    return labelFrame(frame, this.#core, this.#layout, this.#labeller, options);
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

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}
