import type { RecordBatch } from "apache-arrow";
import type { ActionOptions } from "../../connect/index.js";
import { MergeIntoWriter, type MergeCondition } from "../io/merge-writer.js";
import { WHOLE_TIMES } from "../io/safe-write.js";
import { DataFrameWriterV2 } from "../io/table-writer.js";
import { DataFrameWriter } from "../io/writer.js";
import { listOf } from "../checks.js";
import { attribute } from "../column/builders.js";
import { call, Column, star } from "../column/index.js";
import { deferredPlan } from "../plan/deferred.js";
import type { GroupKind } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import type { SparkSession } from "../session/spark-session.js";
import { DataStreamWriter } from "../streams/writer.js";
import {
  quoteName,
  toStruct,
  type AnySchema,
  type InputRow,
  type Metadata,
  type Row,
  type ScalarType,
  type SchemaInput,
  type SchemaLike,
  type UnknownType,
} from "../types/index.js";
import type { Aggregation, RolledUp, Totals } from "../typing/aggregation.js";
import type { Dropped } from "../typing/drop.js";
import type { ClashingName } from "../typing/join.js";
import type { NoPlainValue, PlainValue } from "../typing/plain-values.js";
import type { Described, Summarized, Unpivoted } from "../typing/reshape.js";
import type {
  AllNullable,
  ColumnName,
  HasSchema,
  NameNotIn,
  Beside,
  OuterColumn,
  Renamed,
  Untyped,
} from "../typing/schema.js";
import type {
  ColumnList,
  ColumnOrName,
  Extended,
  FrameColumn,
  Given,
  LeftOut,
  ListOf,
  NamedColumns,
  OneColumn,
  Projected,
  RenamedOne,
  Selection,
} from "../typing/selection.js";
import type { FunctionOptions } from "../udf/node-function.js";
import { partitionsPlan, rowFunction, type OutputBatch, type Produced } from "../udf/partitions.js";
import { aliasNodes, evaluate, flatten, nodeOf, outputNodes, selectionNodes } from "./arguments.js";
import { Combinations } from "./combinations.js";
import { GroupedData } from "./grouped-data.js";
import { DataFrameNaFunctions } from "./na.js";
import { observed, type ObservedDataFrame } from "./observed.js";
import { awaitable, type PendingDataFrame } from "./pending.js";
import { checkedPlan } from "./schema-check.js";
import { DataFrameStatFunctions } from "./stat.js";
import { DESCRIBE_STATISTICS, summaryPlan } from "./summary.js";

type Subtotals<S extends AnySchema, Keys extends readonly unknown[]> = GroupedData<
  RolledUp<S, Keys>,
  AllNullable<Projected<S, Keys>>
>;

type Indexed<S extends AnySchema, K extends string> = S extends unknown
  ? Beside<S, Record<K, ScalarType<"long", false>>>
  : never;

/**
 * Rows on the cluster, with the column types `S`. Transformations are lazy and return a new frame.
 * A plain `DataFrame` is one of unknown shape: it takes any name, and every frame is one.
 */
export class DataFrame<
  /** @ts-expect-error The compiler cannot prove variance through conditional types. */
  out S extends AnySchema = AnySchema,
  Earlier = never,
> extends Combinations<S> {
  declare readonly "~leftOut"?: LeftOut<Earlier>;

  /**
   * The column with exactly this name, tied to this frame, so that it stays distinct in a join. It
   * is typed as nullable, because that join may be an outer one.
   * @example
   * sales.join(regions, sales.col("region").eq(regions.col("region")));
   */
  col(name: "*"): Column<UnknownType>;
  col<K extends ColumnName<S>>(name: K): OuterColumn<S, K>;
  col(name: string): Column {
    const planId = this.plan.id;
    return new Column(name === "*" ? { kind: "star", planId } : attribute(name, planId));
  }

  /**
   * A column that the source has but does not show, such as a file's `_metadata`.
   * @example
   * sales.withColumn("file", sales.metadataColumn("_metadata").getField("file_name"));
   */
  metadataColumn<K extends string>(name: K): Column<UnknownType, K> {
    return new Column({
      kind: "attribute",
      path: quoteName(name),
      planId: this.plan.id,
      hidden: true,
    });
  }

  /**
   * The columns whose names match a Java regular expression in backticks.
   * @example
   * sales.select(sales.colRegex("`s.*`"));
   */
  colRegex(pattern: string): Column<UnknownType> {
    return new Column({ kind: "regex", pattern, planId: this.plan.id });
  }

  /**
   * Keeps the given columns: names, columns, lists of those, or columns by their new names.
   * @example
   * sales.select("id", (c) => ({ each: c.spend.divide(c.visits) }));
   */
  select<const Items extends readonly Selection<S, PlainValue>[]>(
    this: NoPlainValue<Items[number]>,
    ...items: Items
  ): DataFrame<Projected<S, Items>, NameNotIn<S, Projected<S, Items>>>;
  select(...items: unknown[]): unknown {
    return this.derive({ kind: "project", columns: outputNodes(items) });
  }

  /**
   * Keeps columns that are written in SQL. The result is of unknown shape.
   * @example
   * sales.selectExpr("id", "spend / visits AS each");
   */
  selectExpr(...expressions: (string | readonly string[])[]): DataFrame {
    const columns = expressions.flat().map((text) => ({ kind: "sql", text }) as const);
    return this.derive({ kind: "project", columns });
  }

  /**
   * Adds a column, or replaces the one of that name.
   * @example
   * sales.withColumn("big", (c) => c.spend.gt(100));
   */
  withColumn<K extends string, C extends FrameColumn<S> | PlainValue>(
    this: NoPlainValue<{ column: C }>,
    name: K,
    column: Given<S, C>,
  ): DataFrame<Extended<S, OneColumn<K, C>>>;
  withColumn(name: string, column: unknown): unknown {
    return this.derive({ kind: "withColumns", columns: aliasNodes({ [name]: column }) });
  }

  /**
   * Adds or replaces several columns. None of them sees the others.
   * @example
   * sales.withColumns((c) => ({ big: c.spend.gt(100), year: F.year(c.day) }));
   */
  withColumns<Added extends NamedColumns<S, PlainValue>>(
    this: NoPlainValue<Added>,
    columns: Given<S, Added>,
  ): DataFrame<Extended<S, Added>>;
  withColumns(columns: unknown): unknown {
    return this.derive({ kind: "withColumns", columns: aliasNodes(evaluate(columns)) });
  }

  /**
   * Renames a column. If the new name is taken, the frame has it twice.
   * @example
   * sales.withColumnRenamed("spend", "euros");
   */
  withColumnRenamed<From extends ColumnName<S>, To extends string>(
    from: From,
    to: To,
  ): DataFrame<RenamedOne<S, From, To>> {
    return this.derive({ kind: "rename", renames: [[from, to]] });
  }

  /**
   * Renames columns, old name to new, all at once: `{ a: "b", b: "a" }` swaps two.
   * @example
   * sales.withColumnsRenamed({ id: "sale", spend: "euros" });
   */
  withColumnsRenamed<const Renames extends Readonly<Record<string, string>>, Seen = S>(
    this: HasSchema<Seen>,
    renames: Renames & Record<Exclude<keyof Renames, keyof Seen>, never>,
  ): DataFrame<Renamed<S, Renames>>;
  withColumnsRenamed(renames: Readonly<Record<string, string>>): DataFrame {
    return this.derive({ kind: "rename", renames: atOnce(Object.entries(renames)) });
  }

  /**
   * Replaces a column's metadata, which `schema` gives back.
   * @example
   * sales.withMetadata("spend", { comment: "In euros" });
   */
  withMetadata(name: ColumnName<S>, metadata: Metadata): DataFrame<S> {
    const column = {
      kind: "alias",
      child: attribute(name),
      names: [name],
      metadata: JSON.stringify(metadata),
    } as const;
    return this.derive({ kind: "withColumns", columns: [column] });
  }

  /**
   * Adds a column that numbers the rows from 0, with no gaps. Its default name is `index`.
   * @example
   * sales.orderBy("day").zipWithIndex("position");
   */
  zipWithIndex<K extends string = "index">(name?: K): DataFrame<Indexed<S, K>> {
    const index = call("distributed_sequence_id", []).alias(name ?? "index");
    return this.derive({ kind: "project", columns: [star().node, index.node] });
  }

  /**
   * A frame with each row as JSON text, in the column `value`. For collected rows, use `toJson`.
   * @example
   * await sales.toJSON().write.text("lines");
   */
  toJSON(): DataFrame<{ value: ScalarType<"string", false> }> {
    const value = call("to_json", [
      call("struct", [star()]),
      new Map(Object.entries(WHOLE_TIMES)),
    ]).alias("value");
    return this.derive({ kind: "project", columns: [value.node] });
  }

  /**
   * Renames all columns, by position.
   * @example
   * regions.toDF("name", "shops");
   */
  toDF<Name extends string>(...names: Name[]): DataFrame<Untyped<Name>> {
    return this.derive({ kind: "toDF", names });
  }

  /**
   * Leaves out the given columns.
   * @example
   * sales.drop("price", "day");
   */
  drop<const Items extends readonly (ColumnList<S> | ClashingName<S>)[]>(
    ...items: Items
  ): DataFrame<Dropped<S, Items>, NameNotIn<S, Dropped<S, Items>>> {
    const dropped = flatten(items);
    const names = dropped.filter((item) => typeof item === "string");
    const columns = dropped.filter((item) => typeof item !== "string").map(nodeOf);
    return dropped.length > 0 ? this.derive({ kind: "drop", names, columns }) : this.on(this.plan);
  }

  /**
   * Groups the rows by columns or expressions, for an aggregation.
   * @example
   * sales.groupBy("region", (c) => ({ year: F.year(c.day) })).count();
   */
  groupBy<const Keys extends readonly Selection<S>[]>(
    ...keys: Keys
  ): GroupedData<S, Projected<S, Keys>> {
    return this.group("groupBy", keys);
  }

  /**
   * Another name for `groupBy`.
   * @example
   * sales.groupby("region").count();
   */
  get groupby(): DataFrame<S>["groupBy"] {
    return this.groupBy.bind(this);
  }

  /**
   * Groups by each prefix of the keys. A key that is rolled up is null.
   * @example
   * sales.rollup("region", "day").sum("spend");
   */
  rollup<const Keys extends readonly Selection<S>[]>(...keys: Keys): Subtotals<S, Keys> {
    return this.group("rollup", keys);
  }

  /**
   * Groups by each subset of the keys. A key that is left out is null.
   * @example
   * sales.cube("region", "day").sum("spend");
   */
  cube<const Keys extends readonly Selection<S>[]>(...keys: Keys): Subtotals<S, Keys> {
    return this.group("cube", keys);
  }

  /**
   * Groups by each of the listed subsets of the keys. A key that is left out is null.
   * @example
   * sales.groupingSets([["region"], ["day"], []], "region", "day").sum("spend");
   */
  groupingSets<const Keys extends readonly Selection<S>[]>(
    sets: Given<S, readonly (readonly ColumnOrName<S>[])[]>,
    ...keys: Keys
  ): Subtotals<S, Keys> {
    const chosen = listOf(evaluate(sets)).map((set) => selectionNodes([set]));
    return new GroupedData(this, { by: "groupingSets", keys: outputNodes(keys), sets: chosen });
  }

  /**
   * The same rows, whose actions also work out some aggregates, with no second pass.
   * @example
   * const watched = sales.observe((c) => ({ total: F.sum(c.spend) }));
   * await watched.write.parquet("sales");
   * const { total } = await watched.metrics();
   */
  observe<const Items extends readonly Selection<S>[]>(
    ...aggregates: Items
  ): ObservedDataFrame<S, Projected<S, Items>>;
  observe(...aggregates: unknown[]): unknown {
    return observed(this, outputNodes(aggregates));
  }

  /**
   * Aggregates all rows into one.
   * @example
   * sales.agg((c) => ({ total: F.sum(c.spend) }));
   * sales.agg({ spend: "mean" });
   */
  agg<const Items extends readonly Aggregation<S, Seen>[], Seen extends AnySchema = S>(
    this: HasSchema<Seen>,
    ...aggregates: Items
  ): DataFrame<Totals<S, Items>>;
  agg(...aggregates: unknown[]): DataFrame {
    return this.group("groupBy", []).aggregate(aggregates);
  }

  /**
   * Stacks the `values` columns, or with `null` all but the ids, into a name and a value column.
   * @example
   * sales.unpivot("id", ["visits", "spend"], "measure", "amount");
   */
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
  ): DataFrame<Unpivoted<S, Ids, Values, Variable, Value>> {
    const stacked = values === null ? undefined : outputNodes([values]);
    const kept = outputNodes([ids]);
    return this.derive({ kind: "unpivot", ids: kept, values: stacked, variable, value });
  }

  /**
   * Another name for `unpivot`.
   * @example
   * sales.melt("id", ["visits", "spend"], "measure", "amount");
   */
  get melt(): DataFrame<S>["unpivot"] {
    return this.unpivot.bind(this);
  }

  /**
   * Swaps rows and columns. The values of `index`, by default the first column, become names.
   * @example
   * await regions.transpose("region").show();
   */
  transpose(index?: ColumnOrName<S>): DataFrame {
    return this.derive({ kind: "transpose", index: index ? selectionNodes([index]) : [] });
  }

  /**
   * Applies a function to the frame, so that steps of your own fit into a chain.
   * @example
   * sales.transform((frame, count: number) => frame.orderBy("day").limit(count), 10);
   */
  transform<Result, Args extends unknown[]>(
    step: (frame: DataFrame<S>, ...args: Args) => Result,
    ...args: Args
  ): Result {
    return step(this, ...args);
  }

  /**
   * Count, mean, standard deviation, minimum and maximum, by default of every column.
   * @example
   * await sales.describe("visits", "spend").show();
   */
  describe<K extends ColumnName<S>, const Names extends readonly ListOf<K>[] = K[]>(
    ...columns: Names
  ): DataFrame<Described<S, Names>> {
    const names = flatten(columns) as string[];
    const chosen = names.length > 0 ? this.untyped().select(names) : this.untyped();
    return this.on(summaryPlan(chosen, DESCRIBE_STATISTICS));
  }

  /**
   * Chosen statistics, such as "mean" and "90%". The default is `describe` with the quartiles.
   * @example
   * await sales.summary("mean", "90%").show();
   */
  summary(...statistics: string[]): DataFrame<Summarized<never>> {
    return this.on(summaryPlan(this, statistics));
  }

  /**
   * Drops, fills and replaces missing values.
   * @example
   * sales.na.fill({ spend: 0 });
   */
  get na(): DataFrameNaFunctions<S> {
    return new DataFrameNaFunctions(this);
  }

  /**
   * Another name for `na.drop`.
   * @example
   * sales.dropna({ subset: ["spend"] });
   */
  get dropna(): DataFrameNaFunctions<S>["drop"] {
    return this.na.drop.bind(this.na);
  }

  /**
   * Another name for `na.fill`.
   * @example
   * sales.fillna({ spend: 0 });
   */
  get fillna(): DataFrameNaFunctions<S>["fill"] {
    return this.na.fill.bind(this.na) as DataFrameNaFunctions<S>["fill"];
  }

  /**
   * Another name for `na.replace`.
   * @example
   * sales.replace("n/a", "unknown");
   */
  get replace(): DataFrameNaFunctions<S>["replace"] {
    return this.na.replace.bind(this.na);
  }

  /**
   * Statistics of the columns.
   * @example
   * const r = await sales.stat.corr("visits", "spend");
   */
  get stat(): DataFrameStatFunctions<S> {
    return new DataFrameStatFunctions(this);
  }

  /**
   * Another name for `stat.approxQuantile`.
   * @example
   * const [median] = await sales.approxQuantile("spend", [0.5], 0.01);
   */
  get approxQuantile(): DataFrameStatFunctions<S>["approxQuantile"] {
    return this.stat.approxQuantile.bind(this.stat);
  }

  /**
   * Another name for `stat.corr`.
   * @example
   * const r = await sales.corr("visits", "spend");
   */
  get corr(): DataFrameStatFunctions<S>["corr"] {
    return this.stat.corr.bind(this.stat);
  }

  /**
   * Another name for `stat.cov`.
   * @example
   * const covariance = await sales.cov("visits", "spend");
   */
  get cov(): DataFrameStatFunctions<S>["cov"] {
    return this.stat.cov.bind(this.stat);
  }

  /**
   * Another name for `stat.crosstab`.
   * @example
   * await sales.crosstab("region", "visits").show();
   */
  get crosstab(): DataFrameStatFunctions<S>["crosstab"] {
    return this.stat.crosstab.bind(this.stat);
  }

  /**
   * Another name for `stat.freqItems`.
   * @example
   * await sales.freqItems(["region"]).show();
   */
  get freqItems(): DataFrameStatFunctions<S>["freqItems"] {
    return this.stat.freqItems.bind(this.stat);
  }

  /**
   * Another name for `stat.sampleBy`.
   * @example
   * sales.sampleBy("region", { north: 0.1 });
   */
  get sampleBy(): DataFrameStatFunctions<S>["sampleBy"] {
    return this.stat.sampleBy.bind(this.stat);
  }

  /**
   * Writes the rows to files or a table.
   * @example
   * await sales.write.mode("overwrite").parquet("sales");
   */
  get write(): DataFrameWriter<S> {
    return new DataFrameWriter(this);
  }

  /**
   * Starts a query that writes a stream's rows as they arrive.
   * @example
   * await events.writeStream.option("checkpointLocation", "state").start("sales");
   */
  get writeStream(): DataStreamWriter<S> {
    return new DataStreamWriter(this);
  }

  /**
   * Writes to a table of a catalog such as Iceberg or Delta.
   * @example
   * await sales.writeTo("shop.sales").append();
   */
  writeTo(table: string): DataFrameWriterV2<S> {
    return new DataFrameWriterV2(this, { table, options: {}, properties: {} });
  }

  /**
   * Updates, inserts and deletes rows of a table, by how they match this frame's. The table's
   * format must support it, as Iceberg and Delta do.
   * @example
   * await sales
   *   .mergeInto("shop.sales", (source, target) => source.id.eq(target.id))
   *   .whenMatched().updateAll()
   *   .whenNotMatched().insertAll()
   *   .merge();
   */
  mergeInto<Target extends AnySchema = AnySchema>(
    table: string,
    condition: MergeCondition<S, Target>,
  ): MergeIntoWriter<S, Target> {
    return MergeIntoWriter.start(this, table, condition);
  }

  /**
   * Keeps the columns of `schema`, and checks their types against the server's. The check runs when
   * the result is awaited, or else before its first action.
   * @example
   * const typed = await spark.table("sales").as({ id: T.long, spend: T.double });
   */
  as<R extends SchemaLike<R>>(schema: SchemaInput<R>): PendingDataFrame<R> {
    const expected = toStruct(schema);
    const plan = deferredPlan(async (options) =>
      checkedPlan(this.plan, await this.schema(options), expected),
    );
    return awaitable(this.on<R>(plan));
  }

  /**
   * Converts to a schema: columns are matched by name, reordered and cast where that is safe.
   * @example
   * sales.to({ visits: T.long, id: T.long });
   */
  to<R extends SchemaLike<R>>(schema: SchemaInput<R>): DataFrame<R> {
    return this.derive({ kind: "toSchema", schema: toStruct(schema) });
  }

  /**
   * Runs a function in Node on the executors, once for each partition. It reads the rows as they
   * come, and yields any number of rows of `schema`.
   * @example
   * sales.mapPartitions({ word: T.string }, async function* (rows) {
   *   for await (const { region } of rows) for (const word of region?.split(" ") ?? []) yield { word };
   * });
   */
  mapPartitions<R extends SchemaLike<R>, Values = undefined, Seen extends AnySchema = S>(
    this: HasSchema<Seen>,
    schema: SchemaInput<R>,
    fn: NoInfer<(rows: AsyncIterable<Row<Seen>>, values: Values) => Produced<InputRow<R>>>,
    options?: FunctionOptions<Values>,
  ): DataFrame<R>;
  mapPartitions(schema: unknown, fn: unknown, options?: FunctionOptions<unknown>): unknown {
    return this.on(partitionsPlan(this, rowFunction("rows", schema, fn, options)));
  }

  /**
   * Like `mapPartitions`, on Arrow batches, with no object for each row.
   * @example
   * sales.select("spend").na.drop().mapInArrow({ root: T.double }, async function* (batches) {
   *   for await (const batch of batches) yield { root: batch.getChild("spend")?.toArray().map(Math.sqrt) };
   * });
   */
  mapInArrow<R extends SchemaLike<R>, Values = undefined>(
    schema: SchemaInput<R>,
    fn: NoInfer<(batches: AsyncIterable<RecordBatch>, values: Values) => Produced<OutputBatch<R>>>,
    options?: FunctionOptions<Values>,
  ): DataFrame<R> {
    return this.on(partitionsPlan(this, rowFunction("batches", schema, fn, options)));
  }

  /**
   * The same frame, taking any column name, for names that are known only at run time.
   * @example
   * sales.untyped().select(process.argv.slice(2));
   */
  untyped(): DataFrame {
    return this.on(this.plan);
  }

  /**
   * The same frame under a schema that nothing checks. `as` is the checked form.
   * @example
   * spark.table("sales").assume<{ id: typeof T.long }>();
   */
  assume<R extends SchemaLike<R>>(): DataFrame<R> {
    return this.on(this.plan);
  }

  /** @internal */
  on<R extends AnySchema>(plan: Plan): DataFrame<R> {
    return new DataFrame(this.sparkSession, plan);
  }

  private group<Seen extends AnySchema, Keys extends AnySchema>(
    by: GroupKind,
    keys: readonly unknown[],
  ): GroupedData<Seen, Keys> {
    return new GroupedData(this, { by, keys: outputNodes(keys) });
  }
}

/** A frame that is built, once, just before the first action that needs it. */
export function deferredFrame<S extends AnySchema>(
  session: SparkSession,
  build: (options: ActionOptions) => Promise<DataFrame<S>>,
): DataFrame<S> {
  return new DataFrame(
    session,
    deferredPlan(async (options) => (await build(options)).plan),
  );
}

/** Spark applies renames in turn, so one could undo another if they did not go by stand-in names. */
function atOnce(renames: readonly [string, string][]): [from: string, to: string][] {
  const standIn = (index: number): string => `_stand_in_${index}`;
  return [
    ...renames.map(([from], index): [string, string] => [from, standIn(index)]),
    ...renames.map(([, to], index): [string, string] => [standIn(index), to]),
  ];
}
