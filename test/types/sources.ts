import { expectTypeOf } from "expect-type";
import { T } from "../../src/dataframe/index.js";
import { people, regionSchema, rowOf, sales, spark, type Sale } from "./fixtures.js";

expectTypeOf(rowOf(spark.range(3))).toEqualTypeOf<{ id: bigint }>();
expectTypeOf(rowOf(people)).toEqualTypeOf<{
  name: string;
  born: string | null;
  tags: string[] | null;
  scores: Map<string, number | null> | null;
  address: { city: string; zip: number | null } | null;
}>();
expectTypeOf(await sales.first()).toEqualTypeOf<Sale | undefined>();
expectTypeOf(await sales.head(2)).toEqualTypeOf<Sale[]>();
expectTypeOf(sales.toLocalIterator()).toExtend<AsyncIterable<Sale>>();
expectTypeOf(rowOf(await sales.persist("DISK_ONLY"))).toEqualTypeOf<Sale>();
// @ts-expect-error No such storage level.
sales.persist("MEMORY");

declare const readings: { at: bigint; value?: number; tags: string[] }[];
expectTypeOf(rowOf(spark.createDataFrame(readings))).toEqualTypeOf<{
  at: bigint;
  value: number | null;
  tags: string[];
}>();
const written = spark.createDataFrame([
  { id: 1, name: "a", tags: ["x"], at: { city: "c" } },
  { id: 2, name: null, tags: [], at: { city: null }, extra: true },
]);
expectTypeOf(rowOf(written)).toEqualTypeOf<{
  id: number;
  name: string | null;
  tags: string[];
  at: { city: string | null };
  extra: boolean | null;
}>();
const pairs = spark.createDataFrame(
  [
    [1, "a"],
    [2, null],
  ],
  ["id", "name"],
);
expectTypeOf(rowOf(pairs)).toEqualTypeOf<{ id: number; name: string | null }>();
// @ts-expect-error A misspelt name.
pairs.select("nmae");
type Region = { region: string; size: number };
declare const batches: AsyncIterable<Region[]>;
expectTypeOf(rowOf(spark.createDataFrame([], regionSchema))).toEqualTypeOf<Region>();
expectTypeOf(rowOf(spark.createDataFrame([], T.struct(regionSchema)))).toEqualTypeOf<Region>();
expectTypeOf(rowOf(await spark.createDataFrame(batches, regionSchema))).toEqualTypeOf<Region>();
expectTypeOf(rowOf(spark.createDataFrame([["north", 1]], regionSchema))).toEqualTypeOf<Region>();
// @ts-expect-error A value of the wrong type.
spark.createDataFrame([{ region: "north", size: "large" }], regionSchema);
// @ts-expect-error A column that cannot be null is missing.
spark.createDataFrame([{ region: "north" }], regionSchema);

// Files are read as nullable, whatever the schema says.
expectTypeOf(rowOf(spark.read.schema(regionSchema).option("a", 1).csv("x"))).toEqualTypeOf<{
  region: string | null;
  size: number | null;
}>();
expectTypeOf(rowOf(spark.sql`select ${1}`.as(regionSchema))).toEqualTypeOf<Region>();
expectTypeOf(rowOf(await spark.table("t").as(regionSchema))).toEqualTypeOf<Region>();
expectTypeOf(rowOf(spark.table("t").to(regionSchema))).toEqualTypeOf<Region>();
// @ts-expect-error A schema holds types.
spark.read.schema({ region: "string" });
// @ts-expect-error The frame has only the schema's columns.
spark.table("t").as(regionSchema).select("id");
// @ts-expect-error Spark has no undefined.
spark.sql("select ?", [undefined]);

sales.write.partitionBy("region").csv("x", { header: true, mode: "append" });
// @ts-expect-error A misspelt name.
sales.write.partitionBy("regoin");
// @ts-expect-error A misspelt name.
sales.write.bucketBy(4, "regoin");
// @ts-expect-error No such mode.
sales.write.mode("replace");
// @ts-expect-error A misspelt name.
sales.writeTo("t").partitionedBy("regoin");

const repeat = await spark.udf.registerJavaFunction("f", "F", T.binary, [T.string, T.int]);
expectTypeOf(rowOf(sales.select((c) => ({ bytes: repeat(c.region, 2) })))).toEqualTypeOf<{
  bytes: Uint8Array | null;
}>();
// @ts-expect-error The arguments are swapped.
sales.select((c) => repeat(c.visits, c.region));
// @ts-expect-error An argument is missing.
repeat("a");
