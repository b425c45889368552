import type { ActionOptions } from "../../connect/index.js";
import { MergeIntoWriter, type MergeCondition } from "../io/merge-writer.js";
import { DataFrameWriterV2 } from "../io/table-writer.js";
import { DataFrameWriter } from "../io/writer.js";
import { listOf } from "../checks.js";
import { attribute } from "../column/builders.js";
import { call, Column, star } from "../column/index.js";
import { deferredPlan } from "../plan/deferred.js";
import type { GroupKind } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import type { SparkSession } from "../session/spark-session.js";
import {
  quoteName,
  toStruct,
  type AnySchema,
  type Metadata,
  type ScalarType,
  type SchemaInput,
  type SchemaLike,
  type UnknownType,
} from "../types/index.js";
import type { Aggregation, RolledUp, Totals } from "../typing/aggregation.js";
import type { ClashingName, Dropped } from "../typing/join.js";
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
   */
  col(name: "*"): Column<UnknownType>;
  col<K extends ColumnName<S>>(name: K): OuterColumn<S, K>;
  col(name: string): Column {
    const planId = this.plan.id;
    return new Column(name === "*" ? { kind: "star", planId } : attribute(name, planId));
  }

  metadataColumn<K extends string>(name: K): Column<UnknownType, K> {
    return new Column({
      kind: "attribute",
      path: quoteName(name),
      planId: this.plan.id,
      hidden: true,
    });
  }

  /** The columns whose names match a Java regular expression in backticks. */
  colRegex(pattern: string): Column<UnknownType> {
    return new Column({ kind: "regex", pattern, planId: this.plan.id });
  }

  /**
   * Keeps the given columns: `select("a", "b")`, `select((c) => [c.a, c.b.alias("z")])` or
   * `select((c) => ({ total: c.a.plus(c.b) }))`.
   */
  select<const Items extends readonly Selection<S, PlainValue>[]>(
    this: NoPlainValue<Items[number]>,
    ...items: Items
  ): DataFrame<Projected<S, Items>, NameNotIn<S, Projected<S, Items>>>;
  select(...items: unknown[]): unknown {
    return this.derive({ kind: "project", columns: outputNodes(items) });
  }

  selectExpr(...expressions: (string | readonly string[])[]): DataFrame {
    const columns = expressions.flat().map((text) => ({ kind: "sql", text }) as const);
    return this.derive({ kind: "project", columns });
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<K extends string, C extends FrameColumn<S> | PlainValue>(
    this: NoPlainValue<{ column: C }>,
    name: K,
    column: Given<S, C>,
  ): DataFrame<Extended<S, OneColumn<K, C>>>;
  withColumn(name: string, column: unknown): unknown {
    return this.derive({ kind: "withColumns", columns: aliasNodes({ [name]: column }) });
  }

  withColumns<Added extends NamedColumns<S, PlainValue>>(
    this: NoPlainValue<Added>,
    columns: Given<S, Added>,
  ): DataFrame<Extended<S, Added>>;
  withColumns(columns: unknown): unknown {
    return this.derive({ kind: "withColumns", columns: aliasNodes(evaluate(columns)) });
  }

  withColumnRenamed<From extends ColumnName<S>, To extends string>(
    from: From,
    to: To,
  ): DataFrame<RenamedOne<S, From, To>> {
    return this.derive({ kind: "rename", renames: [[from, to]] });
  }

  /** Renames columns, old name to new, all at once: `{ a: "b", b: "a" }` swaps two. */
  withColumnsRenamed<const Renames extends Readonly<Record<string, string>>, Seen = S>(
    this: HasSchema<Seen>,
    renames: Renames & Record<Exclude<keyof Renames, keyof Seen>, never>,
  ): DataFrame<Renamed<S, Renames>>;
  withColumnsRenamed(renames: Readonly<Record<string, string>>): DataFrame {
    return this.derive({ kind: "rename", renames: atOnce(Object.entries(renames)) });
  }

  withMetadata(name: ColumnName<S>, metadata: Metadata): DataFrame<S> {
    const column = {
      kind: "alias",
      child: attribute(name),
      names: [name],
      metadata: JSON.stringify(metadata),
    } as const;
    return this.derive({ kind: "withColumns", columns: [column] });
  }

  zipWithIndex<K extends string = "index">(name?: K): DataFrame<Indexed<S, K>> {
    const index = call("distributed_sequence_id", []).alias(name ?? "index");
    return this.derive({ kind: "project", columns: [star().node, index.node] });
  }

  toJSON(): DataFrame<{ value: ScalarType<"string", false> }> {
    const value = call("to_json", [call("struct", [star()])]).alias("value");
    return this.derive({ kind: "project", columns: [value.node] });
  }

  /** Renames all columns, by position. */
  toDF<Name extends string>(...names: Name[]): DataFrame<Untyped<Name>> {
    return this.derive({ kind: "toDF", names });
  }

  drop<const Items extends readonly (ColumnList<S> | ClashingName<S>)[]>(
    ...items: Items
  ): DataFrame<Dropped<S, Items>, NameNotIn<S, Dropped<S, Items>>> {
    const dropped = flatten(items);
    const names = dropped.filter((item) => typeof item === "string");
    const columns = dropped.filter((item) => typeof item !== "string").map(nodeOf);
    return dropped.length > 0 ? this.derive({ kind: "drop", names, columns }) : this.on(this.plan);
  }

  groupBy<const Keys extends readonly Selection<S>[]>(
    ...keys: Keys
  ): GroupedData<S, Projected<S, Keys>> {
    return this.group("groupBy", keys);
  }

  get groupby(): DataFrame<S>["groupBy"] {
    return this.groupBy.bind(this);
  }

  /** Groups by each prefix of the keys. A key that is rolled up is null. */
  rollup<const Keys extends readonly Selection<S>[]>(...keys: Keys): Subtotals<S, Keys> {
    return this.group("rollup", keys);
  }

  /** Groups by each subset of the keys. A key that is left out is null. */
  cube<const Keys extends readonly Selection<S>[]>(...keys: Keys): Subtotals<S, Keys> {
    return this.group("cube", keys);
  }

  groupingSets<const Keys extends readonly Selection<S>[]>(
    sets: Given<S, readonly (readonly ColumnOrName<S>[])[]>,
    ...keys: Keys
  ): Subtotals<S, Keys> {
    const chosen = listOf(evaluate(sets)).map((set) => selectionNodes([set]));
    return new GroupedData(this, { by: "groupingSets", keys: outputNodes(keys), sets: chosen });
  }

  observe<const Items extends readonly Selection<S>[]>(
    ...aggregates: Items
  ): ObservedDataFrame<S, Projected<S, Items>>;
  observe(...aggregates: unknown[]): unknown {
    return observed(this, outputNodes(aggregates));
  }

  /** Aggregates all rows into one. */
  agg<const Items extends readonly Aggregation<S, Seen>[], Seen extends AnySchema = S>(
    this: HasSchema<Seen>,
    ...aggregates: Items
  ): DataFrame<Totals<S, Items>>;
  agg(...aggregates: unknown[]): DataFrame {
    return this.group("groupBy", []).aggregate(aggregates);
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
  ): DataFrame<Unpivoted<S, Ids, Values, Variable, Value>> {
    const stacked = values === null ? undefined : outputNodes([values]);
    const kept = outputNodes([ids]);
    return this.derive({ kind: "unpivot", ids: kept, values: stacked, variable, value });
  }

  get melt(): DataFrame<S>["unpivot"] {
    return this.unpivot.bind(this);
  }

  /** Swaps rows and columns. The values of `index`, by default the first column, become names. */
  transpose(index?: ColumnOrName<S>): DataFrame {
    return this.derive({ kind: "transpose", index: index ? selectionNodes([index]) : [] });
  }

  /** Applies a function to the frame, so that steps of your own fit into a chain. */
  transform<Result, Args extends unknown[]>(
    step: (frame: DataFrame<S>, ...args: Args) => Result,
    ...args: Args
  ): Result {
    return step(this, ...args);
  }

  /** Count, mean, standard deviation, minimum and maximum, by default of every column. */
  describe<K extends ColumnName<S>, const Names extends readonly ListOf<K>[] = K[]>(
    ...columns: Names
  ): DataFrame<Described<S, Names>> {
    const names = flatten(columns) as string[];
    const chosen = names.length > 0 ? this.untyped().select(names) : this.untyped();
    return this.on(summaryPlan(chosen, DESCRIBE_STATISTICS));
  }

  /** Chosen statistics, such as "mean" and "90%". The default is `describe` with the quartiles. */
  summary(...statistics: string[]): DataFrame<Summarized<never>> {
    return this.on(summaryPlan(this, statistics));
  }

  get na(): DataFrameNaFunctions<S> {
    return new DataFrameNaFunctions(this);
  }

  get dropna(): DataFrameNaFunctions<S>["drop"] {
    return this.na.drop.bind(this.na);
  }

  get fillna(): DataFrameNaFunctions<S>["fill"] {
    return this.na.fill.bind(this.na) as DataFrameNaFunctions<S>["fill"];
  }

  get replace(): DataFrameNaFunctions<S>["replace"] {
    return this.na.replace.bind(this.na);
  }

  get stat(): DataFrameStatFunctions<S> {
    return new DataFrameStatFunctions(this);
  }

  get approxQuantile(): DataFrameStatFunctions<S>["approxQuantile"] {
    return this.stat.approxQuantile.bind(this.stat);
  }

  get corr(): DataFrameStatFunctions<S>["corr"] {
    return this.stat.corr.bind(this.stat);
  }

  get cov(): DataFrameStatFunctions<S>["cov"] {
    return this.stat.cov.bind(this.stat);
  }

  get crosstab(): DataFrameStatFunctions<S>["crosstab"] {
    return this.stat.crosstab.bind(this.stat);
  }

  get freqItems(): DataFrameStatFunctions<S>["freqItems"] {
    return this.stat.freqItems.bind(this.stat);
  }

  get sampleBy(): DataFrameStatFunctions<S>["sampleBy"] {
    return this.stat.sampleBy.bind(this.stat);
  }

  get write(): DataFrameWriter<S> {
    return new DataFrameWriter(this);
  }

  /** Writes to a table of a catalog such as Iceberg or Delta. */
  writeTo(table: string): DataFrameWriterV2<S> {
    return new DataFrameWriterV2(this, { table, options: {}, properties: {} });
  }

  mergeInto<Target extends AnySchema = AnySchema>(
    table: string,
    condition: MergeCondition<S, Target>,
  ): MergeIntoWriter<S, Target> {
    return MergeIntoWriter.start(this, table, condition);
  }

  /**
   * Keeps the columns of `schema`, and checks their types against the server's. The check runs when
   * the result is awaited, or else before its first action.
   */
  as<R extends SchemaLike<R>>(schema: SchemaInput<R>): PendingDataFrame<R> {
    const expected = toStruct(schema);
    const plan = deferredPlan(async (options) =>
      checkedPlan(this.plan, await this.schema(options), expected),
    );
    return awaitable(this.on<R>(plan));
  }

  /** Converts to a schema: columns are matched by name, reordered and cast where that is safe. */
  to<R extends SchemaLike<R>>(schema: SchemaInput<R>): DataFrame<R> {
    return this.derive({ kind: "toSchema", schema: toStruct(schema) });
  }

  /** The same frame, taking any column name, for names that are known only at run time. */
  untyped(): DataFrame {
    return this.on(this.plan);
  }

  /** The same frame under a schema that nothing checks. `as` is the checked form. */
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
