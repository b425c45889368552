import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { checkCount } from "../checks.js";
import { Column, toExpression, type ColumnOf, type Operand } from "../column/index.js";
import { toSortNode, type Expression } from "../plan/expression.js";
import type { Operation } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import { toStorageLevel, type StorageLevel, type StorageLevelName } from "../plan/storage-level.js";
import { requireVersion } from "../session/require-version.js";
import { quoteName, type AnySchema, type IntegralKind } from "../types/index.js";
import type { ColumnName, NameOfKind } from "../typing/schema.js";
import type { ColumnList, Filter, Given, HasLeftOut, SortKey } from "../typing/selection.js";
import { conditionNode, flatten, selectionNodes } from "./arguments.js";
import type { DataFrame } from "./dataframe.js";
import { withFieldPaths } from "./field-paths.js";
import { FrameActions } from "./frame-actions.js";
import { sampleOperation, splitOperations, type SampleOptions, type Seed } from "./sampling.js";
import { withSubqueries } from "./subqueries.js";

export interface CheckpointOptions extends ActionOptions {
  /** Whether to compute the rows now, which is the default, or in the next action. */
  eager?: boolean;
}

/** The part of `DataFrame` that chooses, orders and places rows, and leaves the schema as it is. */
export abstract class RowOperations<S extends AnySchema> extends FrameActions<S> {
  /**
   * Keeps the rows for which a boolean column, or a condition in SQL, is true.
   * @example
   * sales.where((c) => c.spend.gt(0)).where("visits > 1");
   */
  where(condition: Filter<S>): DataFrame<S> {
    return this.derive({ kind: "filter", condition: conditionNode(condition) });
  }

  /**
   * Another name for `where`.
   * @example
   * sales.filter((c) => c.spend.gt(0));
   */
  filter(condition: Filter<S>): DataFrame<S> {
    return this.where(condition);
  }

  /**
   * Keeps one of each set of equal rows.
   * @example
   * sales.select("region").distinct();
   */
  distinct(): DataFrame<S> {
    return this.derive({ kind: "deduplicate" });
  }

  /**
   * Keeps one row for each combination of the named columns, by default all of them.
   * @example
   * sales.dropDuplicates("region", "day");
   */
  dropDuplicates(...names: (ColumnName<S> | readonly ColumnName<S>[])[]): DataFrame<S> {
    const keys = flatten(names) as string[];
    return keys.length > 0 ? this.derive({ kind: "deduplicate", names: keys }) : this.distinct();
  }

  /**
   * Another name for `dropDuplicates`.
   * @example
   * sales.drop_duplicates("id");
   */
  drop_duplicates(...names: (ColumnName<S> | readonly ColumnName<S>[])[]): DataFrame<S> {
    return this.dropDuplicates(...names);
  }

  /**
   * Says how late a stream's rows may come, by a timestamp column, so that Spark can close windows
   * and forget old state. A row that comes later may be dropped.
   * @example
   * events.withWatermark("at", "10 minutes");
   */
  withWatermark(eventTime: NameOfKind<S, "timestamp" | "struct">, delay: string): DataFrame<S> {
    return this.derive({ kind: "watermark", eventTime: quoteName(eventTime), delay });
  }

  /**
   * Like `dropDuplicates` for a stream, which remembers a row only for the watermark's delay.
   * @example
   * events.withWatermark("at", "10 minutes").dropDuplicatesWithinWatermark("id");
   */
  dropDuplicatesWithinWatermark(
    ...names: (ColumnName<S> | readonly ColumnName<S>[])[]
  ): DataFrame<S> {
    const keys = flatten(names) as string[];
    const chosen = keys.length > 0 ? keys : undefined;
    return this.derive({ kind: "deduplicate", names: chosen, withinWatermark: true });
  }

  /**
   * Keeps the first `count` rows.
   * @example
   * sales.orderBy("day").limit(10);
   */
  limit(count: number): DataFrame<S> {
    return this.derive({ kind: "limit", count: checkCount("count", count) });
  }

  /**
   * Skips the first `count` rows.
   * @example
   * sales.orderBy("id").offset(20).limit(10);
   */
  offset(count: number): DataFrame<S> {
    return this.derive({ kind: "offset", count: checkCount("count", count) });
  }

  /**
   * About `fraction` of the rows, and the same ones in every action.
   * @example
   * sales.sample(0.1, { seed: 7 });
   */
  sample(fraction: number, options?: SampleOptions | Seed): DataFrame<S> {
    return this.derive(sampleOperation(fraction, options));
  }

  /**
   * Deals each row to one frame, with chances in proportion to the weights.
   * @example
   * const [training, testing] = sales.randomSplit([4, 1], 7);
   */
  randomSplit<const Weights extends readonly number[]>(
    weights: Weights,
    seed?: Seed,
  ): { -readonly [I in keyof Weights]: DataFrame<S> };
  randomSplit(weights: readonly number[], seed?: Seed): DataFrame<S>[] {
    return splitOperations(weights, seed).map((operation) => this.derive(operation));
  }

  /**
   * Sorts ascending with nulls first, unless a key says otherwise. Right after a `select` or a
   * `drop`, a key may be a column that it left out.
   * @example
   * sales.orderBy("region", (c) => c.spend.desc());
   */
  orderBy<Earlier extends string = never>(
    this: HasLeftOut<Earlier>,
    ...keys: SortKey<S, NoInfer<Earlier>>[]
  ): DataFrame<S>;
  orderBy(...keys: unknown[]): DataFrame<S> {
    return this.sorted(keys, true);
  }

  /**
   * Another name for `orderBy`.
   * @example
   * sales.sort("day");
   */
  sort<Earlier extends string = never>(
    this: HasLeftOut<Earlier>,
    ...keys: SortKey<S, NoInfer<Earlier>>[]
  ): DataFrame<S>;
  sort(...keys: unknown[]): DataFrame<S> {
    return this.sorted(keys, true);
  }

  /**
   * Sorts each partition by itself, with no shuffle.
   * @example
   * sales.repartition("region").sortWithinPartitions("day");
   */
  sortWithinPartitions<Earlier extends string = never>(
    this: HasLeftOut<Earlier>,
    ...keys: SortKey<S, NoInfer<Earlier>>[]
  ): DataFrame<S>;
  sortWithinPartitions(...keys: unknown[]): DataFrame<S> {
    return this.sorted(keys, false);
  }

  /**
   * Shuffles into a number of partitions, by the hash of some columns, or both.
   * @example
   * sales.repartition(8, "region");
   */
  repartition(first: number | ColumnList<S>, ...keys: ColumnList<S>[]): DataFrame<S> {
    const partitioning = toPartitioning(first, keys);
    if (partitioning.keys.length > 0)
      return this.derive({ kind: "repartitionBy", ...partitioning });
    const partitions = checkCount("partitions", first as number, 1);
    return this.derive({ kind: "repartition", partitions, shuffle: true });
  }

  /**
   * Shuffles into partitions that each hold a range of the keys.
   * @example
   * sales.repartitionByRange(8, "day");
   */
  repartitionByRange(first: number | ColumnList<S>, ...keys: ColumnList<S>[]): DataFrame<S> {
    const { partitions, keys: nodes } = toPartitioning(first, keys);
    if (nodes.length === 0) throw new InputError("repartitionByRange needs a column");
    return this.derive({ kind: "repartitionBy", partitions, keys: nodes.map(toSortNode) });
  }

  /**
   * Sends each row to the partition that `id` gives, modulo `partitions`. Needs Spark 4.1.
   * @example
   * sales.repartitionById(4, "visits");
   */
  repartitionById(
    partitions: number,
    id: Given<S, ColumnName<S> | ColumnOf<IntegralKind>>,
  ): DataFrame<S> {
    requireVersion(this.sparkSession, 1, "repartitionById");
    const child = new Column(selectionNodes([id])[0]).cast("int").node;
    return this.derive({
      kind: "repartitionBy",
      partitions: checkCount("partitions", partitions, 1),
      keys: [{ kind: "partitionId", child }],
    });
  }

  /**
   * Merges partitions down to this many, with no shuffle.
   * @example
   * await sales.coalesce(1).write.csv("sales");
   */
  coalesce(partitions: number): DataFrame<S> {
    checkCount("partitions", partitions, 1);
    return this.derive({ kind: "repartition", partitions, shuffle: false });
  }

  /**
   * Advises the optimizer.
   * @example
   * regions.hint("broadcast");
   * sales.hint("rebalance", 8, "day");
   */
  hint(name: string, ...parameters: Operand[]): DataFrame<S> {
    return this.derive({ kind: "hint", name, parameters: parameters.map(toExpression) });
  }

  /**
   * Names the frame, for `F.col("name.column")` and for SQL expressions.
   * @example
   * sales.alias("s").select(F.col("s.spend"));
   */
  alias(name: string): DataFrame<S> {
    return this.derive({ kind: "alias", name });
  }

  /**
   * Stores the rows in the server's `spark.checkpoint.dir`, and starts a new plan from there.
   * @example
   * const stored = await sales.checkpoint();
   */
  async checkpoint({ eager = true, ...options }: CheckpointOptions = {}): Promise<DataFrame<S>> {
    const command = { kind: "checkpoint", input: this.plan, local: false, eager } as const;
    return this.on(await this.runner.commandResult(command, options));
  }

  /**
   * Like `checkpoint`, but on the executors: losing one loses rows, unless they are replicated.
   * @example
   * const stored = await sales.localCheckpoint({ storageLevel: "DISK_ONLY_2" });
   */
  async localCheckpoint(
    options: CheckpointOptions & { storageLevel?: StorageLevel | StorageLevelName } = {},
  ): Promise<DataFrame<S>> {
    const settings = { eager: options.eager ?? true, level: toStorageLevel(options.storageLevel) };
    const command = { kind: "checkpoint", input: this.plan, local: true, ...settings } as const;
    return this.on(await this.runner.commandResult(command, options));
  }

  /** @internal The frame that an operation makes of this one. The caller vouches for `R`. */
  derive<R extends AnySchema>(operation: Operation): DataFrame<R> {
    return this.build(this.next(operation));
  }

  /** @internal The frame for a new plan, whose expressions may come from the caller. */
  build<R extends AnySchema>(plan: Plan): DataFrame<R> {
    return this.on(withFieldPaths(plan, this.sparkSession.analyzer, withSubqueries));
  }

  /** @internal A frame of the same session on another plan. The caller vouches for `R`. */
  abstract on<R extends AnySchema>(plan: Plan): DataFrame<R>;

  private sorted(keys: readonly unknown[], global: boolean): DataFrame<S> {
    return this.derive({ kind: "sort", order: selectionNodes(keys).map(toSortNode), global });
  }
}

function toPartitioning(
  first: unknown,
  rest: readonly unknown[],
): { partitions?: number; keys: Expression[] } {
  if (typeof first !== "number") return { keys: selectionNodes([first, ...rest]) };
  return { partitions: checkCount("partitions", first, 1), keys: selectionNodes(rest) };
}
