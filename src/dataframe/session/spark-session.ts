import { readFile } from "node:fs/promises";
import type { Table } from "apache-arrow";
import { InputError } from "../../common/input-error.js";
import { jarName } from "../../connect/artifacts.js";
import { ConnectClient, type ActionOptions, type ConnectionOptions } from "../../connect/index.js";
import { checkCount, checkLong } from "../checks.js";
import type { Operand } from "../column/index.js";
import { DataFrame } from "../frame/dataframe.js";
import { awaitable, type PendingDataFrame } from "../frame/pending.js";
import { DataFrameReader } from "../io/reader.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { StreamingQueryManager } from "../streams/manager.js";
import { DataStreamReader } from "../streams/reader.js";
import {
  toStruct,
  type InputRow,
  type ScalarType,
  type SchemaInput,
  type SchemaLike,
} from "../types/index.js";
import type { InferredSchema, Tuple, Zipped } from "../typing/inferred.js";
import { SessionFunctions } from "../udf/session-functions.js";
import { fromArrowTable } from "../values/index.js";
import { Analyzer } from "./analyzer.js";
import { Catalog } from "./catalog.js";
import { localPlan, streamedPlan } from "./local-data.js";
import { rowsPlan, type RowLayout } from "./local-rows.js";
import { Monitor, type Measured } from "./monitor.js";
import { Runner } from "./runner.js";
import { RuntimeConfig } from "./runtime-config.js";
import { statementPlan, templatePlan, type SqlArguments } from "./sql.js";
import { TableValuedFunctions } from "./table-functions.js";
import { TempViews } from "./temp-views.js";
import { UdfRegistration } from "./udf-registration.js";

export interface SessionOptions extends ConnectionOptions {
  /** Gives up connecting. */
  signal?: AbortSignal;
  /** Told of what would otherwise look like a hang, such as a wait that the server asks for. */
  onNotice?: (notice: string) => void;
  /** Runs once, last of all, when the session is closed. */
  onClose?: () => Promise<void>;
  /** What relative paths are relative to, when the server shares this machine's files. */
  workingFolder?: string;
}

type Whole = number | bigint;
type RangeFrame = DataFrame<{ id: ScalarType<"long", false> }>;

/** A session on a Spark server: where frames come from. */
export class SparkSession implements AsyncDisposable {
  readonly conf: RuntimeConfig;
  readonly catalog: Catalog = new Catalog(this);
  readonly tvf: TableValuedFunctions = new TableValuedFunctions(this);
  readonly streams: StreamingQueryManager = new StreamingQueryManager(this);
  readonly udf: UdfRegistration;
  /** @internal */
  readonly runner: Runner;
  /** @internal */
  readonly analyzer: Analyzer;
  /** @internal */
  readonly views: TempViews = new TempViews();
  /** @internal */
  readonly workingFolder?: string;
  readonly #onClose?: () => Promise<void>;
  #closing?: Promise<void>;

  private constructor(client: ConnectClient, { onClose, workingFolder }: SessionOptions) {
    this.runner = new Runner(client, new SessionFunctions(this), new Monitor(this));
    this.analyzer = new Analyzer(this.runner);
    this.conf = new RuntimeConfig(client);
    this.udf = new UdfRegistration(this.runner);
    this.workingFolder = workingFolder;
    this.#onClose = onClose;
  }

  /**
   * Opens a session on a running server. `connect` can also find or start one.
   * @example
   * const session = await SparkSession.open("sc://localhost:15002");
   */
  static async open(remote: string, options: SessionOptions = {}): Promise<SparkSession> {
    const { onClose, workingFolder, ...connection } = options;
    const client = await ConnectClient.open(remote, connection);
    return new SparkSession(client, { onClose, workingFolder });
  }

  /**
   * The server's `host:port`.
   * @example
   * console.log(`Connected to ${spark.address}`);
   */
  get address(): string {
    return this.runner.client.address;
  }

  /**
   * The id under which the server and its UI know this session.
   * @example
   * console.log(spark.sessionId);
   */
  get sessionId(): string {
    return this.runner.client.sessionId;
  }

  /**
   * The server's Spark version, such as "4.3.0".
   * @example
   * console.log(`Spark ${spark.version()}`);
   */
  version(): string {
    return this.runner.client.version;
  }

  /**
   * Reads files and tables.
   * @example
   * spark.read.schema({ id: T.long }).parquet("hdfs:///sales");
   */
  get read(): DataFrameReader {
    return new DataFrameReader(this);
  }

  /**
   * Reads a source that grows, such as a folder or a Kafka topic, as a stream.
   * @example
   * spark.readStream.schema({ id: T.long }).parquet("hdfs:///arriving");
   */
  get readStream(): DataStreamReader {
    return new DataStreamReader(this);
  }

  /**
   * A table or view, by its SQL name.
   * @example
   * spark.table("shop.sales");
   */
  table(name: string): DataFrame {
    return this.read.table(name);
  }

  /**
   * The column `id`, counting to just before an end: `range(end)` or `range(start, end)`.
   * @example
   * spark.range(0, 100, 5);
   */
  range(first: Whole, second?: Whole, step: Whole = 1, partitions?: number): RangeFrame {
    const [start, end] = second === undefined ? [0, first] : [first, second];
    if (Number(step) === 0) throw new InputError("step cannot be 0");
    const plan = createPlan({
      kind: "range",
      start: checkLong("start", start),
      end: checkLong("end", end),
      step: checkLong("step", step),
      partitions: partitions === undefined ? undefined : checkCount("partitions", partitions, 1),
    });
    return new DataFrame(this, plan);
  }

  /**
   * A SQL statement, with values bound to its `?` or `:name` markers, or as a template:
   * ``sql`SELECT * FROM ${frame} WHERE name = ${name}` ``. A statement that is not a query runs
   * once: when the result is awaited, or else before its first action.
   * @example
   * await spark.sql`SELECT * FROM ${sales} WHERE spend > ${100}`.show();
   */
  sql(text: string, args?: SqlArguments): PendingDataFrame;
  sql(template: TemplateStringsArray, ...values: (Operand | DataFrame)[]): PendingDataFrame;
  sql(source: string | TemplateStringsArray, ...rest: unknown[]): PendingDataFrame {
    if (typeof source === "string") {
      const args = rest[0] as SqlArguments | undefined;
      return awaitable(new DataFrame(this, statementPlan(this, source, args)));
    }
    const values = rest.map((value) =>
      value instanceof DataFrame ? { frame: this.planOf(value) } : { parameter: value },
    );
    return awaitable(new DataFrame(this, templatePlan(this, source, values)));
  }

  /**
   * A frame from objects or an Arrow table. With no schema, a number is a double and a bigint a
   * long. Rows may also be arrays, with their columns' names or a schema. Batches from an async
   * iterable are uploaded as they come, so they need not fit in memory.
   * @example
   * spark.createDataFrame([{ id: 1, price: "9.99" }], { id: T.long, price: T.decimal(9, 2) });
   */
  createDataFrame<R extends object>(rows: readonly R[]): DataFrame<InferredSchema<R>>;
  createDataFrame(table: Table): DataFrame;
  createDataFrame(rows: readonly object[], ddl: string): DataFrame;
  createDataFrame<Rows extends readonly Tuple[] | [], const Names extends readonly string[]>(
    rows: Rows,
    names: Names,
  ): DataFrame<InferredSchema<Zipped<Names, Rows[number]>>>;
  createDataFrame<S extends SchemaLike<S>>(
    batches: AsyncIterable<readonly NoInfer<InputRow<S>>[]>,
    schema: SchemaInput<S>,
    options?: ActionOptions,
  ): Promise<DataFrame<S>>;
  createDataFrame<S extends SchemaLike<S>>(
    rows: readonly NoInfer<InputRow<S>>[] | readonly Tuple[],
    schema: SchemaInput<S>,
  ): DataFrame<S>;
  createDataFrame(
    data: readonly object[] | Table | AsyncIterable<readonly object[]>,
    schema?: RowLayout,
    options: ActionOptions = {},
  ): DataFrame | Promise<DataFrame> {
    if (Array.isArray(data)) return new DataFrame(this, rowsPlan(this, data, schema));
    if ("batches" in Object(data)) {
      const table = fromArrowTable(data as Table);
      return new DataFrame(this, localPlan(this.runner, table.rows, table.schema));
    }
    if (typeof schema !== "object" || !(Symbol.asyncIterator in Object(data))) {
      throw new InputError(
        "createDataFrame takes an array of rows, an Arrow table, or async batches with a schema",
      );
    }
    const batches = data as AsyncIterable<readonly object[]>;
    return streamedPlan(this.runner, batches, toStruct(schema as SchemaInput), options).then(
      (plan) => new DataFrame(this, plan),
    );
  }

  /**
   * A frame with these columns and no rows.
   * @example
   * spark.emptyDataFrame({ id: T.long });
   */
  emptyDataFrame<S extends SchemaLike<S>>(schema: SchemaInput<S>): DataFrame<S> {
    return new DataFrame(this, rowsPlan(this, [], schema));
  }

  /**
   * Puts a jar, given as a path on this machine or as bytes, on the session's class path.
   * @example
   * await spark.addJar("target/udfs.jar");
   */
  async addJar(jar: string | URL | Uint8Array, options?: ActionOptions): Promise<void> {
    const bytes = ArrayBuffer.isView(jar) ? jar : await readJar(jar);
    await this.runner.client.addJar(jarName(bytes), bytes, options);
  }

  /**
   * Runs a function, and gives its result with what this session's actions inside it took: rows and
   * bytes read and written, shuffle, spill and time.
   * @example
   * const { metrics } = await spark.measure(() => sales.write.parquet("sales"));
   * console.log(metrics.rowsWritten, metrics.seconds);
   */
  measure<Result>(work: () => PromiseLike<Result>): Promise<Measured<Result>> {
    return this.runner.monitor.measure(work);
  }

  /**
   * Stops every running action and streaming query of this session, and returns their ids.
   * @example
   * await spark.interruptAll();
   */
  interruptAll(): Promise<string[]> {
    return this.runner.client.interrupt();
  }

  /**
   * Stops the running actions that were given this tag, and returns their ids.
   * @example
   * const counting = sales.count({ tags: ["report"] });
   * await spark.interruptTag("report");
   */
  interruptTag(tag: string): Promise<string[]> {
    return this.runner.client.interrupt({ tag });
  }

  /**
   * Ends the session, with its views, caches, uploads, running actions and streaming queries. It
   * may be called again.
   * @example
   * await spark.close();
   */
  close(): Promise<void> {
    this.#closing ??= this.runner.client.close().finally(this.#onClose);
    return this.#closing;
  }

  /**
   * PySpark's name for `close`.
   * @example
   * await spark.stop();
   */
  stop(): Promise<void> {
    return this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal The plan of a frame that is to be used in this session. */
  planOf(frame: unknown): Plan {
    if (!(frame instanceof DataFrame)) throw new InputError("Expected a DataFrame");
    if (frame.sparkSession === this) return frame.plan;
    throw new InputError("Frames from different sessions cannot be combined");
  }
}

async function readJar(path: string | URL): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot read the jar ${String(path)} (${code ?? "unknown"})`, { cause });
  }
}
