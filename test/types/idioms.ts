import { expectTypeOf } from "expect-type";
import { F, T, Window } from "../../src/dataframe/index.js";
import type { Columns, DataFrame, DataType, Row } from "../../src/dataframe/index.js";
import { KMeans } from "../../src/index.js";
import { regions, rowOf, sales, spark, unknown, type saleSchema } from "./fixtures.js";

declare const c: Columns<typeof saleSchema & Record<"a" | "b", typeof T.double>>;
declare const price: Columns<{ price: ReturnType<typeof T.decimal> }>["price"];
declare const names: string[];

// Columns fold, and conditions grow in a loop.
[c.a, c.b].reduce((a, b) => a.plus(b));
[c.a, c.visits, c.spend].reduce((a, b) => a.plus(b));
(["a", "b"] as const).map((name) => c[name]).reduce((a, b) => a.plus(b));
[F.col("a"), F.col("b")].reduce((a, b) => a.plus(b));
names.map((name) => F.col(name)).reduce((a, b) => a.plus(b));
[c.visits.gt(1), c.a.gt(1)].reduce((a, b) => a.or(b));
let always = F.lit(true);
let busy = c.visits.gt(0);
let sum = c.a;
for (const name of ["a", "b"] as const) {
  always = always.and(c[name].gt(0));
  busy = busy.or(c[name].isNaN()).or(c.region.eq(name));
  sum = sum.plus(c[name]);
}
sales.where(always.and(busy).and(sum.gt(0)));
expectTypeOf(rowOf(sales.select((c) => ({ p: c.visits.gt(0).and(c.spend.gt(0)) })))).toEqualTypeOf<{
  p: boolean | null;
}>();
expectTypeOf(
  rowOf(sales.withColumn("p", (c) => c.visits.gt(0).or(true))).p,
).toEqualTypeOf<boolean>();

c.region.isin(new Set(["north"]));
// @ts-expect-error The members must suit the column.
c.region.isin(new Set([1]));

expectTypeOf(rowOf(sales.select({ sum: price.plus("0.01") }))).toEqualTypeOf<{
  sum: string | null;
}>();

expectTypeOf(rowOf(sales.agg({ spend: "mean", region: "collect_set" }))).toEqualTypeOf<{
  "mean(spend)": number | null;
  "collect_set(region)": string[];
}>();

// A frame is sorted by a column that it has just left out.
expectTypeOf(rowOf(sales.select("id").orderBy("spend"))).toEqualTypeOf<{ id: bigint }>();
sales.select("id").sort((c) => [c.spend.desc(), c.id], F.col("region"));
sales.drop("spend").sortWithinPartitions("spend");
// @ts-expect-error A misspelt name.
sales.select("id").orderBy("spned");
// @ts-expect-error Also through F.col.
sales.select("id").orderBy(F.col("spned"));
// @ts-expect-error Spark cannot reach it through an aggregation.
sales.groupBy("id").count().orderBy("spend");
export let ids = sales.select("id");
ids = ids.limit(1);
ids = spark.range(1).select("id");

// The checked forms of a sort key and a window.
// @ts-expect-error A misspelt name.
sales.orderBy((c) => c.spned.desc());
// @ts-expect-error A misspelt name.
sales.withColumn("n", (c) => F.count().over(Window.partitionBy(c.regoin)));

// An interface serves as a schema.
interface Shop {
  region: typeof T.string;
  staff: typeof T.int;
}
type ShopRow = { region: string | null; staff: number | null };
const shop: Shop = { region: T.string, staff: T.int };
const shops: DataFrame<Shop> = spark.createDataFrame([{ staff: 1 }], shop);
export const anyFrame: DataFrame = shops;
expectTypeOf<Row<Shop>>().toEqualTypeOf<ShopRow>();
expectTypeOf(rowOf(spark.read.schema(shop).csv("shops"))).toEqualTypeOf<ShopRow>();
expectTypeOf(rowOf(unknown.as(shop).union(unknown.to(shop)))).toEqualTypeOf<ShopRow>();
expectTypeOf(rowOf(unknown.assume<Shop>().na.fill(0)).staff).toEqualTypeOf<number>();
expectTypeOf(rowOf(regions.join(shops, "region").groupBy("staff").count()).staff).toEqualTypeOf<
  number | null
>();
expectTypeOf(rowOf(unknown.to({ shop: T.struct(shop) })).shop).toEqualTypeOf<ShopRow | null>();
// @ts-expect-error A misspelt name.
shops.select("stuff");
// @ts-expect-error The type of a row is not a schema.
unknown.assume<ShopRow>();
// @ts-expect-error Nor are the names of types.
unknown.as({ staff: "int" });

const model = await new KMeans({ features: ["staff"], k: 2 }).fit(shops);
expectTypeOf(rowOf(model.transform(shops)).region).toEqualTypeOf<string | null>();

// Nothing of a frame of unknown shape is `any`.
expectTypeOf((await unknown.schema()).byName.a).toEqualTypeOf<DataType>();
expectTypeOf((await unknown.withColumn("b", F.lit(1)).schema()).byName.a).toEqualTypeOf<DataType>();
expectTypeOf(rowOf(unknown.select("a")).a).toEqualTypeOf<unknown>();
expectTypeOf(rowOf(unknown.withColumnRenamed("a", "b")).b).toEqualTypeOf<unknown>();
expectTypeOf(rowOf(unknown.groupBy("a").agg({ b: "max" }))).toEqualTypeOf<{
  a: unknown;
  "max(b)": unknown;
}>();
