import { expectTypeOf } from "expect-type";
import { F } from "../../src/dataframe/index.js";
import { people, rowOf, sales, spark, type Sale } from "./fixtures.js";

expectTypeOf(rowOf(sales)).toEqualTypeOf<Sale>();

expectTypeOf(rowOf(sales.select("id", "spend"))).toEqualTypeOf<Pick<Sale, "id" | "spend">>();
expectTypeOf(rowOf(sales.select(["id"]))).toEqualTypeOf<{ id: bigint }>();
expectTypeOf(rowOf(sales.select("*"))).toEqualTypeOf<Sale>();
expectTypeOf(
  rowOf(sales.select((c) => ["id", c.visits, c.spend.gt(1).alias("big")])),
).toEqualTypeOf<{
  id: bigint;
  visits: number;
  big: boolean | null;
}>();
expectTypeOf(rowOf(sales.select("id", (c) => ({ twice: c.visits.multiply(2) })))).toEqualTypeOf<{
  id: bigint;
  twice: number;
}>();
expectTypeOf(rowOf(sales.select(F.col("id"), F.col("region").alias("r")))).toEqualTypeOf<{
  id: bigint;
  r: string | null;
}>();
expectTypeOf(rowOf(people.select((c) => F.posexplode(c.tags)))).toEqualTypeOf<{
  pos: number;
  col: string;
}>();
expectTypeOf(rowOf(people.select((c) => F.posexplode(c.tags).alias("i", "tag")))).toEqualTypeOf<{
  i: number;
  tag: string;
}>();
expectTypeOf(rowOf(people.select((c) => ({ tag: F.explode(c.tags) })))).toEqualTypeOf<{
  tag: string;
}>();
// @ts-expect-error A misspelt name.
sales.select("regoin");
// @ts-expect-error A misspelt column.
sales.select((c) => c.regoin);
// @ts-expect-error Also through F.col.
sales.select(F.col("regoin"));
// @ts-expect-error A column that an earlier select left out.
sales.select("id").select("spend");
// @ts-expect-error A value is not a column.
sales.select({ one: 1 });
// @ts-expect-error A misspelt name.
sales.col("regoin");

const changed = sales.withColumn("id", (c) => c.id.cast("string")).drop("region", "spend");
expectTypeOf(rowOf(changed)).toEqualTypeOf<{ id: string | null; visits: number }>();
expectTypeOf(
  rowOf(changed.withColumns((c) => ({ visits: c.visits.gt(0), one: F.lit(1n) }))),
).toEqualTypeOf<{ id: string | null; visits: boolean; one: bigint }>();
// @ts-expect-error A dropped column.
changed.withColumn("x", (c) => c.spend);
// @ts-expect-error A column that the same call adds.
sales.withColumns((c) => ({ a: c.id, b: c.a }));
// @ts-expect-error A misspelt name.
sales.drop("regoin");

expectTypeOf(rowOf(changed.withColumnRenamed("visits", "n"))).toEqualTypeOf<{
  id: string | null;
  n: number;
}>();
expectTypeOf(rowOf(changed.withColumnsRenamed({ id: "key", visits: "n" }))).toEqualTypeOf<{
  key: string | null;
  n: number;
}>();
expectTypeOf(rowOf(changed.toDF("a", "b"))).toEqualTypeOf<{ a: unknown; b: unknown }>();
// @ts-expect-error A misspelt name.
sales.withColumnRenamed("regoin", "r");
// @ts-expect-error A misspelt name.
sales.withColumnsRenamed({ id: "key", regoin: "r" });
// @ts-expect-error The old names are gone.
changed.toDF("a", "b").select("id");

const rearranged = sales
  .where((c) => c.spend.gt(0))
  .filter("visits > 1")
  .where(F.col("id").isNotNull())
  .orderBy("region", (c) => c.spend.desc())
  .repartition(4, "region")
  .dropDuplicates(["id"])
  .sample(0.5)
  .limit(3);
expectTypeOf(rowOf(rearranged)).toEqualTypeOf<Sale>();
const [, testing] = sales.randomSplit([4, 1]);
expectTypeOf(rowOf(testing)).toEqualTypeOf<Sale>();
// @ts-expect-error There are only two splits.
sales.randomSplit([4, 1])[2].count();
// @ts-expect-error A condition is a boolean.
sales.where((c) => c.spend);
// @ts-expect-error JavaScript's comparison is not Spark's.
sales.filter((c) => c.region === null);
// @ts-expect-error A misspelt name.
sales.orderBy("regoin");
// @ts-expect-error A misspelt name.
sales.sort(["id", "regoin"]);
// @ts-expect-error A misspelt name.
sales.sortWithinPartitions("regoin");
// @ts-expect-error A misspelt name.
sales.dropDuplicates("regoin");
// @ts-expect-error A misspelt name.
sales.repartition(2, "regoin");
// @ts-expect-error A misspelt name.
sales.repartitionByRange("regoin");
// @ts-expect-error A partition's id is a whole number.
sales.repartitionById(2, (c) => c.spend);

const awkward = spark.createDataFrame([
  { length: 1, name: "a", toString: true, then: 1n, "a.b": 1 },
]);
expectTypeOf(
  rowOf(awkward.select((c) => [c.length, c.name, c.toString, c.then, c["a.b"]])),
).toEqualTypeOf<{ length: number; name: string; toString: boolean; then: bigint; "a.b": number }>();
