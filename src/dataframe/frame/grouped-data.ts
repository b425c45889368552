import { InputError } from "../../common/input-error.js";
import { columnNode } from "../column/builders.js";
import { call, Column } from "../column/index.js";
import { isPlainObject, scalarLiteral } from "../column/literal.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Grouping } from "../plan/operation.js";
import { isNumeric, type ScalarType, type Schema } from "../types/index.js";
import type { AggregatesOf, Aggregation, Applied } from "../typing/aggregation.js";
import type { Aggregated, NoPivot, PivotValue } from "../typing/reshape.js";
import type { NumericName } from "../typing/schema.js";
import type { ColumnOrName, FromEntries, Given } from "../typing/selection.js";
import { flatten, outputNodes, selectionNodes } from "./arguments.js";
import type { DataFrame } from "./dataframe.js";
import { withPivotNames } from "./pivot-names.js";

/** The frame that a shorthand such as `sum("a", "b")` gives. */
type ShorthandFrame<S extends Schema, Keys extends Schema, Pivot, Fn, Name> = DataFrame<
  Aggregated<Keys, FromEntries<Applied<S, Fn, Name>>, Pivot>
>;

/** Rows of schema `S`, grouped by the columns `Keys`. */
export class GroupedData<S extends Schema = Schema, Keys extends Schema = Schema, Pivot = NoPivot> {
  /** @internal Use `groupBy`, `rollup` or `cube`. */
  constructor(
    private readonly frame: DataFrame,
    private readonly grouping: Grouping,
  ) {}

  /** A row for each group, with the keys and then the aggregates. */
  agg<const Items extends readonly Aggregation<S>[]>(
    ...aggregates: Items
  ): DataFrame<Aggregated<Keys, AggregatesOf<S, Items[number]>, Pivot>> {
    return this.aggregate(aggregates);
  }

  count(): DataFrame<Aggregated<Keys, { count: ScalarType<"long", false> }, Pivot>> {
    return this.aggregate([call("count", [1]).alias("count")]);
  }

  /** Sums the named columns, by default all numeric ones, into columns named like `sum(a)`. */
  sum<K extends NumericName<S>>(...names: K[]): ShorthandFrame<S, Keys, Pivot, "sum", K> {
    return this.applyToNumbers("sum", names);
  }

  avg<K extends NumericName<S>>(...names: K[]): ShorthandFrame<S, Keys, Pivot, "avg", K> {
    return this.applyToNumbers("avg", names);
  }

  mean<K extends NumericName<S>>(...names: K[]): ShorthandFrame<S, Keys, Pivot, "avg", K> {
    return this.avg(...names);
  }

  min<K extends NumericName<S>>(...names: K[]): ShorthandFrame<S, Keys, Pivot, "min", K> {
    return this.applyToNumbers("min", names);
  }

  max<K extends NumericName<S>>(...names: K[]): ShorthandFrame<S, Keys, Pivot, "max", K> {
    return this.applyToNumbers("max", names);
  }

  /** Gives each value of a column its own column. Listing them saves a query and types them. */
  pivot<const V extends PivotValue = string>(
    column: Given<S, ColumnOrName<S>>,
    values: readonly V[] = [],
  ): GroupedData<S, Keys, V> {
    if (this.grouping.by !== "groupBy" || this.grouping.pivot) {
      throw new InputError("pivot must directly follow groupBy");
    }
    const pivot = { column: selectionNodes([column])[0], values: values.map(scalarLiteral) };
    return new GroupedData(this.frame, { ...this.grouping, pivot });
  }

  /** @internal The frame for the arguments of `agg`. The caller vouches for `R`. */
  aggregate<R extends Schema>(args: readonly unknown[]): DataFrame<R> {
    const { frame, grouping } = this;
    const aggregates = outputNodes(flatten(args).flatMap(expandShorthands));
    const result = frame.derive({ kind: "aggregate", grouping, aggregates });
    return frame.on(withPivotNames(result, grouping.pivot?.values ?? [], aggregates.length));
  }

  private applyToNumbers<R extends Schema>(name: string, columns: string[]): DataFrame<R> {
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
