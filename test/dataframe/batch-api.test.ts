import { describe, expect, test } from "@jest/globals";
import { F, T, Timestamp } from "sparkwright";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { onSpark, salesOf, sortedValuesOf, valuesOf } from "./fixtures.js";
import { isAtLeast } from "./functions/inputs.js";

const spark = useSpark();
const temp = useTempFolder();
const sales = () => salesOf(spark());

describe("observe", () => {
  test("gives aggregates of the rows that an action read, as exact values", async () => {
    const at = new Timestamp(1_700_000_000_123_456n);
    const watched = sales().observe((c) => ({
      rows: F.count(),
      price: F.sum(c.spend.cast(T.decimal(20, 2))),
      last: F.max(F.lit(at)),
      none: F.max(F.when(c.id.gt(9), c.id)),
    }));
    await expect(watched.metrics()).rejects.toThrow("no metrics yet");
    await watched.select("id").collect();
    expect(await watched.metrics()).toEqual({
      rows: 4n,
      price: "45.00",
      last: at,
      none: null,
    });
  });

  test("gives arrays and structs", async () => {
    const watched = sales().observe((c) => ({
      regions: F.sort_array(F.collect_set(c.region)),
      last: F.max(F.struct(c.id, c.region)),
    }));
    const metrics = watched.collect().then(() => watched.metrics());
    if (spark().version().startsWith("4.0")) await expect(metrics).rejects.toThrow("Unsupported");
    else
      expect(await metrics).toEqual({ regions: ["north", "south"], last: { id: 4, region: null } });
  });

  test("follows a write, and a second action", async () => {
    const watched = spark()
      .range(5)
      .observe({ total: F.sum("id") });
    // An older server reuses the plan that it analysed, and then reports nothing for a write.
    if (isAtLeast(spark().version(), "4.3")) await watched.schema();
    await watched.write.format("noop").mode("overwrite").save();
    expect(await watched.metrics()).toEqual({ total: 10n });
    expect(await watched.count()).toBe(5);
    expect(await watched.metrics()).toEqual({ total: 10n });
  });
});

test("toJSON writes each row, and the readers parse such a frame", async () => {
  const lines = sales().where("id = 1").toJSON();
  expect(await valuesOf(lines)).toEqual([['{"id":1,"region":"north","visits":3,"spend":10.0}']]);
  expect(await spark().read.json(lines).select("id").collect()).toEqual([{ id: 1n }]);
  const typed = spark().read.schema({ a: T.int, b: T.string });
  const text = (value: string) => spark().createDataFrame([{ value }]);
  expect(await typed.csv(text("1;x"), { sep: ";" }).collect()).toEqual([{ a: 1, b: "x" }]);
  await onSpark(spark(), "4.2", async () => {
    expect(await typed.xml(text("<r><a>1</a></r>")).collect()).toEqual([{ a: 1, b: null }]);
  });
});

test("columns carry metadata", async () => {
  const metadata = { comment: 'in "euros"', limits: { top: 9 }, tags: ["a"] };
  const noted = sales()
    .withMetadata("spend", metadata)
    .select("id", "spend", (c) => c.visits.alias("n", { metadata: { unit: "day" } }));
  const { fields } = await noted.schema();
  expect(fields.map((field) => field.metadata)).toEqual([undefined, metadata, { unit: "day" }]);
  const converted = sales().to(T.struct([{ name: "id", type: T.long, metadata }]));
  expect((await converted.schema()).fields[0].metadata).toEqual(metadata);
});

describeWithSharedDisk("a file's metadata column", () => {
  test("tells where a row came from", async () => {
    await sales().coalesce(1).write.parquet(temp("sales"));
    const files = spark().read.parquet(temp("sales"));
    const row = await files
      .select({ name: files.metadataColumn("_metadata").getField("file_name") })
      .first();
    expect(row?.name).toMatch(/^part-.*\.parquet$/);
  });
});

test("zipWithIndex numbers rows across partitions with no gap", async () => {
  const numbered = spark().range(10, 15, 1, 3).zipWithIndex("n");
  expect(await valuesOf(numbered)).toEqual([0n, 1n, 2n, 3n, 4n].map((n) => [n + 10n, n]));
});

test("plans are told apart by their hash, and by whether they are local", async () => {
  const hashOf = (least: number) => spark().range(9).where(`id > ${least}`).semanticHash();
  expect(await hashOf(1)).toBe(await hashOf(1));
  expect(await hashOf(1)).not.toBe(await hashOf(2));
  expect(await spark().sql("VALUES (1)").isLocal()).toBe(true);
  expect(await spark().range(1).isLocal()).toBe(false);
});

test("PySpark's other spellings do the same", async () => {
  const first = sales().where("id = 1");
  const frames = [
    first.groupby("region").count(),
    first.melt("id", "visits", "what", "n"),
    first.union(first).drop_duplicates("id").replace("north", "N").select("region"),
    first.select((c) => c.id.astype("string").name("text").transform(F.length)),
    first.crosstab("id", "region"),
    first.freqItems(["id"]),
    sales().sampleBy("region", { south: 1 }).select("id"),
    spark().emptyDataFrame({ id: T.int }),
  ];
  expect(await Promise.all(frames.map(sortedValuesOf))).toEqual([
    [["north", 1n]],
    [[1, "visits", 3]],
    [["N"]],
    [[1]],
    [["1", 1n]],
    [[[1]]],
    [[3]],
    [],
  ]);
  expect(await sales().corr("id", "id")).toBeCloseTo(1);
  expect(await sales().cov("id", "id")).toBeCloseTo(5 / 3);
  expect(await sales().approxQuantile("id", [1], 0)).toEqual([4]);
});

describe("the catalog", () => {
  test("makes, describes and drops databases, tables and views", () =>
    onSpark(spark(), "4.2", async () => {
      const { catalog } = spark();
      const database = `shop_${process.pid}`;
      const table = `${database}.sales`;
      await catalog.createDatabase(database, { ifNotExists: true });
      try {
        await spark().sql(`CREATE TABLE ${table} (id INT, day INT) USING parquet
          PARTITIONED BY (day) TBLPROPERTIES (team = 'a')`);
        await spark().sql(`INSERT INTO ${table} VALUES (1, 7)`);
        await spark().sql(`CREATE VIEW ${database}.recent AS SELECT * FROM ${table}`);
        await catalog.analyzeTable(table, { noScan: true });
        expect(await catalog.listPartitions(table)).toEqual([{ partition: "day=7" }]);
        expect(await catalog.getTableProperties(table)).toMatchObject({ team: "a" });
        expect(await catalog.getCreateTableString(table)).toContain("PARTITIONED BY (day)");
        expect(await catalog.listViews(database, "rec*")).toMatchObject([{ name: "recent" }]);
        await catalog.truncateTable(table);
        expect(await spark().table(table).count()).toBe(0);
        await catalog.dropView(`${database}.recent`);
        await catalog.dropTable(table);
        await catalog.dropTable(table, { ifExists: true });
        expect(await catalog.listTables(database)).toEqual([]);
      } finally {
        await catalog.dropDatabase(database, { cascade: true });
      }
      expect(await catalog.databaseExists(database)).toBe(false);
    }));

  test("stops each call at a signal", async () => {
    const { catalog } = spark();
    const options = { signal: AbortSignal.abort(new Error("Enough")) };
    const calls = [
      catalog.currentDatabase(options),
      catalog.listTables(undefined, undefined, options),
      catalog.getTable("t", options),
      catalog.cacheTable("t", undefined, options),
      catalog.refreshByPath("/t", options),
    ];
    await Promise.all(calls.map((call) => expect(call).rejects.toThrow("Enough")));
  });
});

// Spark's own formats support neither. test/full/merge.test.ts merges into a table that does.
test("a merge and a read of changes reach the server, which names what the table lacks", async () => {
  const table = `plain_${process.pid}`;
  await spark().sql(`CREATE TABLE ${table} (id INT) USING parquet`);
  try {
    const writer = sales()
      .select("id")
      .mergeInto(table, (source, target) => source.id.eq(target.id));
    await expect(writer.merge()).rejects.toThrow("needs a clause");
    await expect(writer.whenMatched().delete().merge()).rejects.toThrow(
      /does not support MERGE|MERGE INTO TABLE is not supported/,
    );
    const moved = writer.whenMatched((source, target) =>
      F.struct({ a: source.id, b: target.id }).eq({ b: 1, c: 2 }),
    );
    await expect(moved.delete().merge()).rejects.toThrow('"b" has moved');
    await expect(async () =>
      spark().read.option("startingVersion", 1).changes(table).collect(),
    ).rejects.toThrow(/Change Data Capture|needs Spark 4.2/);
  } finally {
    await spark().sql(`DROP TABLE ${table}`);
  }
});
