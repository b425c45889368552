import { expectTypeOf } from "expect-type";
import { F } from "../../src/dataframe/index.js";
import type { Column, DataFrame, ScalarType, Schema, With } from "../../src/dataframe/index.js";
import { regions, rowOf, sales, unknown, type Sale } from "./fixtures.js";

declare const name: string;
declare const names: string[];
declare const columns: Record<string, Column>;

// Every frame is a plain DataFrame, but not the other way round.
export const widened: DataFrame = sales;
// @ts-expect-error Its shape must be checked first.
export const narrowed: typeof sales = unknown;
// @ts-expect-error A typed frame takes only its own names.
sales.select(name);

const built = sales
  .untyped()
  .select(...names, (c) => names.map((each) => c[each].cast("double")))
  .withColumns(columns)
  .withColumn(name, (c) => c.toString.plus(c.anything))
  .withColumn("known", F.lit("text"))
  .where((c) => c[name].gt(0).and(c.flag))
  .drop(...names)
  .withColumnRenamed("old", "new")
  .orderBy(names)
  .join(regions, "region", "left");
expectTypeOf(rowOf(built).known).toEqualTypeOf<string>();
expectTypeOf(rowOf(built).size).toEqualTypeOf<number | null>();
expectTypeOf(rowOf(built).anything).toEqualTypeOf<unknown>();
expectTypeOf(rowOf(built.select("*")).known).toEqualTypeOf<string>();
expectTypeOf(rowOf(unknown.groupBy(names).agg({ n: F.count() })).n).toEqualTypeOf<bigint>();
expectTypeOf(rowOf(unknown.union(sales)).id).toEqualTypeOf<unknown>();
expectTypeOf(rowOf(unknown.na.drop().na.fill(0)).anything).toEqualTypeOf<unknown>();
unknown.join(unknown, names).groupBy(name).sum(name).stat.corr(name, "other");

// Code that is generic in the schema keeps the caller's columns.
type Labelled<S extends Schema> = With<S, { cluster: ScalarType<"int", false> }>;

function label<S extends Schema>(frame: DataFrame<S>): DataFrame<Labelled<S>> {
  return frame.untyped().withColumn("cluster", F.lit(0)).assume();
}

function twice<S extends Schema>(frame: DataFrame<S>): DataFrame<S> {
  return frame.where(F.expr("true")).union(frame).repartition(2);
}

function numbered<S extends Schema>(frame: DataFrame<S>) {
  return frame.withColumn("one", F.lit(1));
}

expectTypeOf(rowOf(sales.transform(twice))).toEqualTypeOf<Sale>();
expectTypeOf(rowOf(numbered(label(regions)))).toEqualTypeOf<{
  region: string;
  size: number;
  cluster: number;
  one: number;
}>();
expectTypeOf(rowOf(label(unknown)).cluster).toEqualTypeOf<number>();
