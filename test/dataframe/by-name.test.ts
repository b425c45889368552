import { symlinkSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { F, T } from "sparkwright";
import { arrive } from "../streams/arrivals.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const select = (columns: string) => spark().sql(`SELECT ${columns}`);

describe("a set operation", () => {
  const row = { a: 1, b: 2 };

  test.each([
    ["union", [row, row]],
    ["intersect", [row]],
    ["intersectAll", [row]],
    ["subtract", []],
    ["exceptAll", []],
  ])("%s matches the same names by name", async (method, expected) => {
    const [left, right] = [[row], [{ b: 2, a: 1 }]].map((rows) => spark().createDataFrame(rows));
    expect(await left[method](right).collect()).toEqual(expected);
  });

  test("matches nested fields, in any case, along a chain, and keeps a null struct", async () => {
    const nested = (pair: string) =>
      select(`${pair} s, array(array(${pair})) list, map(${pair}, ${pair}) by`);
    const [ab, ba] = ["struct(1 a, 2 b)", "struct(2 B, 1 A)"].map(nested);
    const nothing = select("null by, cast(null AS struct<b: int, a: int>) s, null list");
    const whole = { s: row, list: [[row]], by: new Map([[row, row]]) };
    const empty = { s: null, list: null, by: null };
    expect(await ab.union(ba).union(nothing).collect()).toEqual([whole, whole, empty]);
    expect(await select("null s").union(ab.select("s")).union(ba.select("s")).tail(1)).toEqual([
      { s: row },
    ]);
  });

  test("goes by position if the names differ, unless a shared one has moved", async () => {
    const left = select("1 a, 2 b");
    expect(await left.union(select("1 a, 2 c")).collect()).toEqual([row, row]);
    await expect(left.union(select("2 b, 3 c")).collect()).rejects.toThrow('"b" has moved');
    expect(await select("1 a, 2 a").union(select("3 a, 4 a")).tail(1)).toEqual([{ a: 3, a_1: 4 }]);
  });

  test("matches by name inside a lateral join", async () => {
    const both = spark()
      .range(1)
      .lateralJoin((c) =>
        select("5L a, 6L b").union(
          spark()
            .range(1)
            .select({ b: c.id.outer(), a: F.lit(7n) }),
        ),
      );
    expect(await both.select("a", "b").orderBy("a").collect()).toEqual([
      { a: 5n, b: 6n },
      { a: 7n, b: 0n },
    ]);
  });
});

test("a struct is cast, and compared with an object, by the names of its fields", async () => {
  const pair = T.struct({ a: T.int, b: T.long });
  const rows = select("struct(2 b, 1 a) s").select((c) => [
    c.s.cast(pair),
    {
      list: F.transform(F.array(c.s), (item) => item.try_cast("struct<a: int, b: int>")),
      renamed: c.s.cast("struct<x: int, y: int>"),
      isEqual: c.s.eq({ a: 1, b: 2 }),
      isSwapped: c.s.isin({ a: 2, b: 1 }),
    },
  ]);
  expect(await rows.collect()).toEqual([
    {
      s: { a: 1, b: 2n },
      list: [{ a: 1, b: 2 }],
      renamed: { x: 2, y: 1 },
      isEqual: true,
      isSwapped: false,
    },
  ]);
});

test("a struct is sought in a frame by the names of its fields", async () => {
  const found = (other: string) =>
    select("1 a, 2 b")
      .where((c) => F.struct(c.a, c.b).isin(select(other)))
      .count();
  if (spark().version().startsWith("4.0")) {
    expect(() => found("1 a, 2 b")).toThrow("needs Spark 4.1");
    return;
  }
  expect(await Promise.all(["2 b, 1 a", "1 b, 2 a", "1 x, 2 y"].map(found))).toEqual([1, 0, 1]);
});

describeWithSharedDisk("files and tables", () => {
  const temp = useTempFolder();
  const read = (name: string, schema?) =>
    (schema ? spark().read.schema(schema) : spark().read).csv(temp(name), { header: true });

  test("insertInto matches by name, though a table's partition columns come last", async () => {
    const table = `by_name_${process.pid}`;
    await spark().sql(
      `CREATE TABLE ${table} (a int, b int) USING json PARTITIONED BY (a) LOCATION '${temp("table")}'`,
    );
    try {
      await select("1 a, 2 b").write.insertInto(table);
      expect(await spark().table(table).collect()).toEqual([{ a: 1, b: 2 }]);
    } finally {
      await spark().sql(`DROP TABLE ${table}`);
    }
  });

  test("an overwrite knows its own input behind a link, and as a table's folder", async () => {
    const table = `own_input_${process.pid}`;
    arrive(temp("own", "1.json"), [{ a: 1 }]);
    symlinkSync(temp("own"), temp("link"));
    const rewrite = (...paths: string[]) =>
      spark().read.schema("a int").json(paths).write.mode("overwrite").format("json");
    await expect(rewrite(temp("link")).save(temp("own"))).rejects.toThrow("would delete");
    await expect(rewrite(temp("link"), temp("link")).save(temp("own"))).rejects.toThrow(
      "would delete",
    );
    await expect(
      rewrite(temp("own")).option("path", temp("own")).saveAsTable(table),
    ).rejects.toThrow("would delete");
    await spark().sql(`CREATE DATABASE ${table} LOCATION '${temp("base")}'`);
    try {
      await rewrite(temp("own")).saveAsTable(`${table}.rows`);
      await expect(rewrite(temp("base", "rows")).saveAsTable(`${table}.rows`)).rejects.toThrow(
        "would delete",
      );
    } finally {
      await spark().sql(`DROP DATABASE ${table} CASCADE`);
    }
  });

  test("a schema picks the columns of a CSV by its header, or renames them all", async () => {
    arrive(temp("days", "day=7", "1.csv"), "B,extra,a\n2,x,1\n");
    const picked = read("days", { a: T.int, b: T.int });
    const file = picked.metadataColumn("_metadata").getField("file_name");
    expect(await picked.withColumn("file", file).collect()).toEqual([
      { a: 1, b: 2, day: 7, file: "1.csv" },
    ]);
    expect(await read("days", "x int, y string, z int").collect()).toEqual([
      { x: 2, y: "x", z: 1, day: 7 },
    ]);
    await expect(read("days", "a int, y string, z int").collect()).rejects.toThrow('"a" has moved');
    expect(await read("days", "a int, extra int, _corrupt_record string").collect()).toEqual([
      { a: 1, extra: null, _corrupt_record: "2,x,1", day: 7 },
    ]);
  });

  test("CSV files whose headers differ are refused", async () => {
    arrive(temp("mixed", "1.csv"), "a,b\n1,2\n");
    arrive(temp("mixed", "2.csv"), "b,a\n2,1\n");
    await expect(read("mixed").collect()).rejects.toThrow("Give every file the same header");
    await expect(read("mixed", "a int, b int").collect()).rejects.toThrow("the same header");
  });

  test("and so are those with a blank heading, as pandas writes, but only if they differ", async () => {
    for (const name of ["1.csv", "2.csv"]) arrive(temp("blank", name), ",a,b\n0,1,2\n");
    expect(await read("blank").distinct().collect()).toEqual([{ _c0: "0", a: "1", b: "2" }]);
    arrive(temp("blank", "3.csv"), ",b,a\n0,2,1\n");
    await expect(read("blank").collect()).rejects.toThrow("have different headers");
  });
});
