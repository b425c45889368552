import { InputError } from "../../common/input-error.js";
import { columnNode } from "../column/builders.js";
import { call, Column } from "../column/index.js";
import { isPlainObject, scalarLiteral } from "../column/literal.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Grouping } from "../plan/operation.js";
import { isNumeric, type ScalarType, type AnySchema } from "../types/index.js";
import type { InputRow, Row, SchemaInput, SchemaLike } from "../types/index.js";
import type { AggregatesOf, Aggregation, AppliedTo } from "../typing/aggregation.js";
import type { DoubtfulName } from "../typing/certainty.js";
import type { Aggregated, NoPivot, PivotOf, PivotValue } from "../typing/reshape.js";
import type { HasSchema, NumericName, SchemaHolder } from "../typing/schema.js";
import type { ColumnOrName, Given } from "../typing/selection.js";
import type { FunctionOptions } from "../udf/node-function.js";
import { groupsPlan, rowFunction, type Produced } from "../udf/partitions.js";
import { flatten, outputNodes, selectionNodes } from "./arguments.js";
import type { DataFrame } from "./dataframe.js";
import { withPivotNames } from "./pivot-names.js";

/** The frame that the arguments of `agg` give. */
type AggregateFrame<
  S extends AnySchema,
  Keys extends AnySchema,
  Pivot,
  Doubtful,
  Items extends readonly unknown[],
> = DataFrame<
  S extends unknown ? Aggregated<Keys, AggregatesOf<S, Items>, Pivot, Doubtful> : never
>;

/** The frame that a shorthand such as `sum("a", "b")` gives. */
type ShorthandFrame<
  S extends AnySchema,
  Keys extends AnySchema,
  Pivot,
  Doubtful,
  Fn extends string,
  Names extends readonly string[],
> = DataFrame<
  S extends unknown ? Aggregated<Keys, AppliedTo<S, Fn, Names>, Pivot, Doubtful> : never
>;

/** Rows of schema `S`, grouped by the columns `Keys`. `Doubtful` are pivot values that may be absent. */
export class GroupedData<
  S extends AnySchema = AnySchema,
  Keys extends AnySchema = AnySchema,
  Pivot = NoPivot,
  Doubtful = never,
> {
  declare readonly "~schema": SchemaHolder<S>;

  /** @internal Use `groupBy`, `rollup` or `cube`. */
  constructor(
    private readonly frame: DataFrame,
    private readonly grouping: Grouping,
  ) {}

  /**
   * A row for each group, with the keys and then the aggregates.
   * @example
   * sales.groupBy("region").agg((c) => ({ total: F.sum(c.spend), orders: F.count() }));
   */
  agg<const Items extends readonly Aggregation<S, Seen>[], Seen extends AnySchema = S>(
    this: HasSchema<Seen>,
    ...aggregates: Items
  ): AggregateFrame<S, Keys, Pivot, Doubtful, Items>;
  agg(...aggregates: unknown[]): DataFrame {
    return this.aggregate(aggregates);
  }

  /**
   * The number of rows in each group, in the column `count`.
   * @example
   * sales.groupBy("region").count();
   */
  count(): DataFrame<Aggregated<Keys, { count: ScalarType<"long", false> }, Pivot, Doubtful>> {
    return this.aggregate([call("count", [1]).alias("count")]);
  }

  /**
   * Sums the named columns, by default all numeric ones, into columns named like `sum(a)`.
   * @example
   * sales.groupBy("region").sum("spend");
   */
  sum<K extends NumericName<S>, Names extends K[] = K[]>(
    ...names: Names
  ): ShorthandFrame<S, Keys, Pivot, Doubtful, "sum", Names> {
    return this.applyToNumbers("sum", names);
  }

  /**
   * Averages the named columns, by default all numeric ones, into columns named like `avg(a)`.
   * @example
   * sales.groupBy("region").avg("spend");
   */
  avg<K extends NumericName<S>, Names extends K[] = K[]>(
    ...names: Names
  ): ShorthandFrame<S, Keys, Pivot, Doubtful, "avg", Names> {
    return this.applyToNumbers("avg", names);
  }

  /**
   * Another name for `avg`, whose column names it keeps.
   * @example
   * sales.groupBy("region").mean("spend").orderBy("avg(spend)");
   */
  mean<K extends NumericName<S>, Names extends K[] = K[]>(
    ...names: Names
  ): ShorthandFrame<S, Keys, Pivot, Doubtful, "avg", Names> {
    return this.applyToNumbers("avg", names);
  }

  /**
   * The least of each named column, by default all numeric ones, in columns named like `min(a)`.
   * @example
   * sales.groupBy("region").min("spend");
   */
  min<K extends NumericName<S>, Names extends K[] = K[]>(
    ...names: Names
  ): ShorthandFrame<S, Keys, Pivot, Doubtful, "min", Names> {
    return this.applyToNumbers("min", names);
  }

  /**
   * The most of each named column, by default all numeric ones, in columns named like `max(a)`.
   * @example
   * sales.groupBy("region").max("spend");
   */
  max<K extends NumericName<S>, Names extends K[] = K[]>(
    ...names: Names
  ): ShorthandFrame<S, Keys, Pivot, Doubtful, "max", Names> {
    return this.applyToNumbers("max", names);
  }

  /**
   * Gives each value of a column its own column. Listing them saves a query and types them.
   * @example
   * sales.groupBy("day").pivot("region", ["north", "south"]).sum("spend");
   */
  pivot<V extends PivotValue, const Values extends readonly V[] = readonly V[]>(
    column: Given<S, ColumnOrName<S>>,
    values?: Values,
  ): GroupedData<S, Keys, PivotOf<Values>, DoubtfulName<Values>>;
  pivot(column: unknown, values: readonly PivotValue[] = []): unknown {
    if (this.grouping.by !== "groupBy" || this.grouping.pivot) {
      throw new InputError("pivot must directly follow groupBy");
    }
    const pivot = { column: selectionNodes([column])[0], values: values.map(scalarLiteral) };
    return new GroupedData(this.frame, { ...this.grouping, pivot });
  }

  /**
   * Runs a function in Node on the executors, once for each group. It gets the keys and the rows, in
   * no set order, and yields any number of rows of `schema`.
   * @example
   * sales.groupBy("region").mapGroups({ region: T.string, days: T.int }, async function* (key, rows) {
   *   const days = new Set();
   *   for await (const { day } of rows) days.add(day);
   *   yield { ...key, days: days.size };
   * });
   */
  mapGroups<R extends SchemaLike<R>, Values = undefined, Seen extends AnySchema = S>(
    this: HasSchema<Seen>,
    schema: SchemaInput<R>,
    fn: NoInfer<
      (key: Row<Keys>, rows: AsyncIterable<Row<Seen>>, values: Values) => Produced<InputRow<R>>
    >,
    options?: FunctionOptions<Values>,
  ): DataFrame<R>;
  mapGroups(schema: unknown, fn: unknown, options?: FunctionOptions<unknown>): unknown {
    const code = rowFunction("groups", schema, fn, options);
    return this.frame.on(groupsPlan(this.frame, this.grouping, code));
  }

  /** @internal The frame for the arguments of `agg`. The caller vouches for `R`. */
  aggregate<R extends AnySchema>(args: readonly unknown[]): DataFrame<R> {
    const { frame, grouping } = this;
    const aggregates = outputNodes(flatten(args).flatMap(expandShorthands));
    const result = frame.derive({ kind: "aggregate", grouping, aggregates });
    return frame.on(withPivotNames(result, grouping.pivot?.values ?? [], aggregates.length));
  }

  private applyToNumbers<R extends AnySchema>(name: string, columns: string[]): DataFrame<R> {
    const applyTo = (chosen: string[]): DataFrame<R> =>
      this.aggregate(chosen.map((column) => applyByName(name, column)));
    if (columns.length > 0) return applyTo(columns);
    const plan = deferredPlan(async (options) => {
      const { fields } = await this.frame.schema(options);
      return applyTo(fields.filter(({ type }) => isNumeric(type)).map((field) => field.name)).plan;
    });
    return this.frame.on(plan);
  }
}

function expandShorthands(item: unknown): unknown[] {
  if (!isPlainObject(item)) return [item];
  return Object.entries(item).map(([key, value]) =>
    typeof value === "string" ? applyByName(value, key) : { [key]: value },
  );
}

function applyByName(name: string, column: string): Column {
  return call(name, [new Column(columnNode(column))]).alias(`${name}(${column})`);
}
