import { execFileSync } from "node:child_process";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { connect, F, T, udf, type SparkSession } from "sparkwright";
import { installSpark } from "../../src/server/install.js";
import { sortedValuesOf } from "../dataframe/fixtures.js";
import { arrive } from "../streams/arrivals.js";
import { useTempFolder } from "../support/index.js";

// No format that ships with Spark can be merged into, but a catalog among Spark's own tests can.
const VERSION = "4.0.5";
const CATALOG_JAR = "org.apache.spark:spark-catalyst_2.13:4.0.1:jar:tests";
const CATALOG = "org.apache.spark.sql.connector.catalog.InMemoryRowLevelOperationTableCatalog";

const STOCK = { id: T.int, qty: T.int, note: T.string };
const temp = useTempFolder();
let spark: SparkSession;

beforeAll(async () => {
  const copy = [
    "dependency:copy",
    `-Dartifact=${CATALOG_JAR}`,
    `-DoutputDirectory=${temp("jars")}`,
  ];
  execFileSync("mvn", ["--quiet", "--batch-mode", ...copy], { cwd: temp() });
  process.env.SPARK_HOME = (await installSpark(VERSION)).home;
  process.env.SPARKWRIGHT_STATE_DIR = temp("state");
  delete process.env.SPARK_REMOTE;
  const conf = {
    "spark.driver.extraClassPath": temp("jars", "*"),
    "spark.sql.catalog.shop": CATALOG,
  };
  spark = await connect({ master: "local[1]", conf });
});
afterAll(() => spark?.close());

async function stockTable(name: string) {
  await spark.sql(`CREATE TABLE ${name} (id INT, qty INT, note STRING)`);
  await spark.sql(
    `INSERT INTO ${name} VALUES (1, 10, 'a'), (2, 20, 'b'), (3, 30, 'c'), (4, 40, 'd')`,
  );
  const changes = [
    [1, 5, "more"],
    [2, 0, "gone"],
    [9, 7, "new"],
  ];
  return spark.createDataFrame(changes, STOCK);
}

test("a merge matches the fields of a struct by name", async () => {
  await spark.sql("CREATE TABLE shop.db.pairs (id INT, pair STRUCT<a: INT, b: INT>)");
  await spark.sql("INSERT INTO shop.db.pairs VALUES (1, struct(1, 2)), (2, struct(2, 1))");
  await spark
    .sql("SELECT struct(2 b, 1 a) AS other")
    .mergeInto("shop.db.pairs", (source, target) =>
      source.other.cast("struct<a: int, b: int>").eq(target.pair),
    )
    .whenMatched((_, target) => target.pair.eq({ b: 2, a: 1 }))
    .delete()
    .merge();
  expect(await spark.table("shop.db.pairs").select("id").collect()).toEqual([{ id: 2 }]);
});

test("each clause of a merge applies to its own rows", async () => {
  const changes = await stockTable("shop.db.stock");
  await changes
    .mergeInto<typeof STOCK>("shop.db.stock", (source, target) => source.id.eq(target.id))
    .whenMatched((source) => source.qty.eq(0))
    .delete()
    .whenMatched()
    .update((source, target) => ({ qty: target.qty.plus(source.qty) }))
    .whenNotMatched()
    .insert((source) => ({ id: source.id, qty: source.qty, note: F.upper(source.note) }))
    .whenNotMatchedBySource((_, target) => target.id.eq(3))
    .update({ note: F.lit("stale") })
    .whenNotMatchedBySource()
    .delete()
    .merge();
  expect(await sortedValuesOf(spark.table("shop.db.stock"))).toEqual([
    [1, 15, "a"],
    [3, 30, "stale"],
    [9, 7, "NEW"],
  ]);
});

test("a merge takes PySpark's form, and whole rows", async () => {
  const changes = await stockTable("shop.db.copy");
  await changes
    .alias("source")
    .mergeInto("shop.db.copy", F.expr("source.id = copy.id"))
    .whenMatched()
    .updateAll()
    .whenNotMatched()
    .insertAll()
    .merge();
  expect(await sortedValuesOf(spark.table("shop.db.copy"))).toEqual([
    [1, 5, "more"],
    [2, 0, "gone"],
    [3, 30, "c"],
    [4, 40, "d"],
    [9, 7, "new"],
  ]);
});

test("foreachBatch upserts each batch of a stream", async () => {
  await stockTable("shop.db.streamed");
  arrive(temp("changes", "0.json"), [
    { id: 1, qty: 11, note: "x" },
    { id: 5, qty: 50, note: "y" },
  ]);
  const shout = udf([T.string], T.string, (note) => `${note}!`);
  const query = await spark.readStream
    .schema(STOCK)
    .json(temp("changes"))
    .withColumn("note", shout("note"))
    .writeStream.foreachBatch((batch) =>
      batch
        .mergeInto<typeof STOCK>("shop.db.streamed", (source, target) => source.id.eq(target.id))
        .whenMatched()
        .updateAll()
        .whenNotMatched()
        .insertAll()
        .merge(),
    )
    .trigger({ availableNow: true })
    .start();
  await query.awaitTermination();
  const rows = await spark.table("shop.db.streamed").orderBy("id").collect();
  expect(rows.map(({ qty, note }) => `${qty} ${note}`)).toEqual([
    "11 x!",
    "20 b",
    "30 c",
    "40 d",
    "50 y!",
  ]);
});
