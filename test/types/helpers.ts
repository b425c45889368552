import { expectTypeOf } from "expect-type";
import { F, T, Window } from "../../src/dataframe/index.js";
import type {
  AnySchema,
  ArrayType,
  DataFrame,
  DataType,
  Joined,
  Row,
  ScalarType,
  StructType,
  With,
  Without,
} from "../../src/dataframe/index.js";
import { regions, rowOf, spark, type regionSchema } from "./fixtures.js";

// Functions over any frame that has certain columns. None needs a cast or `assume`.

interface Line {
  region: typeof T.string;
  qty: typeof T.int;
  price: typeof T.double;
}

const lines = spark.createDataFrame([], {
  note: T.string,
  region: T.string,
  qty: T.notNull(T.int),
  price: T.double,
});
type LineRow = { note: string | null; region: string | null; qty: number; price: number | null };

function inStock<S extends { qty: typeof T.int }>(frame: DataFrame<S>): DataFrame<S> {
  // @ts-expect-error The caller may have no such column.
  frame.where((c) => c.price.gt(0));
  // @ts-expect-error The column's type is known.
  frame.where((c) => c.qty.like("1%"));
  return frame
    .where((c) => c.qty.gt(0))
    .where(frame.col("qty").lt(1000))
    .orderBy("qty", (c) => c.qty.desc())
    .dropDuplicates("qty");
}
expectTypeOf(rowOf(inStock(lines))).toEqualTypeOf<LineRow>();
// @ts-expect-error The frame lacks the column.
inStock(regions);
// @ts-expect-error The column is of another type.
inStock(lines.withColumn("qty", F.lit("many")));

function withTotal<S extends Line>(
  frame: DataFrame<S>,
): DataFrame<With<S, { total: typeof T.double }>> {
  return frame.withColumn("total", (c) => c.price.multiply(c.qty)).where((c) => c.total.gt(0));
}
expectTypeOf(rowOf(lines.transform(withTotal))).branded.toEqualTypeOf<
  LineRow & { total: number | null }
>();

function withSize<S extends Line>(
  frame: DataFrame<S>,
): DataFrame<Joined<S, typeof regionSchema, "region", "left">> {
  return frame.join(regions, "region", "left");
}
expectTypeOf(rowOf(withSize(lines)).size).toEqualTypeOf<number | null>();

function unpriced<S extends Line>(frame: DataFrame<S>): DataFrame<Without<S, "price">> {
  return frame.drop("price");
}
expectTypeOf(rowOf(unpriced(lines))).toEqualTypeOf<Omit<LineRow, "price">>();

function enriched<S extends Line>(frame: DataFrame<S>) {
  const steps = withSize(withTotal(inStock(frame)))
    .withColumns((c) => ({ share: c.total.divide(c.size), loud: F.upper(c.region) }))
    .withColumn("most", F.max("qty").over())
    .withColumn("rank", (c) => F.rank().over(Window.partitionBy(c.region).orderBy(c.most.plus(1))))
    .na.fill({ share: 0, loud: "" })
    .na.fill(0, "total")
    .na.drop({ subset: ["region"] })
    .withColumnRenamed("share", "part")
    .withColumnsRenamed({ loud: "shout" })
    .drop("size", "most")
    .where((c) => c.part.gt(0).and(c.rank.lt(3)).and(c.shout.startswith("N")));
  // @ts-expect-error It was dropped.
  steps.select("size");
  return steps.unionByName(steps).union(steps);
}
expectTypeOf(rowOf(enriched(lines))).toEqualTypeOf<{
  note: string | null;
  region: string;
  qty: number;
  price: number | null;
  total: number;
  rank: number;
  part: number;
  shout: string;
}>();

function byRegion<S extends Line>(frame: DataFrame<S>) {
  frame.groupBy("region").sum("qty").orderBy("sum(qty)");
  frame.groupBy("region").agg({ qty: "mean" }).orderBy("mean(qty)");
  frame
    .rollup("region")
    .count()
    .where((c) => c.count.gt(1));
  frame.groupBy("qty").pivot("region", ["north"]).count().select("north");
  frame.select("qty", (c) => ({ twice: c.qty.multiply(2) })).where((c) => c.twice.gt(c.qty));
  // @ts-expect-error Text has no sum.
  frame.groupBy("qty").sum("region");
  return frame
    .groupBy("region")
    .agg((c) => ({ units: F.sum(c.qty), top: F.max("price") }))
    .where((c) => c.units.gt(0).and(c.top.gt(1)));
}
expectTypeOf(rowOf(byRegion(lines))).toEqualTypeOf<{
  region: string | null;
  units: bigint | null;
  top: number | null;
}>();

function withRegionTotals<S extends Line>(frame: DataFrame<S>) {
  return frame.join(byRegion(frame), "region").withColumn("part", (c) => c.qty.divide(c.units));
}
expectTypeOf(rowOf(withRegionTotals(lines)).note).toEqualTypeOf<string | null>();

function matched<A extends Line, B extends { size: typeof T.int }>(
  a: DataFrame<A>,
  b: DataFrame<B>,
) {
  return a.join(b, (left, right) => left.qty.eq(right.size)).where((c) => c.size.gt(c.price));
}
expectTypeOf(rowOf(matched(lines, regions.select("size"))).size).toEqualTypeOf<number>();

export async function largest<S extends Line>(frame: DataFrame<S>): Promise<number | null> {
  const [{ qty }] = await frame.collect();
  const [{ top }] = await frame.agg((c) => ({ top: F.max(c.qty) })).collect();
  return top ?? qty;
}

// The caller names the column.
function present<S extends AnySchema>(frame: DataFrame<S>, name: keyof S & string): DataFrame<S> {
  return frame.where((c) => c[name].isNotNull()).orderBy(name);
}
expectTypeOf(rowOf(present(lines, "note"))).toEqualTypeOf<LineRow>();

// `AnySchema` holds `any` so that an interface extends it. That must reach no value or column.
declare const anyFrame: DataFrame<AnySchema>;
expectTypeOf(rowOf(anyFrame).qty).toBeUnknown();
expectTypeOf(rowOf(anyFrame.select("qty")).qty).toBeUnknown();
expectTypeOf(rowOf(anyFrame.withColumn("copy", (c) => c.qty)).copy).toBeUnknown();
expectTypeOf(anyFrame.col("qty")).not.toBeAny();
expectTypeOf<Row<AnySchema>["qty"]>().toBeUnknown();

// A column's type may be a parameter too, at any depth.
function flagged<D extends DataType>(frame: DataFrame<{ plain: D }>) {
  return frame.withColumn("flag", F.lit(true)).withColumnRenamed("flag", "set");
}
function flaggedNested<K extends "int" | "long">(
  frame: DataFrame<{ list: ArrayType<StructType<{ item: ScalarType<K, false> }, false>, false> }>,
) {
  return frame.withColumn("flag", F.lit(true));
}
expectTypeOf(rowOf(flagged(spark.createDataFrame([], { plain: T.long })))).toEqualTypeOf<{
  plain: bigint | null;
  set: boolean;
}>();
const list = T.notNull(T.array(T.notNull(T.struct({ item: T.notNull(T.long) }))));
expectTypeOf(rowOf(flaggedNested(spark.createDataFrame([], { list }))).list[0].item).toBeBigInt();
