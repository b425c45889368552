import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { F, fromModule, T, udf, Window, type SparkError } from "sparkwright";
import { exactly, table } from "../dataframe/values/arbitraries.js";
import { useSpark, useTempFolder } from "../support/index.js";
import type * as Text from "./modules/text.js";

const spark = useSpark();
const temp = useTempFolder();
const text = fromModule<typeof Text>(new URL("./modules/text.js", import.meta.url));

const twice = udf([T.long], T.long, (n) => n && 2n * n, { name: "twice" });
const label = udf([T.long], T.string, (n) => `#${n}`);
const ids = (end: number, partitions = 2) => spark().range(0, end, 1, partitions);
const tuples = async (frame) => (await frame.collect()).map(Object.values);
const failureOf = (frame) => frame.collect().catch((error) => error) as Promise<SparkError>;

describe("wherever a column goes", () => {
  test("several at once and nested, over many batches", async () => {
    const length = udf([T.string, T.int], T.int, (word, more) => word.length + more);
    const frame = ids(25_000).select("id", twice("id"), (c) => ({
      nested: label(twice(twice(c.id))),
      between: length(label(c.id.plus(1)), 100),
    }));
    const rows = await frame.where((c) => twice(c.id).gt(4)).collect();
    const expected = Array.from({ length: 24_997 }, (_, at) => at + 3).map((id) => ({
      id: BigInt(id),
      "twice(id)": BigInt(2 * id),
      nested: `#${4 * id}`,
      between: 101 + String(id + 1).length,
    }));
    expect(rows).toEqual(expected);
  });

  test("in joins, on one side or on both", async () => {
    const [left, right] = [ids(4), ids(5).toDF("other")];
    const keyed = left.join(right, twice(left.col("id")).eq(right.col("other")), "left");
    expect(await tuples(keyed.orderBy("id"))).toEqual([
      [0n, 0n],
      [1n, 2n],
      [2n, 4n],
      [3n, null],
    ]);
    const sumsToSix = udf([T.long, T.long], T.boolean, (one, other) => one + other === 6n);
    const paired = left.join(right, sumsToSix("id", "other")).orderBy("id");
    expect(await tuples(paired)).toEqual([
      [2n, 4n],
      [3n, 3n],
    ]);
  });

  test("but for where Spark cannot lift it out", async () => {
    const less = udf([T.long, T.long], T.boolean, (one, other) => one < other);
    const outer = ids(2).join(ids(2).toDF("other"), less("id", "other"), "left");
    await expect(outer.collect()).rejects.toThrow("both sides only in an inner join");
    const inLambda = ids(2).select(F.transform(F.array("id"), (item) => twice(item)));
    await expect(inLambda.collect()).rejects.toThrow("Give it the whole array");
  });

  test("in and around aggregates, as keys of groups, windows and sorts", async () => {
    const odd = udf([T.long], T.boolean, (n) => n % 2n === 1n);
    const totals = ids(6)
      .groupBy((c) => ({ odd: odd(c.id) }))
      .agg((c) => ({ total: label(F.sum(twice(c.id))) }))
      .withColumn(
        "rank",
        F.rank().over(Window.partitionBy(odd(F.length("total"))).orderBy("total")),
      )
      .orderBy((c) => twice(c.rank).desc());
    expect(await tuples(totals)).toEqual([
      [true, "#18", 2],
      [false, "#12", 1],
    ]);
  });

  test("in SQL, which widens arguments and refuses to lose digits", async () => {
    await spark().udf.register("doubled", twice);
    const query = "SELECT doubled(doubled(n)), doubled(NULL) FROM VALUES (5) AS t(n)";
    expect(await tuples(spark().sql(query))).toEqual([[20n, null]]);
    await expect(spark().sql("SELECT doubled(1.5)").collect()).rejects.toThrow(
      "Argument 1 of doubled must be bigint, got decimal(2,1)",
    );
    await expect(spark().sql("SELECT doubled(1, 2)").collect()).rejects.toThrow("takes 1 arg");
  });

  test("a struct is matched by its names", async () => {
    const first = udf([T.struct({ a: T.int, b: T.int })], T.int, (pair) => pair.a);
    const swapped = ids(1).select(first(F.expr("named_struct('b', 1, 'a', 2)")));
    await expect(swapped.collect()).rejects.toThrow("got struct<b:int,a:int>");
  });

  test("in a cache, and beside the name of each row's file", async () => {
    const folder = `file://${temp("parts")}`;
    await ids(6, 1)
      .withColumn("part", (c) => c.id)
      .write.partitionBy("part")
      .parquet(folder);
    const read = spark().read.schema({ id: T.long }).parquet(folder).coalesce(1);
    const named = await read.select("id", twice("id"), F.input_file_name()).cache();
    const rows = await tuples(named);
    await named.unpersist();
    expect(rows).toHaveLength(6);
    for (const [id, doubled, file] of rows) {
      expect([doubled, file]).toEqual([2n * id, expect.stringContaining(`/part=${id}/`)]);
    }
  });
});

test("every type passes through an identity function unchanged", async () => {
  const tables = fc.sample(table, {
    seed: 33,
    numRuns: process.env.SPARKWRIGHT_TEST_FULL_JIT ? 100 : 8,
  });
  const kinds = new Set(
    JSON.stringify(tables.map(({ schema }) => schema)).match(/(?<="kind":")\w+/g),
  );
  expect(kinds.size).toBe(21);
  for (const { schema, rows } of tables) {
    const frame = spark().createDataFrame(rows, schema).coalesce(1);
    const each = schema.fields.map(({ name, type }) =>
      udf([type], type, (value) => value)(name).alias(name),
    );
    const passed = frame
      .select(...each)
      .mapPartitions(schema, (all) => all)
      .mapInArrow(schema, (batches) => batches);
    expect(exactly(await passed.collect())).toEqual(exactly(await frame.collect()));
  }
});

test("so does a time of day, where the server has that type", async () => {
  if (spark().version().startsWith("4.0")) return;
  await spark().conf.set("spark.sql.timeType.enabled", "true");
  const same = udf([T.time], T.time, (time) => time);
  expect(await tuples(ids(1).select(same(F.expr("time'23:59:59.000001'"))))).toEqual([
    ["23:59:59.000001"],
  ]);
});

test("an async function keeps the rows' order, within its bound", async () => {
  const slow = udf(
    [T.long],
    T.struct({ id: T.long, running: T.int }),
    async (id, state) => {
      const running = ++state.running;
      await new Promise((resolve) => setTimeout(resolve, Number(id % 3n)));
      state.running--;
      return { id, running };
    },
    { concurrency: 5, values: { running: 0 } },
  );
  const rows = await ids(200, 1)
    .select("id", (c) => ({ seen: slow(c.id) }))
    .collect();
  expect(rows.filter(({ id, seen }) => id !== seen.id)).toEqual([]);
  expect(Math.max(...rows.map(({ seen }) => seen.running))).toBe(5);
});

test("collected rows can be values, and keep their microseconds", async () => {
  const sql =
    "SELECT timestamp_micros(1700000000000001) AS at, map('a', 1.50) AS prices, X'01' AS mark";
  const rows = await spark().sql(sql).collect();
  const at = udf([], T.timestamp, (lookup) => lookup[0].at as Date, { values: rows });
  const [{ micros }] = await spark()
    .range(1)
    .select({ micros: F.unix_micros(at()) })
    .collect();
  expect(micros).toBe(1700000000000001n);
});

test("values arrive as they were at first, and a result may be reused", async () => {
  const values = { rates: new Map([[1n, 0.5]]), buffer: new Float64Array(1) };
  const rate = udf(
    [T.long],
    T.array(T.double),
    (id, { rates, buffer }) => buffer.fill(rates.get(id) ?? -1),
    { values },
  );
  values.rates.set(0n, 9);
  expect(await tuples(ids(3, 1).select(rate("id")))).toEqual([[[-1]], [[0.5]], [[-1]]]);
});

test("each function has its own copy of equal values, and a typed array its own buffer", async () => {
  const values = { seen: [] as string[], weights: Float32Array.of(1.5, 2), key: Buffer.from("ab") };
  const first = udf([], T.string, ({ seen }) => (seen[0] ??= "first"), { values });
  const second = udf([], T.string, ({ seen }) => (seen[0] ??= "second"), { values });
  const weights = udf([], T.array(T.float), (own) => [...new Float32Array(own.weights.buffer)], {
    values,
  });
  const key = udf([], T.string, (own) => Buffer.from(own.key.buffer).toString(), { values });
  const frame = ids(1, 1).select({ a: first(), b: second(), c: weights(), d: key() });
  expect(await tuples(frame)).toEqual([["first", "second", [1.5, 2], "ab"]]);
});

test("a worker sees that a server closed its connection between two tasks", async () => {
  const server = createServer((_, response) => response.end("ok")).listen(0, "127.0.0.1");
  await once(server, "listening");
  const post = udf([], T.string, async (url) => (await fetch(url, { method: "POST" })).text(), {
    values: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
  });
  try {
    // With two executors, the third task at the latest meets a worker again.
    for (let task = 0; task < 3; task++) {
      expect(await tuples(ids(1, 1).select(post()))).toEqual([["ok"]]);
      server.closeAllConnections();
    }
  } finally {
    server.close();
  }
});

test("a module brings its imports and packages", async () => {
  const edits = udf([T.string, T.string], T.int, text.edits);
  const cells = udf([T.string], T.array(T.string), text.cells);
  const digest = udf([T.string], T.string, text.default);
  const frame = spark().createDataFrame([{ word: "kitten", line: 'a,"b,c"' }]);
  expect(
    await tuples(frame.select(edits("word", F.lit("sitting")), cells("line"), digest("word"))),
  ).toEqual([[3, ["a", "b,c"], createHash("md5").update("kitten").digest("hex")]]);
  expect(await tuples(frame.select(udf([], T.string, text.folder)()))).toEqual([["string string"]]);
});

test("a module that the user has bundled is sent as it is", async () => {
  writeFileSync(temp("bundle.mjs"), "export const own = () => import.meta.url.endsWith('.mjs');");
  const { own } = fromModule<{ own: () => boolean }>(temp("bundle.mjs"), { bundled: true });
  expect(await tuples(ids(1, 1).select(udf([], T.boolean, own)()))).toEqual([[true]]);
});

test("what a function prints cannot touch the rows, and it sees no variable of the server's", async () => {
  const noisy = udf([], T.array(T.string), async () => {
    console.log("A function prints this");
    const { writeSync, readFileSync } = await import("node:fs");
    writeSync(1, "and this\n");
    return [readFileSync(0, "utf8"), ...Object.keys(process.env)];
  });
  const [[[input, ...names]]] = await tuples(ids(1, 1).select(noisy()));
  expect(input).toBe("");
  expect(names).toContain("PATH");
  expect(names.filter((name) => /SPARK|TOKEN|JAVA|HADOOP|HOME/.test(name))).toEqual([]);
});

describe("an error", () => {
  test("of an inline function has its message, and the line in this file", async () => {
    const picky = udf([T.long], T.long, (n) => {
      if (n > 0n) throw new Error(`Too large: ${n}, at postgres://me:hunter22@db/shop`);
      return n;
    });
    const file = fileURLToPath(import.meta.url);
    const line =
      readFileSync(file, "utf8")
        .split("\n")
        .findIndex((one) => one.includes("Too large")) + 1;
    const { message, errorClass } = await failureOf(ids(2, 1).select(picky("id")));
    expect(errorClass).toBe("NODE_FUNCTION_FAILED");
    expect(message).toMatch(
      /^The function udf failed: Error: Too large: 1, at postgres:..\[hidden\]@db/,
    );
    expect(message).toContain(`${file}:${line}:`);
    expect(message).not.toMatch(/worker-|\tat /);
  });

  test("of a module has the lines of its files, in a write too", async () => {
    const fails = udf([T.string], T.string, text.fails);
    const writing = ids(1, 1)
      .select(fails(F.lit("this")).alias("a"))
      .write.json(`file://${temp("no")}`);
    await expect(writing).rejects.toThrow(
      /^The function fails failed: RangeError: No use for this\n.*modules.refuse\.ts:2:.*\n.*modules.text\.ts:17:/,
    );
  });

  test("names a result that is not of the declared type", async () => {
    const half = udf([T.int], T.int, (n) => n / 2, { name: "half" });
    expect((await failureOf(ids(2, 1).select(half("id")))).message).toMatch(
      /Column "half" in row 2 must be a whole number .* got 0\.5/,
    );
  });
});
