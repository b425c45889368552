import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import { publishText } from "../../common/publish/file-place.js";
import { publishFile } from "../../common/publish/local-file.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import {
  deferredFrame,
  F,
  type Column,
  DataFrame,
  type ScalarType,
  type AnySchema,
  type With,
} from "../../dataframe/index.js";
import { markModel } from "../../dataframe/streams/model-marks.js";
import { JUPYTER_DISPLAY, type MediaBundle } from "../../display/jupyter.js";
import type { InputValues } from "../features/encode-row.js";
import { sameName } from "../features/feature.js";
import { reportedCost } from "../numeric/metric.js";
import type { FrameWith } from "../options.js";
import { withInputErrors } from "../run/refusal.js";
import { judgeDrift } from "./drift/judge.js";
import { NewRows } from "./drift/new-rows.js";
import type { Drift } from "./drift/types.js";
import { fingerprintOf } from "./fingerprint.js";
import {
  checkedWeight,
  distanceColumn,
  idColumn,
  labelFrame,
  MATCH,
  nameOf,
} from "./label-frame.js";
import { logScaledColumns } from "./log-scaled.js";
import { displayModel } from "./model-display.js";
import { MODEL_FILE, modelText } from "./model-file.js";
import { hasNames, NAME_COLUMN } from "./names.js";
import { localPath, placeOnCluster, type ModelStorage } from "./on-cluster.js";
import { Scorer, type FeatureValues } from "./scorer.js";
import { sqlOptions, type SqlOptions } from "./sql/options.js";
import { modelSql } from "./sql/to-sql.js";

/** Names for the columns that `transform` adds. */
export interface TransformOptions<
  Cluster extends string,
  Distance extends string,
  Named extends string = never,
> {
  readonly clusterColumn?: Cluster;
  readonly distanceColumn?: Distance;
  /** Left out, it is `cluster_name`, and is added only if some cluster has a name. */
  readonly nameColumn?: Named;
}

type Labelled<
  S extends AnySchema,
  Cluster extends string,
  Distance extends string,
  Named extends string,
> = With<
  S,
  Record<Cluster, ScalarType<"int">> &
    Record<Distance, ScalarType<"double">> &
    Record<Named, ScalarType<"string">>
>;

/**
 * What a fit found: a `Scorer` that also labels frames, and is saved. It never changes.
 */
export class Model<out Name extends string = string> extends Scorer<Name> {
  #fingerprint: string | undefined;

  /** @internal Equal for models whose cluster ids mean the same. */
  get fingerprint(): string {
    return (this.#fingerprint ??= fingerprintOf(this.definition, this.labeller));
  }

  /**
   * Every row and column of a frame or a stream, plus `cluster` and `distance`, and
   * `cluster_name` if clusters have names. They are null for a skipped row.
   * @example
   * await model.transform(sales).groupBy("cluster").count().show();
   */
  transform<
    N extends string,
    S extends AnySchema,
    Cluster extends string = "cluster",
    Distance extends string = "distance",
    Named extends string = never,
  >(
    this: Model<N>,
    frame: FrameWith<S, NoInfer<N>>,
    names: TransformOptions<Cluster, Distance, Named> = {},
  ): DataFrame<Labelled<S, Cluster, Distance, Named>> {
    const input: DataFrame = frame;
    const { clusters } = this.summary;
    const { clusterColumn = "cluster", distanceColumn: distanceName = "distance" } = names;
    const nameColumn = names.nameColumn ?? (hasNames(clusters) ? NAME_COLUMN : undefined);
    return deferredFrame(input.sparkSession, async (options) => {
      const added = { clusterColumn, distanceColumn: distanceName, nameColumn };
      checkNamesAreFree(await input.columns(options), added);
      const match: Column = F.col(MATCH);
      const labelled = await this.#label(input, options);
      markModel(labelled.plan, () => this.fingerprint);
      const position = match.getField("cluster");
      const assigned: DataFrame = labelled
        .withColumn<string, Column>(clusterColumn, idColumn(clusters, position))
        .withColumn<string, Column>(
          distanceName,
          distanceColumn(this.labeller.metric, match.getField("cost")),
        );
      return (
        nameColumn === undefined
          ? assigned
          : assigned.withColumn<string, Column>(nameColumn, nameOf(clusters, position))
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
   * Compares new rows with those of the fit, and names the columns in which they have drifted. An
   * array of rows needs no server.
   * @example
   * const { verdict, columns } = await model.drift(sales);
   */
  async drift<N extends string, S extends AnySchema>(
    this: Model<N>,
    rows: FrameWith<S, NoInfer<N>> | readonly FeatureValues<NoInfer<N>>[],
    options: ActionOptions = {},
  ): Promise<Drift> {
    if (Array.isArray(rows)) {
      return judgeDrift(this, new NewRows(this, rows.length).addObjects(rows as InputValues[]));
    }
    if (!(rows instanceof DataFrame))
      throw new InputError("drift takes a frame, or an array of rows");
    const frame = rows as DataFrame;
    const sample = new NewRows(this, await frame.count(options));
    return judgeDrift(this, await sample.addFrame(frame, options));
  }

  /**
   * One SQL expression for a row's cluster, which reads the features' columns by name. It needs no
   * jar and no extension.
   * @example
   * const labelled = await spark.sql(`SELECT *, ${model.toSql()} AS cluster FROM sales`);
   */
  toSql(options: SqlOptions = {}): string {
    return modelSql(this, parseOptions(sqlOptions, options));
  }

  /**
   * Writes versioned JSON that `loadModel` reads. The file appears whole or not at all, and
   * replaces only another model. With `spark`, the path is any that the cluster can reach.
   * @example
   * await model.save("hdfs:///models/segments.json", { spark });
   */
  async save(path: string, { spark }: ModelStorage = {}): Promise<void> {
    const text = modelText(this);
    if (spark) await publishText(await placeOnCluster(spark, path, true), text);
    else await publishFile(MODEL_FILE, localPath(path), text);
  }

  /** The clusters as a table, for notebooks. */
  [JUPYTER_DISPLAY](): MediaBundle {
    const names = this.features.map(({ name }) => name);
    return displayModel(this.summary, names, logScaledColumns(this.definition));
  }

  #label(frame: DataFrame, options: ActionOptions): Promise<DataFrame> {
    return labelFrame(frame, this.definition, this.layout, this.labeller, options);
  }
}

function checkNamesAreFree(
  columns: readonly string[],
  added: Readonly<Record<string, string | undefined>>,
): void {
  const taken: string[] = [];
  for (const [option, name] of Object.entries(added)) {
    if (name === undefined) continue;
    if (taken.some((other) => sameName(other, name))) {
      throw new InputError("Two new columns need two names");
    }
    taken.push(name);
    if (columns.some((column) => sameName(column, name))) {
      throw new InputError(`There is a column ${quote(name)} already: set ${option}, or drop it`);
    }
  }
}
