import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, jest, test } from "@jest/globals";
import { tableFromArrays } from "apache-arrow";
import { F, SparkSession, T } from "sparkwright";
import { kernelJar } from "../../src/common/kernel-jar.js";
import { describeWithSharedDisk, testRemote, useSpark, useTempFolder } from "../support/index.js";
import { salesOf, sortedValuesOf, valuesOf } from "./fixtures.js";

const spark = useSpark();
const temp = useTempFolder();

describe("sql", () => {
  const hostile = "x' OR '1'='1' -- :a ? ${env:HOME}";

  test("binds values by position, by name and in a template", async () => {
    const values = [hostile, 2n, null, [1, 2]] as const;
    const [a, b, c, d] = values;
    const frames = [
      spark().sql("SELECT ? AS a, ? AS b, ? AS c, ? AS d", values),
      spark().sql("SELECT :a AS a, :b AS b, :c AS c, :d AS d", { a, b, c, d }),
      spark().sql`SELECT ${a} AS a, ${b} AS b, ${c} AS c, ${d} AS d`,
    ];
    for (const frame of frames) expect(await frame.collect()).toEqual([{ a, b, c, d }]);
    expect(() => spark().sql`SELECT '${a}'`).toThrow("take it out of its quotes");
  });

  test("no key of a bound object can become SQL", async () => {
    const key = "a', 1, 'b";
    expect(() => spark().sql`SELECT ${[{ inner: { [key]: 2 } }]}`).toThrow("use a Map");
    expect(() => spark().sql("SELECT ?", [{ "a\\": 2 }])).toThrow("use a Map");
    expect(() => spark().sql`SELECT ${F.struct({ [key]: F.lit(2) })}`).toThrow("use a Map");
    const values = [{ 'a"`) --': `\\${key}\\` }, new Map([[`${key}\\`, 2]])];
    expect(await valuesOf(spark().sql("SELECT ? AS a, ? AS b", values))).toEqual([values]);
  });

  test("binds dates, decimals and other typed literals", async () => {
    const local = "2024-02-29T13:45:00.000001";
    const frame = spark().sql("SELECT :day + 1 AS a, :price AS b, :local AS c, :longs AS d", {
      day: F.lit("2024-02-29", T.date),
      price: F.lit("-0.005", T.decimal(12, 3)),
      local: F.lit(local, T.timestampNtz),
      longs: F.array(F.lit(7, T.long)),
    });
    expect(await valuesOf(frame)).toEqual([["2024-03-01", "-0.005", local, [7n]]]);
  });

  test("reads frames given in a template", async () => {
    const sales = salesOf(spark());
    const query = spark().sql`SELECT s.id FROM ${sales} s WHERE region = ${"south"}`;
    expect(await query.collect()).toEqual([{ id: 3 }]);
    // A word that writes makes the statement go as a command, which must give the same rows.
    const wary = spark().sql`SELECT id, 'insert' AS word FROM ${sales} WHERE id = ${3}`;
    expect(await wary.collect()).toEqual([{ id: 3, word: "insert" }]);
  });

  test("runs a command once, on await or with the first action", async () => {
    await spark().sql("DECLARE VARIABLE runs = 0");
    const increment = spark().sql("/* select */ SET VAR runs = runs + 1");
    await Promise.all([increment.collect(), increment.count(), increment]);
    await increment;
    expect(await valuesOf(spark().sql("SELECT runs"))).toEqual([[1]]);
    expect(await spark().sql("SHOW DATABASES LIKE 'default'").count()).toBe(1);
    await expect(spark().sql("DROP VIEW nowhere")).rejects.toThrow("nowhere");
  });
});

describe("createDataFrame", () => {
  const schema = { n: T.int, text: T.string };
  const rowsFrom = (start: number, count: number) =>
    Array.from({ length: count }, (_, i) => ({ n: start + i, text: `row ${start + i}` }));

  test("takes objects, Arrow, no rows and no columns", async () => {
    const rows = [
      { tags: ["a"], n: 1 },
      { tags: [], n: null },
    ];
    expect(await spark().createDataFrame(rows).collect()).toEqual(rows);
    const table = tableFromArrays({ n: Int32Array.of(1, 2), s: ["a", "b"] });
    expect((await valuesOf(spark().createDataFrame(table))).join()).toBe("1,a,2,b");
    expect(await spark().createDataFrame([], schema).columns()).toEqual(["n", "text"]);
    expect(await spark().createDataFrame([{}, {}, {}]).count()).toBe(3);
  });

  test("takes rows as arrays, with names, a schema or a schema in SQL", async () => {
    const named = spark().createDataFrame(
      [
        ["a", 1],
        [null, 2],
      ],
      ["text", "2024"],
    );
    expect(await named.columns()).toEqual(["text", "2024"]);
    expect(await named.collect()).toEqual([
      { text: "a", 2024: 1 },
      { text: null, 2024: 2 },
    ]);
    const all = spark()
      .createDataFrame([[0, "row 0"]], schema)
      .untyped()
      .union(spark().createDataFrame([[1, "row 1"]], "n int, text string"))
      .union(spark().createDataFrame(rowsFrom(2, 1), "n int, text string"));
    expect(await all.collect()).toEqual(rowsFrom(0, 3));
    expect(() => spark().createDataFrame([[1, "a"], [2]], schema)).toThrow(
      "Row 2 must be an array of 2 values",
    );
    await expect(
      spark()
        .createDataFrame([[1]], "int")
        .count(),
    ).rejects.toThrow("name its columns");
  });

  test("uploads many rows once, in order", async () => {
    const cache = jest.spyOn(spark().runner.client, "cache");
    const rows = rowsFrom(0, 25_000);
    const frame = spark().createDataFrame(rows, schema);
    const [back, count] = await Promise.all([frame.collect(), frame.count()]);
    expect(back.every((row, i) => row.n === i && row.text === rows[i].text)).toBe(true);
    expect([back.length, count]).toEqual([25_000, 25_000]);
    expect(cache.mock.calls.map(([pieces]) => pieces.length)).toEqual([3]);
    cache.mockRestore();
  });

  test("cuts wide rows into pieces by size, and keeps pieces that repeat", async () => {
    const rows = Array(4).fill({ text: "x".repeat(5 << 20) });
    const lengths = spark().createDataFrame(rows, schema).select(F.length("text"));
    expect((await valuesOf(lengths)).flat()).toEqual(Array(4).fill(5 << 20));
  });

  test("streams batches, and names a bad row by its place in all of them", async () => {
    async function* stream<R>(...batches: R[][]) {
      yield* batches;
    }
    const frame = await spark().createDataFrame(stream(rowsFrom(0, 3), [], rowsFrom(3, 2)), schema);
    expect(await frame.collect()).toEqual(rowsFrom(0, 5));
    expect(await (await spark().createDataFrame(stream(), schema)).count()).toBe(0);
    const bad = stream(rowsFrom(0, 3), [{ n: 0.5, text: "" }]);
    await expect(spark().createDataFrame(bad, schema)).rejects.toThrow('"n" in row 4');
  });
});

describeWithSharedDisk("files and tables", () => {
  const schema = { id: T.int, region: T.string, visits: T.int, spend: T.double };

  test.each(["csv", "json", "parquet", "orc"] as const)(
    "%s survives a round trip",
    async (format) => {
      const sales = salesOf(spark());
      const options = { header: true, sep: ";" };
      await sales.write[format](temp(format), options);
      const back = spark().read.schema(schema)[format](temp(format), options);
      expect(await sortedValuesOf(back)).toEqual(await valuesOf(sales));
    },
  );

  test("the format and a schema may stand among the options", async () => {
    const path = temp("options");
    await spark().range(7, 8, 1, 1).write.save(path, { format: "csv" });
    const back = spark().read.load(path, { format: "csv", schema: "n int" });
    expect(await back.collect()).toEqual([{ n: 7 }]);
  });

  test("a relative path is in the session's folder, whatever that is called", async () => {
    const other = await SparkSession.open(testRemote(), { workingFolder: temp("run [1]") });
    try {
      await other.range(2).write.parquet("relative");
      expect(existsSync(temp("run [1]", "relative"))).toBe(true);
      expect(await other.read.parquet("relative").count()).toBe(2);
      await other.range(3).write.option("path", "by option").save();
      expect(existsSync(temp("run [1]", "by option"))).toBe(true);
      expect(await other.read.option("path", "by option").load().count()).toBe(3);
    } finally {
      await other.close();
    }
  });

  test("modes decide what happens to existing files, and partitions are folders", async () => {
    const path = temp("modes");
    const { write } = spark()
      .range(2)
      .select("id", { value: F.lit("line") });
    const writer = write.partitionBy(["id"]);
    await writer.text(path);
    await expect(writer.text(path)).rejects.toHaveProperty("errorClass", "PATH_ALREADY_EXISTS");
    await writer.mode("ignore").text(path);
    await write.text(path, { mode: "append", partitionBy: "id" });
    expect(await spark().read.text(path).count()).toBe(4);
    await writer.mode("overwrite").text(path);
    expect(await spark().read.text(path).inputFiles()).toHaveLength(2);
    expect(await spark().read.text(`${path}/id=1`).collect()).toEqual([{ value: "line" }]);
  });

  test("tables are written, listed and read", async () => {
    const { catalog } = spark();
    const database = `db_${spark().sessionId.slice(0, 8)}`;
    await spark().sql(`CREATE DATABASE ${database} LOCATION '${temp("db")}'`);
    try {
      await catalog.setCurrentDatabase(database);
      const ids = spark().range(0, 2, 1, 1);
      await ids.write.bucketBy(2, "id").sortBy("id").saveAsTable("first");
      await ids.write.insertInto("first");
      await ids.writeTo("second").using("json").tableProperty("kept", "yes").create();
      await catalog.createTable("third", { source: "parquet", schema });
      await ids.write.insertInto("second", { overwrite: true });

      expect(await spark().table("first").union(spark().table("second")).count()).toBe(6);
      expect(await catalog.currentDatabase()).toBe(database);
      expect((await catalog.listTables(database, "first|third")).map(({ name }) => name)).toEqual([
        "first",
        "third",
      ]);
      expect(await catalog.getDatabase(database)).toMatchObject({ name: database });
      expect(await catalog.listDatabases(database)).toMatchObject([{ name: database }]);
      await catalog.refreshTable("second");
      await catalog.refreshByPath(temp("db"));
      await expect(catalog.recoverPartitions("second")).rejects.toThrow(/partition/i);
      expect(await catalog.listColumns("first")).toMatchObject([{ name: "id", isBucket: true }]);
      expect(await catalog.getTable("second")).toMatchObject({ namespace: [database] });
      expect(await valuesOf(spark().sql("SHOW TBLPROPERTIES second ('kept')"))).toEqual([
        ["kept", "yes"],
      ]);
    } finally {
      await catalog.setCurrentDatabase("default");
      await spark().sql(`DROP DATABASE ${database} CASCADE`);
    }
    expect(await catalog.databaseExists(database)).toBe(false);
  });
});

// Spark ships with Derby. Each JVM has a database in memory of its own, so tables are made and
// inspected on the driver, and executors read only constants.
describe("JDBC", () => {
  const url = () => `jdbc:derby:memory:${spark().sessionId};create=true`;
  const noRows = (name: string) => spark().createDataFrame([], { [name]: T.int });

  test("reads a partition for each predicate, and writes a table", async () => {
    const constants = "(VALUES (1, 'a'), (2, 'b'), (3, 'c')) AS t(id, name)";
    const read = spark().read.jdbc(url(), constants, {}, ["id = 3", "id = 1"]);
    expect(await valuesOf(read)).toEqual([
      [3, "c"],
      [1, "a"],
    ]);
    await noRows("a").write.jdbc(url(), "written");
    expect(await spark().read.jdbc(url(), "written").dtypes()).toEqual([["a", "int"]]);
  });

  test("as a catalog, takes the modes of writeTo", async () => {
    const { catalog, conf } = spark();
    await conf.set({
      "spark.sql.catalog.derby":
        "org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog",
      "spark.sql.catalog.derby.url": url(),
      "spark.sql.catalog.derby.driver": "org.apache.derby.jdbc.EmbeddedDriver",
    });
    const table = "derby.APP.T";
    await expect(noRows("a").writeTo(table).replace()).rejects.toThrow("cannot be found");
    await noRows("a").writeTo(table).createOrReplace();
    await noRows("b").writeTo(table).replace();
    expect(await spark().table(table).columns()).toEqual(["b"]);
    const writer = noRows("b").writeTo(table);
    await writer.append();
    await writer.overwrite(F.lit(true));
    await expect(writer.overwritePartitions()).rejects.toThrow("dynamic overwrite");

    await catalog.setCurrentCatalog("derby");
    const current = await catalog.currentCatalog();
    await catalog.setCurrentCatalog("spark_catalog");
    expect(current).toBe("derby");
    expect(await catalog.listCatalogs("der*")).toMatchObject([{ name: "derby" }]);
  });
});

test("views come and go", async () => {
  const { catalog } = spark();
  await spark().range(1).createTempView("numbers");
  await expect(spark().range(2).createTempView("numbers")).rejects.toThrow("already exists");
  await spark().range(3).createOrReplaceTempView("numbers");
  expect(await spark().table("numbers").count()).toBe(3);
  await catalog.cacheTable("numbers", "DISK_ONLY");
  expect(await catalog.isCached("numbers")).toBe(true);
  await catalog.uncacheTable("numbers");
  expect(await catalog.isCached("numbers")).toBe(false);
  expect(await catalog.dropTempView("numbers")).toBe(true);
  expect(await catalog.tableExists("numbers")).toBe(false);
  expect(await catalog.functionExists("abs")).toBe(true);
  expect(await catalog.getFunction("abs")).toMatchObject({ name: "abs" });

  const shared = `shared_${spark().sessionId.slice(0, 8)}`;
  await spark().range(1).createGlobalTempView(shared);
  expect(await catalog.tableExists(shared, "global_temp")).toBe(true);
  expect(await catalog.dropGlobalTempView(shared)).toBe(true);
});

test("settings are read, changed and reset", async () => {
  const { conf } = spark();
  expect(await conf.get("example.key")).toBeUndefined();
  expect(await conf.get("example.key", "fallback")).toBe("fallback");
  await conf.set({ "example.key": 3, "example.empty": "" });
  expect(await conf.getAll()).toMatchObject({ "example.key": "3", "example.empty": "" });
  await conf.unset("example.key");
  expect(await conf.get("example.key")).toBeUndefined();
  expect(await conf.get("spark.sql.caseSensitive")).toBe("false");
  expect(await conf.isModifiable("spark.sql.caseSensitive")).toBe(true);
  expect(await conf.isModifiable("spark.serializer")).toBe(false);
});

test("a class from a jar becomes a function that casts its arguments", async () => {
  await spark().addJar(
    fileURLToPath(new URL("../../kernel/sparkwright-kernel.jar", import.meta.url)),
  );
  // The class takes a Long, and gives the number of doubles in one of the JVM's vectors.
  const lanes = await spark().udf.registerJavaFunction(
    "lanes",
    `${(await kernelJar()).udfPackage}.Functions$Lanes`,
    T.int,
    [T.long],
  );
  const frame = salesOf(spark()).select((c) => [lanes(c.id), lanes(1), F.expr("lanes(1L)")]);
  const [[count, ...others]] = await valuesOf(frame.limit(1));
  expect([0, 1, 2, 4, 8]).toContain(count);
  expect(others).toEqual([count, count]);
  await expect(spark().addJar(temp("missing.jar"))).rejects.toThrow("Cannot read the jar");
});

test("a session refuses an empty path, keeps its frames to itself and closes once", async () => {
  const onClose = jest.fn(() => Promise.resolve());
  const other = await SparkSession.open(testRemote(), { onClose, workingFolder: temp() });
  try {
    await expect(other.range(2).write.mode("overwrite").json("")).rejects.toThrow(
      "cannot be empty",
    );
    expect(() => other.range(1).union(spark().range(1))).toThrow("different sessions");
  } finally {
    await Promise.all([other.close(), other.close()]);
  }
  expect(onClose).toHaveBeenCalledTimes(1);
  await expect(other.range(1).count()).rejects.toThrow("closed");
});
