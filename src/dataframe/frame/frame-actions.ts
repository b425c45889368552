import { setImmediate as nextTurn } from "node:timers/promises";
import { inspect } from "node:util";
import type { Table } from "apache-arrow";
import type { ActionOptions } from "../../connect/index.js";
import { JUPYTER_DISPLAY, type MediaBundle } from "../../display/jupyter.js";
import { checkCount } from "../checks.js";
import { call } from "../column/index.js";
import { settle } from "../plan/deferred.js";
import type { Operation } from "../plan/operation.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { toStorageLevel, type StorageLevel, type StorageLevelName } from "../plan/storage-level.js";
import type { ExplainMode } from "../session/analyzer.js";
import type { Runner } from "../session/runner.js";
import type { SparkSession } from "../session/spark-session.js";
import { GLOBAL_VIEWS } from "../session/temp-views.js";
import { toDdl, type Row, type AnySchema, type StructType } from "../types/index.js";
import type { ColumnName, HasSchema, Reported, SchemaHolder } from "../typing/schema.js";
import { decodeRows, toArrowTable } from "../values/index.js";
import type { DataFrame } from "./dataframe.js";
import { print, toPrintable, toShowOperation, type ShowOptions } from "./display.js";
import { lastRowsFirst } from "./last-rows.js";

const JUPYTER_ROWS = 20;
const LONGEST_TURN_MS = 50;

/** The part of `DataFrame` that talks to the server. */
export abstract class FrameActions<S extends AnySchema> {
  declare readonly "~schema": SchemaHolder<S>;

  /** @internal Frames come from a `SparkSession`. */
  constructor(
    readonly sparkSession: SparkSession,
    /** @internal */
    readonly plan: Plan,
  ) {}

  /**
   * All rows, as plain objects.
   * @example
   * const rows = await sales.collect({ signal: AbortSignal.timeout(60_000) });
   */
  collect(options?: ActionOptions): Promise<Row<S>[]> {
    return this.runner.rows(this.plan, options) as Promise<Row<S>[]>;
  }

  /**
   * The rows one by one, with one batch in memory. Leaving the loop ends the query.
   * @example
   * for await (const { id } of sales.toLocalIterator()) console.log(id);
   */
  async *toLocalIterator(options?: ActionOptions): AsyncGenerator<Row<S>, void> {
    for await (const { arrow, schema } of this.runner.batches(this.plan, options)) {
      let turnStart = Date.now();
      for (const row of decodeRows(arrow, schema)) {
        // A loop that only computes must let Ctrl-C in, and the calls that keep the result alive.
        if (Date.now() - turnStart > LONGEST_TURN_MS) {
          await nextTurn();
          turnStart = Date.now();
        }
        options?.signal?.throwIfAborted();
        yield row as Row<S>;
      }
    }
  }

  /**
   * All rows as an Arrow table, with no object for each row.
   * @example
   * const { numRows } = await sales.toArrow();
   */
  async toArrow(options?: ActionOptions): Promise<Table> {
    const streams: Uint8Array[] = [];
    for await (const { arrow } of this.runner.batches(this.plan, options)) streams.push(arrow);
    return toArrowTable(streams);
  }

  /** @internal The result as it arrives: one whole Arrow stream for each batch. */
  async *arrowStreams(options?: ActionOptions): AsyncGenerator<Uint8Array> {
    for await (const { arrow } of this.runner.batches(this.plan, options)) yield arrow;
  }

  /**
   * The number of rows.
   * @example
   * const orders = await sales.count();
   */
  async count(options?: ActionOptions): Promise<number> {
    const aggregates = [call("count", [1]).node];
    const plan = this.next({
      kind: "aggregate",
      grouping: { by: "groupBy", keys: [] },
      aggregates,
    });
    return Number(await this.runner.scalar<bigint>(plan, options));
  }

  /**
   * Whether there is no row, which is quicker to learn than their number.
   * @example
   * if (await sales.isEmpty()) console.log("No sales");
   */
  async isEmpty(options?: ActionOptions): Promise<boolean> {
    const noColumns = this.next({ kind: "project", columns: [] });
    const rows = await this.runner.rows(
      createPlan({ kind: "limit", count: 1 }, noColumns),
      options,
    );
    return rows.length === 0;
  }

  /**
   * The first `count` rows.
   * @example
   * const rows = await sales.take(5);
   */
  take(count: number, options?: ActionOptions): Promise<Row<S>[]> {
    return this.slice("limit", count, options);
  }

  /**
   * The last `count` rows.
   * @example
   * const latest = await sales.orderBy("day").tail(5);
   */
  async tail(count: number, options?: ActionOptions): Promise<Row<S>[]> {
    if (this.runner.hasMinorVersion(2)) return this.slice("tail", count, options);
    // Older servers shuffle the partitions' tails together, and take whichever arrives last.
    const plan = lastRowsFirst(this.plan, checkCount("count", count));
    return (await this.runner.rows(plan, options)).reverse() as Row<S>[];
  }

  /**
   * The first row, or `undefined` when there is none.
   * @example
   * const earliest = await sales.orderBy("day").first();
   */
  async first(options?: ActionOptions): Promise<Row<S> | undefined> {
    return (await this.take(1, options)).at(0);
  }

  /**
   * `first`, or `take` when given a count.
   * @example
   * const rows = await sales.head(5);
   */
  head(options?: ActionOptions): Promise<Row<S> | undefined>;
  head(count: number, options?: ActionOptions): Promise<Row<S>[]>;
  head(first?: number | ActionOptions, options?: ActionOptions): Promise<unknown> {
    return typeof first === "number" ? this.take(first, options) : this.first(first);
  }

  /**
   * Prints the first rows as a table. `show(5, false)` is short for `{ truncate: false }`.
   * @example
   * await sales.show(5, { vertical: true });
   */
  show(options?: ShowOptions): Promise<void>;
  show(rows?: number, options?: ShowOptions | ShowOptions["truncate"]): Promise<void>;
  async show(first?: number | ShowOptions, second?: ShowOptions | boolean | number): Promise<void> {
    const [rows, options] = typeof first === "object" ? [undefined, first] : [first, second];
    const settings = typeof options === "object" ? options : { truncate: options };
    print(await this.showString(rows, settings));
  }

  /**
   * The table that `show` prints.
   * @example
   * const table = await sales.showString(5);
   */
  async showString(rows = 20, options: ShowOptions = {}): Promise<string> {
    const plan = this.next(toShowOperation(rows, options));
    return toPrintable(await this.runner.scalar<string>(plan, options));
  }

  /**
   * The schema as the server sees it. It is asked for once.
   * @example
   * const { fields } = await sales.schema();
   */
  schema<Seen = S>(
    this: HasSchema<Seen>,
    options?: ActionOptions,
  ): Promise<StructType<Reported<S, Seen>>>;
  schema(options?: ActionOptions): Promise<StructType> {
    return this.sparkSession.analyzer.schema(this.plan, options);
  }

  /**
   * The names of the columns, in order.
   * @example
   * const names = await sales.columns();
   */
  async columns(options?: ActionOptions): Promise<ColumnName<S>[]> {
    return (await this.schema(options)).fields.map(({ name }) => name);
  }

  /**
   * Each column's name and SQL type.
   * @example
   * for (const [name, type] of await sales.dtypes()) console.log(name, type);
   */
  async dtypes(options?: ActionOptions): Promise<[name: ColumnName<S>, type: string][]> {
    return (await this.schema(options)).fields.map(({ name, type }) => [name, toDdl(type)]);
  }

  /**
   * Prints the schema as a tree.
   * @example
   * await people.printSchema();
   */
  async printSchema(options?: ActionOptions): Promise<void> {
    print(await this.sparkSession.analyzer.treeString(this.plan, options));
  }

  /**
   * Prints the server's plan. `true` is short for "extended".
   * @example
   * await sales.explain("formatted");
   */
  async explain(mode: ExplainMode | boolean = "simple", options?: ActionOptions): Promise<void> {
    if (typeof mode === "boolean") mode = mode ? "extended" : "simple";
    print(await this.explainString(mode, options));
  }

  /**
   * The text that `explain` prints.
   * @example
   * const plan = await sales.explainString();
   */
  explainString(mode: ExplainMode = "simple", options?: ActionOptions): Promise<string> {
    return this.sparkSession.analyzer.explain(this.plan, mode, options);
  }

  /**
   * The files that the frame reads, as far as the server can tell.
   * @example
   * const files = await spark.read.parquet("sales").inputFiles();
   */
  inputFiles(options?: ActionOptions): Promise<string[]> {
    return this.sparkSession.analyzer.inputFiles(this.plan, options);
  }

  /**
   * Whether two frames have the same plan, and so the same rows.
   * @example
   * const same = await sales.sameSemantics(sales.select("*"));
   */
  sameSemantics(other: DataFrame, options?: ActionOptions): Promise<boolean> {
    return this.sparkSession.analyzer.sameSemantics(this.plan, other.plan, options);
  }

  /**
   * A hash of the plan, which frames with the same semantics share.
   * @example
   * const key = await sales.semanticHash();
   */
  semanticHash(options?: ActionOptions): Promise<number> {
    return this.sparkSession.analyzer.semanticHash(this.plan, options);
  }

  /**
   * Whether the driver holds the rows, so that collecting them needs no executor.
   * @example
   * const isLocal = await spark.sql("VALUES (1)").isLocal();
   */
  isLocal(options?: ActionOptions): Promise<boolean> {
    return this.sparkSession.analyzer.isLocal(this.plan, options);
  }

  /**
   * Whether the frame reads a stream, so that only `writeStream` can run it.
   * @example
   * if (await events.isStreaming()) console.log("A stream");
   */
  isStreaming(options?: ActionOptions): Promise<boolean> {
    return this.sparkSession.analyzer.isStreaming(this.plan, options);
  }

  /**
   * Has the next action cache the rows until the session ends, by default in memory and on disk.
   * @example
   * await sales.persist("DISK_ONLY");
   */
  async persist(level?: StorageLevel | StorageLevelName, options?: ActionOptions): Promise<this> {
    await this.sparkSession.analyzer.persist(this.plan, toStorageLevel(level), options);
    return this;
  }

  /**
   * `persist` at the default level.
   * @example
   * const cached = await sales.cache();
   */
  cache(options?: ActionOptions): Promise<this> {
    return this.persist(undefined, options);
  }

  /**
   * Frees the cached rows.
   * @example
   * await sales.unpersist({ blocking: true });
   */
  async unpersist(options: ActionOptions & { blocking?: boolean } = {}): Promise<this> {
    await this.sparkSession.analyzer.unpersist(this.plan, options.blocking ?? false, options);
    return this;
  }

  /**
   * How the rows are cached: `StorageLevel.NONE` when they are not.
   * @example
   * const { useMemory } = await sales.storageLevel();
   */
  storageLevel(options?: ActionOptions): Promise<StorageLevel> {
    return this.sparkSession.analyzer.storageLevel(this.plan, options);
  }

  /**
   * Names the frame for this session's SQL, and fails if the name is taken.
   * @example
   * await sales.createTempView("sales");
   */
  createTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.createView({ name, global: false, replace: false }, options);
  }

  /**
   * Names the frame for this session's SQL, in place of any view of that name.
   * @example
   * await sales.createOrReplaceTempView("sales");
   */
  createOrReplaceTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.createView({ name, global: false, replace: true }, options);
  }

  /**
   * A view that every session of the server sees, as `global_temp.name`.
   * @example
   * await sales.createGlobalTempView("sales");
   */
  createGlobalTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.createView({ name, global: true, replace: false }, options);
  }

  /**
   * Like `createGlobalTempView`, in place of any view of that name.
   * @example
   * await sales.createOrReplaceGlobalTempView("sales");
   */
  createOrReplaceGlobalTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.createView({ name, global: true, replace: true }, options);
  }

  /** The first rows as a table, for notebooks. The server escapes names and values. */
  async [JUPYTER_DISPLAY](): Promise<MediaBundle> {
    const plan = this.next({ kind: "htmlString", rows: JUPYTER_ROWS, truncate: 80 });
    return { "text/html": await this.runner.scalar<string>(plan), "text/plain": "DataFrame" };
  }

  /** What `console.log` shows, in place of the session and the plan. */
  [inspect.custom](): string {
    return "DataFrame (lazy: await its show() or collect() for the rows)";
  }

  protected get runner(): Runner {
    return this.sparkSession.runner;
  }

  /** The plan that applies an operation to this frame. */
  protected next(operation: Operation): Plan {
    return createPlan(operation, this.plan);
  }

  private async slice(
    kind: "limit" | "tail",
    count: number,
    options?: ActionOptions,
  ): Promise<Row<S>[]> {
    const plan = this.next({ kind, count: checkCount("count", count) });
    return (await this.runner.rows(plan, options)) as Row<S>[];
  }

  private async createView(
    view: { name: string; global: boolean; replace: boolean },
    options?: ActionOptions,
  ): Promise<void> {
    const name = view.global ? `${GLOBAL_VIEWS}.${view.name}` : view.name;
    // Settling may run a statement that changes this very view, and so would wait for this change.
    await settle(this.plan, options ?? {});
    await this.sparkSession.views.change(name, this.plan, () =>
      this.runner.command({ kind: "createView", input: this.plan, ...view }, options),
    );
  }
}
