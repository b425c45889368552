import type { ActionOptions } from "../../connect/index.js";
import { DataFrameWriterV2 } from "../io/table-writer.js";
import { DataFrameWriter } from "../io/writer.js";
import { attribute } from "../column/builders.js";
import { Column } from "../column/index.js";
import { deferredPlan } from "../plan/deferred.js";
import type { GroupKind, Operation } from "../plan/operation.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { SparkSession } from "../session/spark-session.js";
import {
  toStruct,
  type AnySchema,
  type SchemaInput,
  type SchemaLike,
  type UnknownType,
} from "../types/index.js";
import type { Aggregation, RolledUp, Totals } from "../typing/aggregation.js";
import type { ClashingName, Dropped, Joined, JoinOn, JoinType } from "../typing/join.js";
import type { NoPlainValue, PlainValue } from "../typing/plain-values.js";
import type { Described, Summarized, Unpivoted } from "../typing/reshape.js";
import type {
  AllNullable,
  ColumnName,
  HasSchema,
  NameNotIn,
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
import type { Merged, SameColumns, Stacked } from "../typing/set.js";
import { aliasNodes, evaluate, flatten, nodeOf, outputNodes, selectionNodes } from "./arguments.js";
import { GroupedData } from "./grouped-data.js";
import { joinPlan } from "./join.js";
import { DataFrameNaFunctions } from "./na.js";
import { awaitable, type PendingDataFrame } from "./pending.js";
import { RowOperations } from "./row-operations.js";
import { checkedPlan } from "./schema-check.js";
import { DataFrameStatFunctions } from "./stat.js";
import { DESCRIBE_STATISTICS, summaryPlan } from "./summary.js";

/** Stacks or compares the rows of two frames. */
export type SetOperation<S extends AnySchema> = <R extends AnySchema>(
  other: SameColumns<S, R, DataFrame<R>>,
) => DataFrame<Stacked<S, R>>;

type Subtotals<S extends AnySchema, Keys extends readonly unknown[]> = GroupedData<
  RolledUp<S, Keys>,
  AllNullable<Projected<S, Keys>>
>;

/**
 * Rows on the cluster, with the column types `S`. Transformations are lazy and return a new frame.
 * A plain `DataFrame` is one of unknown shape: it takes any name, and every frame is one.
 */
export class DataFrame<
  /** @ts-expect-error The compiler cannot prove variance through conditional types. */
  out S extends AnySchema = AnySchema,
  Earlier = never,
> extends RowOperations<S> {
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

  /** Groups by each prefix of the keys. A key that is rolled up is null. */
  rollup<const Keys extends readonly Selection<S>[]>(...keys: Keys): Subtotals<S, Keys> {
    return this.group("rollup", keys);
  }

  /** Groups by each subset of the keys. A key that is left out is null. */
  cube<const Keys extends readonly Selection<S>[]>(...keys: Keys): Subtotals<S, Keys> {
    return this.group("cube", keys);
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

  /** Swaps rows and columns. The values of `index`, by default the first column, become names. */
  transpose(index?: ColumnOrName<S>): DataFrame {
    return this.derive({ kind: "transpose", index: index ? selectionNodes([index]) : [] });
  }

  /**
   * Joins on names, which the result then has once, or on a condition:
   * `join(other, (left, right) => left.id.eq(right.owner), "left")`.
   */
  join<R extends AnySchema, const On extends JoinOn<S, R>, How extends JoinType = "inner">(
    other: DataFrame<R>,
    on: On,
    how?: How,
  ): DataFrame<Joined<S, R, On, How>> {
    return this.build(joinPlan(this.plan, this.planOf(other), on, how ?? "inner"));
  }

  crossJoin<R extends AnySchema>(other: DataFrame<R>): DataFrame<Joined<S, R, never, "cross">> {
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
  unionByName<R extends AnySchema>(
    other: DataFrame<R>,
    options: { allowMissingColumns: boolean },
  ): DataFrame<Merged<S, R>>;
  unionByName<R extends AnySchema>(
    other: SameColumns<S, R, DataFrame<R>>,
  ): DataFrame<Stacked<S, R>>;
  unionByName(other: unknown, options?: { allowMissingColumns: boolean }): DataFrame {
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

  private setOperation(operation: Operation): SetOperation<S> {
    return <R extends AnySchema>(other: unknown): DataFrame<R> =>
      this.on(createPlan(operation, this.plan, this.planOf(other)));
  }

  private planOf(other: unknown): Plan {
    return this.sparkSession.planOf(other);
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
