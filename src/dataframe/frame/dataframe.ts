import type { ActionOptions } from "../../connect/index.js";
import { InputError } from "../../input-error.js";
import { DataFrameWriterV2 } from "../io/table-writer.js";
import { DataFrameWriter } from "../io/writer.js";
import { checkCount } from "../checks.js";
import { attribute } from "../column/builders.js";
import { Column, toExpression, type ColumnOf, type Operand } from "../column/index.js";
import { deferredPlan } from "../plan/deferred.js";
import { toSortNode } from "../plan/expression.js";
import type { GroupKind, Operation } from "../plan/operation.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { toStorageLevel, type StorageLevel, type StorageLevelName } from "../plan/storage-level.js";
import type { SparkSession } from "../session/spark-session.js";
import {
  toStruct,
  type IntegralKind,
  type Known,
  type Nullable,
  type Schema,
  type SchemaInput,
  type UnknownType,
} from "../types/index.js";
import type { AggregatesOf, Aggregation } from "../typing/aggregation.js";
import type { ClashingName, Dropped, Joined, JoinOn, JoinType } from "../typing/join.js";
import type { Summarized, Unpivoted } from "../typing/reshape.js";
import type { AllNullable, ColumnName, Renamed, Untyped, With, Without } from "../typing/schema.js";
import type {
  ColumnList,
  ColumnOrName,
  Filter,
  FrameColumn,
  FromEntries,
  Given,
  NamedColumns,
  Selected,
  SelectedName,
  Selection,
  TypeIn,
  Unwrapped,
} from "../typing/selection.js";
import type { Merged, SameColumns } from "../typing/set.js";
import {
  aliasNodes,
  conditionNode,
  evaluate,
  flatten,
  nodeOf,
  selectionNodes,
} from "./arguments.js";
import { FrameActions } from "./frame-actions.js";
import { GroupedData } from "./grouped-data.js";
import { joinPlan } from "./join.js";
import { DataFrameNaFunctions } from "./na.js";
import { awaitable, type PendingDataFrame } from "./pending.js";
import { sampleOperation, splitOperations, type SampleOptions, type Seed } from "./sampling.js";
import { checkedPlan } from "./schema-check.js";
import { DataFrameStatFunctions } from "./stat.js";

/** Stacks or compares the rows of two frames. The first form also fits code generic in `S`. */
export interface SetOperation<S extends Schema> {
  <R extends S>(this: DataFrame<NoInfer<R>>, other: DataFrame<R>): DataFrame<S>;
  <R extends Schema>(other: DataFrame<R> & SameColumns<S, R>): DataFrame<Merged<S, R>>;
}

export interface CheckpointOptions extends ActionOptions {
  /** Whether to compute the rows now, which is the default, or in the next action. */
  eager?: boolean;
}

/**
 * Rows on the cluster, with the column types `S`. Transformations are lazy and return a new frame.
 * A plain `DataFrame` is one of unknown shape: it takes any name, and every frame is one.
 */
export class DataFrame<
  /** @ts-expect-error The compiler cannot prove variance through conditional types. */
  out S extends Schema = Schema,
> extends FrameActions<S> {
  /**
   * The column with exactly this name, tied to this frame, so that it stays distinct in a join. It
   * is typed as nullable, because that join may be an outer one.
   */
  col(name: "*"): Column<UnknownType>;
  col<K extends ColumnName<S>>(name: K): Column<Nullable<Known<S[K]>>, K>;
  col(name: string): Column {
    const planId = this.plan.id;
    return new Column(name === "*" ? { kind: "star", planId } : attribute(name, planId));
  }

  /** The columns whose names match a Java regular expression in backticks. */
  colRegex(pattern: string): Column<UnknownType> {
    return new Column({ kind: "regex", pattern, planId: this.plan.id });
  }

  /**
   * Keeps the given columns: `select("a", "b")`, `select((c) => [c.a, c.b.alias("z")])` or
   * `select((c) => ({ total: c.a.plus(c.b) }))`.
   */
  select<const Items extends readonly Selection<S>[]>(
    ...items: Items
  ): DataFrame<Selected<S, Items[number]>> {
    return this.derive({ kind: "project", columns: selectionNodes(items) });
  }

  selectExpr(...expressions: string[]): DataFrame {
    const columns = expressions.map((text) => ({ kind: "sql", text }) as const);
    return this.derive({ kind: "project", columns });
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<K extends string, C extends FrameColumn<S>>(
    name: K,
    column: Given<S, C>,
  ): DataFrame<With<S, FromEntries<[K, TypeIn<S, C>]>>> {
    return this.derive({ kind: "withColumns", columns: aliasNodes({ [name]: column }) });
  }

  withColumns<Added extends NamedColumns<S>>(
    columns: Given<S, Added>,
  ): DataFrame<With<S, Selected<S, Added>>> {
    return this.derive({ kind: "withColumns", columns: aliasNodes(evaluate(columns)) });
  }

  withColumnRenamed<From extends ColumnName<S>, To extends string>(
    from: From,
    to: To,
  ): DataFrame<Renamed<S, Record<From, To>>> {
    return this.derive({ kind: "rename", renames: [[from, to]] });
  }

  /** Renames columns, old name to new. Spark applies the renames one after the other. */
  withColumnsRenamed<const Renames extends Readonly<Record<string, string>>>(
    renames: Renames & Record<Exclude<keyof Renames, keyof S>, never>,
  ): DataFrame<Renamed<S, Renames>> {
    return this.derive({ kind: "rename", renames: Object.entries(renames) });
  }

  /** Renames all columns, by position. */
  toDF<Name extends string>(...names: Name[]): DataFrame<Untyped<Name>> {
    return this.derive({ kind: "toDF", names });
  }

  drop<const Items extends readonly (ColumnList<S> | ClashingName<S>)[]>(
    ...items: Items
  ): DataFrame<Dropped<S, Unwrapped<Items[number]>>> {
    const dropped = flatten(items);
    const names = dropped.filter((item) => typeof item === "string");
    const columns = dropped.filter((item) => typeof item !== "string").map(nodeOf);
    return dropped.length > 0 ? this.derive({ kind: "drop", names, columns }) : this.on(this.plan);
  }

  /** Keeps the rows for which a boolean column, or a condition in SQL, is true. */
  where(condition: Filter<S>): DataFrame<S> {
    return this.derive({ kind: "filter", condition: conditionNode(condition) });
  }

  filter(condition: Filter<S>): DataFrame<S> {
    return this.where(condition);
  }

  distinct(): DataFrame<S> {
    return this.derive({ kind: "deduplicate" });
  }

  /** Keeps one row for each combination of the named columns, by default all of them. */
  dropDuplicates(...names: (ColumnName<S> | readonly ColumnName<S>[])[]): DataFrame<S> {
    const keys = flatten(names) as string[];
    return keys.length > 0 ? this.derive({ kind: "deduplicate", names: keys }) : this.distinct();
  }

  limit(count: number): DataFrame<S> {
    return this.derive({ kind: "limit", count: checkCount("count", count) });
  }

  offset(count: number): DataFrame<S> {
    return this.derive({ kind: "offset", count: checkCount("count", count) });
  }

  /** About `fraction` of the rows, and the same ones in every action. */
  sample(fraction: number, options?: SampleOptions | Seed): DataFrame<S> {
    return this.derive(sampleOperation(fraction, options));
  }

  /** Deals each row to one frame, with chances in proportion to the weights. */
  randomSplit<const Weights extends readonly number[]>(
    weights: Weights,
    seed?: Seed,
  ): { -readonly [I in keyof Weights]: DataFrame<S> };
  randomSplit(weights: readonly number[], seed?: Seed): DataFrame<S>[] {
    return splitOperations(weights, seed).map((operation) => this.derive(operation));
  }

  /** Sorts ascending with nulls first, unless a key says otherwise: `(c) => c.total.desc()`. */
  orderBy(...keys: ColumnList<S>[]): DataFrame<S> {
    return this.derive({ kind: "sort", order: selectionNodes(keys).map(toSortNode), global: true });
  }

  sort(...keys: ColumnList<S>[]): DataFrame<S> {
    return this.orderBy(...keys);
  }

  sortWithinPartitions(...keys: ColumnList<S>[]): DataFrame<S> {
    const order = selectionNodes(keys).map(toSortNode);
    return this.derive({ kind: "sort", order, global: false });
  }

  groupBy<const Keys extends readonly Selection<S>[]>(
    ...keys: Keys
  ): GroupedData<S, Selected<S, Keys[number]>> {
    return this.group("groupBy", keys);
  }

  /** Groups by each prefix of the keys. A key that is rolled up is null. */
  rollup<const Keys extends readonly Selection<S>[]>(
    ...keys: Keys
  ): GroupedData<S, AllNullable<Selected<S, Keys[number]>>> {
    return this.group("rollup", keys);
  }

  /** Groups by each subset of the keys. A key that is left out is null. */
  cube<const Keys extends readonly Selection<S>[]>(
    ...keys: Keys
  ): GroupedData<S, AllNullable<Selected<S, Keys[number]>>> {
    return this.group("cube", keys);
  }

  /** Aggregates all rows into one. */
  agg<const Items extends readonly Aggregation<S>[]>(
    ...aggregates: Items
  ): DataFrame<AggregatesOf<S, Items[number]>> {
    return this.on(this.group("groupBy", []).aggregate(aggregates));
  }

  /** Stacks the `values` columns, or with `null` all but the ids, into a name and a value column. */
  unpivot<
    const Ids extends ColumnList<S>,
    const Values extends ColumnList<S> | null,
    Variable extends string,
    Value extends string,
  >(
    ids: Ids,
    values: Values,
    variable: Variable,
    value: Value,
  ): DataFrame<
    Unpivoted<
      S,
      Ids,
      Values extends null ? Without<S, SelectedName<S, Ids>> : Selected<S, Values>,
      Variable,
      Value
    >
  > {
    const stacked = values === null ? undefined : selectionNodes([values]);
    const kept = selectionNodes([ids]);
    return this.derive({ kind: "unpivot", ids: kept, values: stacked, variable, value });
  }

  /** Swaps rows and columns. The values of `index`, by default the first column, become names. */
  transpose(index?: ColumnOrName<S>): DataFrame {
    return this.derive({ kind: "transpose", index: index ? selectionNodes([index]) : [] });
  }

  /**
   * Joins on names, which the result then has once, or on a condition:
   * `join(other, (left, right) => left.id.eq(right.owner), "left")`.
   */
  join<R extends Schema, const On extends JoinOn<S, R>, How extends JoinType = "inner">(
    other: DataFrame<R>,
    on: On,
    how?: How,
  ): DataFrame<Joined<S, R, On, How>> {
    return this.on(joinPlan(this.plan, this.planOf(other), on, how ?? "inner"));
  }

  crossJoin<R extends Schema>(other: DataFrame<R>): DataFrame<Joined<S, R, never, "cross">> {
    return this.on(joinPlan(this.plan, this.planOf(other), undefined, "cross"));
  }

  /** The rows of both frames, duplicates included. Columns are matched by position. */
  get union(): SetOperation<S> {
    return this.setOperation({ kind: "set", set: "union", all: true });
  }

  get unionAll(): SetOperation<S> {
    return this.union;
  }

  /** Like `union`, but matches columns by name, and can fill in missing ones with null. */
  unionByName<R extends S>(this: DataFrame<NoInfer<R>>, other: DataFrame<R>): DataFrame<S>;
  unionByName<R extends Schema>(
    other: DataFrame<R>,
    options: { allowMissingColumns: boolean },
  ): DataFrame<Merged<S, R>>;
  unionByName<R extends Schema>(other: DataFrame<R> & SameColumns<S, R>): DataFrame<Merged<S, R>>;
  unionByName(other: DataFrame, options?: { allowMissingColumns: boolean }): DataFrame {
    const allowMissing = options?.allowMissingColumns;
    const union = { kind: "set", set: "union", all: true, byName: true, allowMissing } as const;
    return this.on(createPlan(union, this.plan, this.planOf(other)));
  }

  /** The distinct rows that are in both frames. */
  get intersect(): SetOperation<S> {
    return this.setOperation({ kind: "set", set: "intersect", all: false });
  }

  get intersectAll(): SetOperation<S> {
    return this.setOperation({ kind: "set", set: "intersect", all: true });
  }

  /** The distinct rows that are not in the other frame. */
  get subtract(): SetOperation<S> {
    return this.setOperation({ kind: "set", set: "except", all: false });
  }

  get exceptAll(): SetOperation<S> {
    return this.setOperation({ kind: "set", set: "except", all: true });
  }

  /** Shuffles into a number of partitions, by the hash of some columns, or both. */
  repartition(first: number | ColumnList<S>, ...keys: ColumnList<S>[]): DataFrame<S> {
    const partitioning = toPartitioning(first, keys);
    if (partitioning.keys.length > 0)
      return this.derive({ kind: "repartitionBy", ...partitioning });
    const partitions = checkCount("partitions", first as number, 1);
    return this.derive({ kind: "repartition", partitions, shuffle: true });
  }

  /** Shuffles into partitions that each hold a range of the keys. */
  repartitionByRange(first: number | ColumnList<S>, ...keys: ColumnList<S>[]): DataFrame<S> {
    const { partitions, keys: nodes } = toPartitioning(first, keys);
    if (nodes.length === 0) throw new InputError("repartitionByRange needs a column");
    return this.derive({ kind: "repartitionBy", partitions, keys: nodes.map(toSortNode) });
  }

  /** Sends each row to the partition that `id` gives, modulo `partitions`. Needs Spark 4.1. */
  repartitionById(
    partitions: number,
    id: Given<S, ColumnName<S> | ColumnOf<IntegralKind>>,
  ): DataFrame<S> {
    if (!this.runner.hasMinorVersion(1)) {
      throw new InputError(`repartitionById needs Spark 4.1, not ${this.sparkSession.version()}`);
    }
    const child = new Column(selectionNodes([id])[0]).cast("int").node;
    return this.derive({
      kind: "repartitionBy",
      partitions: checkCount("partitions", partitions, 1),
      keys: [{ kind: "partitionId", child }],
    });
  }

  /** Merges partitions down to this many, with no shuffle. */
  coalesce(partitions: number): DataFrame<S> {
    checkCount("partitions", partitions, 1);
    return this.derive({ kind: "repartition", partitions, shuffle: false });
  }

  /** Advises the optimizer, as in `hint("broadcast")` or `hint("rebalance", 8, "day")`. */
  hint(name: string, ...parameters: Operand[]): DataFrame<S> {
    return this.derive({ kind: "hint", name, parameters: parameters.map(toExpression) });
  }

  /** Names the frame, for `F.col("name.column")` and for SQL expressions. */
  alias(name: string): DataFrame<S> {
    return this.derive({ kind: "alias", name });
  }

  /** Applies a function to the frame, so that steps of your own fit into a chain. */
  transform<Result, Args extends unknown[]>(
    step: (frame: DataFrame<S>, ...args: Args) => Result,
    ...args: Args
  ): Result {
    return step(this, ...args);
  }

  /** Count, mean, standard deviation, minimum and maximum, by default of every column. */
  describe<K extends ColumnName<S> = never>(...names: K[]): DataFrame<Summarized<K>> {
    return this.derive({ kind: "describe", names });
  }

  /** Chosen statistics, such as "mean" and "90%". The default is `describe` with the quartiles. */
  summary(...statistics: string[]): DataFrame<Summarized<never>> {
    return this.derive({ kind: "summary", statistics });
  }

  get na(): DataFrameNaFunctions<S> {
    return new DataFrameNaFunctions(this);
  }

  get dropna(): DataFrameNaFunctions<S>["drop"] {
    return this.na.drop.bind(this.na);
  }

  get fillna(): DataFrameNaFunctions<S>["fill"] {
    return this.na.fill.bind(this.na);
  }

  get stat(): DataFrameStatFunctions<S> {
    return new DataFrameStatFunctions(this);
  }

  get write(): DataFrameWriter<S> {
    return new DataFrameWriter(this);
  }

  /** Writes to a table of a catalog such as Iceberg or Delta. */
  writeTo(table: string): DataFrameWriterV2<S> {
    return new DataFrameWriterV2(this, { table, options: {}, properties: {} });
  }

  /**
   * Keeps the columns of `schema`, and checks their types against the server's. The check runs when
   * the result is awaited, or else before its first action.
   */
  as<R extends Schema>(schema: SchemaInput<R>): PendingDataFrame<R> {
    const expected = toStruct(schema);
    const plan = deferredPlan(async (options) =>
      checkedPlan(this.plan, await this.schema(options), expected),
    );
    return awaitable(this.on<R>(plan));
  }

  /** Converts to a schema: columns are matched by name, reordered and cast where that is safe. */
  to<R extends Schema>(schema: SchemaInput<R>): DataFrame<R> {
    return this.derive({ kind: "toSchema", schema: toStruct(schema) });
  }

  /** The same frame, taking any column name, for names that are known only at run time. */
  untyped(): DataFrame {
    return this.on(this.plan);
  }

  /** The same frame under a schema that nothing checks. `as` is the checked form. */
  assume<R extends Schema>(): DataFrame<R> {
    return this.on(this.plan);
  }

  /** Stores the rows in the server's `spark.checkpoint.dir`, and starts a new plan from there. */
  async checkpoint({ eager = true, ...options }: CheckpointOptions = {}): Promise<DataFrame<S>> {
    const command = { kind: "checkpoint", input: this.plan, local: false, eager } as const;
    return this.on(await this.runner.commandResult(command, options));
  }

  /** Like `checkpoint`, but on the executors: losing one loses rows, unless they are replicated. */
  async localCheckpoint(
    options: CheckpointOptions & { storageLevel?: StorageLevel | StorageLevelName } = {},
  ): Promise<DataFrame<S>> {
    const settings = { eager: options.eager ?? true, level: toStorageLevel(options.storageLevel) };
    const command = { kind: "checkpoint", input: this.plan, local: true, ...settings } as const;
    return this.on(await this.runner.commandResult(command, options));
  }

  /** @internal The frame that an operation makes of this one. The caller vouches for `R`. */
  derive<R extends Schema>(operation: Operation): DataFrame<R> {
    return this.on(this.next(operation));
  }

  /** @internal A frame of the same session on another plan. The caller vouches for `R`. */
  on<R extends Schema>(plan: Plan): DataFrame<R> {
    return new DataFrame(this.sparkSession, plan);
  }

  private group<Keys extends Schema>(
    by: GroupKind,
    keys: readonly unknown[],
  ): GroupedData<S, Keys> {
    return new GroupedData(this, { by, keys: selectionNodes(keys) });
  }

  private setOperation(operation: Operation): SetOperation<S> {
    return <R extends Schema>(other: DataFrame): DataFrame<R> =>
      this.on(createPlan(operation, this.plan, this.planOf(other)));
  }

  private planOf(other: DataFrame): Plan {
    return this.sparkSession.planOf(other);
  }
}

/** A frame that is built, once, just before the first action that needs it. */
export function deferredFrame<S extends Schema>(
  session: SparkSession,
  build: (options: ActionOptions) => Promise<DataFrame<S>>,
): DataFrame<S> {
  return new DataFrame(
    session,
    deferredPlan(async (options) => (await build(options)).plan),
  );
}

function toPartitioning(
  first: unknown,
  rest: readonly unknown[],
): { partitions?: number; keys: ReturnType<typeof selectionNodes> } {
  if (typeof first !== "number") return { keys: selectionNodes([first, ...rest]) };
  return { partitions: checkCount("partitions", first, 1), keys: selectionNodes(rest) };
}
