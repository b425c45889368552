import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { checkChoice, checkCount } from "../checks.js";
import type { DataFrame } from "../frame/dataframe.js";
import { mergeOptions, type OptionValue, type SourceOptions } from "../io/options.js";
import type { StreamSettings, StreamTarget, TriggerKind } from "../plan/command.js";
import { requireVersion } from "../session/require-version.js";
import type { AnySchema } from "../types/index.js";
import type { ColumnName } from "../typing/schema.js";
import { startWithHandler, type BatchHandler } from "../udf/foreach-batch.js";
import type { StreamingQuery } from "./query.js";
import { startQuery } from "./start.js";

const OUTPUT_MODES = { append: "append", update: "update", complete: "complete" } as const;

const TRIGGERS = {
  processingTime: "processingTimeInterval",
  availableNow: "availableNow",
  once: "once",
  continuous: "continuousCheckpointInterval",
  realTime: "realTimeBatchDuration",
} as const satisfies Record<string, TriggerKind>;

const CLIENT_TIMEOUT_MS = { usual: 60_000, least: 1000 };

type Names<S extends AnySchema> = (ColumnName<S> | readonly ColumnName<S>[])[];

export type OutputMode = keyof typeof OUTPUT_MODES;

interface TriggerValues {
  /** Starts a batch this often, as in "10 seconds". */
  processingTime: string;
  /** Works through what is there at the start, in as many batches as it takes, and ends. */
  availableNow: true;
  /** Like `availableNow`, in one batch whatever its size. Spark has deprecated it. */
  once: true;
  /** Spark's continuous processing, with a checkpoint this often. A row may be written twice. */
  continuous: string;
  /** Spark's real-time mode, with batches of this length. Needs Spark 4.1. */
  realTime: string;
}

/** When batches run. Exactly one of the keys is given. */
export type Trigger = {
  [Key in keyof TriggerValues]: Pick<TriggerValues, Key> &
    Partial<Record<Exclude<keyof TriggerValues, Key>, never>>;
}[keyof TriggerValues];

/** The action's options, the writer's settings, and any options of the sink. */
export interface StartOptions extends Omit<ActionOptions, "name"> {
  format?: string;
  outputMode?: OutputMode;
  partitionBy?: string | readonly string[];
  queryName?: string;
  [option: string]: OptionValue | ActionOptions[keyof ActionOptions];
}

/** Starts a query that writes a stream. Each setting returns a new writer. Paths are the server's. */
export class DataStreamWriter<S extends AnySchema = AnySchema> {
  /** @internal Use `DataFrame.writeStream`. */
  constructor(
    private readonly frame: DataFrame,
    private readonly settings: StreamSettings = { options: {} },
    private readonly handler?: BatchHandler,
  ) {}

  /**
   * Chooses the sink: a file format, "memory", "console", "kafka" or any other.
   * @example
   * await events.writeStream.format("console").start();
   */
  format(format: string): DataStreamWriter<S> {
    return this.with({ format });
  }

  /**
   * Whether a batch writes the rows that are final (the default), that changed, or all of them.
   * @example
   * await events.groupBy("region").count().writeStream.outputMode("update").format("console").start();
   */
  outputMode(mode: OutputMode): DataStreamWriter<S> {
    return this.with({ outputMode: checkChoice("outputMode", mode, OUTPUT_MODES) });
  }

  /**
   * Sets an option of the query or its sink, under Spark's name for it.
   * @example
   * await events.writeStream.option("checkpointLocation", "hdfs:///state").start("hdfs:///out");
   */
  option(name: string, value: OptionValue): DataStreamWriter<S> {
    return this.options({ [name]: value });
  }

  /**
   * Sets several options of the query or its sink.
   * @example
   * await events.writeStream.format("console").options({ numRows: 5, truncate: false }).start();
   */
  options(added: SourceOptions): DataStreamWriter<S> {
    return this.with({ options: mergeOptions(this.settings.options, added) });
  }

  /**
   * Writes a folder for each value of these columns.
   * @example
   * await events.writeStream.partitionBy("region").start("out", { checkpointLocation: "state" });
   */
  partitionBy(...names: Names<S>): DataStreamWriter<S> {
    return this.with({ partitionBy: names.flat() });
  }

  /**
   * Has a new table keep rows that are alike in these columns together.
   * @example
   * await events.writeStream.clusterBy("region").toTable("sales", { checkpointLocation: "state" });
   */
  clusterBy(...names: Names<S>): DataStreamWriter<S> {
    return this.with({ clusterBy: names.flat() });
  }

  /**
   * Names the query. The memory sink keeps its rows in a view of this name.
   * @example
   * await events.writeStream.format("memory").queryName("latest").start();
   */
  queryName(name: string): DataStreamWriter<S> {
    if (typeof name !== "string" || name.trim() === "") {
      throw new InputError("queryName must be text that is not empty");
    }
    return this.with({ queryName: name });
  }

  /**
   * Says when batches run. By default each starts as soon as there are rows for it.
   * @example
   * await events.writeStream.format("console").trigger({ processingTime: "10 seconds" }).start();
   */
  trigger(trigger: Trigger): DataStreamWriter<S> {
    const given = Object.entries<unknown>(Object(trigger) as Trigger).filter(
      ([, value]) => value !== undefined,
    );
    if (given.length !== 1) {
      throw new InputError(`trigger takes exactly one of ${Object.keys(TRIGGERS).join(", ")}`);
    }
    const [[name, value]] = given;
    const kind = checkChoice("trigger", name, TRIGGERS);
    if (kind === "availableNow" || kind === "once") {
      if (value !== true) throw new InputError(`The trigger ${name} must be true`);
      return this.with({ trigger: { case: kind, value } });
    }
    if (typeof value !== "string" || value.trim() === "") {
      throw new InputError(`The trigger ${name} must be a length of time, such as "10 seconds"`);
    }
    if (name === "realTime") requireVersion(this.frame.sparkSession, 1, "The trigger realTime");
    return this.with({ trigger: { case: kind, value: value.trim() } });
  }

  /**
   * Calls a function in this process with each batch, in place of a sink. The batch is done once it
   * resolves. If it throws, or this process is silent for `clientTimeoutMs` (a minute), the query
   * stops, and a restart gets that batch again.
   * @example
   * await events.writeStream
   *   .foreachBatch((batch, id) => batch.write.mode("overwrite").parquet(`out/batch=${id}`))
   *   .start(undefined, { checkpointLocation: "state" });
   */
  foreachBatch(
    callback: (batch: DataFrame<S>, id: number) => unknown,
    { clientTimeoutMs = CLIENT_TIMEOUT_MS.usual }: { clientTimeoutMs?: number } = {},
  ): DataStreamWriter<S> {
    if (typeof callback !== "function") throw new InputError("foreachBatch takes a function");
    checkCount("clientTimeoutMs", clientTimeoutMs, CLIENT_TIMEOUT_MS.least);
    const handler = { callback: callback as BatchHandler["callback"], clientTimeoutMs };
    return new DataStreamWriter(this.frame, this.settings, handler);
  }

  /**
   * Starts the query, which runs on the server until it is stopped or its session ends.
   * @example
   * const started = await events.writeStream.start("out", { checkpointLocation: "state" });
   * await started.awaitTermination();
   */
  async start(location?: string, options?: StartOptions): Promise<StreamingQuery> {
    return this.run({ path: location }, options);
  }

  /**
   * Starts a query that adds the rows to a table, which is made if there is none.
   * @example
   * await events.writeStream.toTable("shop.sales", { checkpointLocation: "hdfs:///state" });
   */
  async toTable(table: string, options?: StartOptions): Promise<StreamingQuery> {
    return this.run({ table }, options);
  }

  private with(changes: Partial<StreamSettings>): DataStreamWriter<S> {
    return new DataStreamWriter(this.frame, { ...this.settings, ...changes }, this.handler);
  }

  private run(target: StreamTarget, options: StartOptions = {}): Promise<StreamingQuery> {
    const { signal, onProgress, tags, ...given } = options;
    const { format, outputMode, partitionBy, queryName, ...sinkOptions } = given;
    let writer = this.options(sinkOptions as SourceOptions);
    if (format !== undefined) writer = writer.format(format);
    if (outputMode !== undefined) writer = writer.outputMode(outputMode);
    if (partitionBy !== undefined) writer = writer.with({ partitionBy: [partitionBy].flat() });
    if (queryName !== undefined) writer = writer.queryName(queryName);
    const [{ frame, settings, handler }, action] = [writer, { signal, onProgress, tags }];
    if (!handler) return startQuery(frame, settings, target, action);
    if ("table" in target || (target.path ?? settings.format) !== undefined) {
      throw new InputError("foreachBatch is in place of a sink, so give no format, path or table");
    }
    return startWithHandler(frame.sparkSession, handler, action, (batchPacket) =>
      startQuery(frame, { ...settings, format: "foreachBatch", batchPacket }, target, action),
    );
  }
}
