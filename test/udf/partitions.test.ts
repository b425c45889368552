import { expect, test } from "@jest/globals";
import { F, fromModule, T } from "sparkwright";
import { useSpark } from "../support/index.js";
import type * as Arrow from "./modules/arrow.js";

const spark = useSpark();
const ids = (end: number, partitions = 2) => spark().range(0, end, 1, partitions);

test("each partition may give any number of rows, also from none", async () => {
  const counts = ids(30_000, 3)
    .where("id >= 10000")
    .mapPartitions(
      { rows: T.int, mark: T.string },
      async function* (rows, { mark }) {
        const total = { rows: 0, mark };
        yield total;
        for await (const { id } of rows) if (id % 2n === 0n) total.rows++;
        yield total;
      },
      { values: { mark: "x" } },
    );
  const rows = [0, 0, 0, 5000, 0, 5000].map((count) => ({ rows: count, mark: "x" }));
  expect(await counts.collect()).toEqual(rows);
});

test("rows are read and written as they are needed, so neither side need end", async () => {
  const endless = ids(1e15, 1).mapPartitions({ id: T.long }, async function* (rows) {
    for await (const { id } of rows) while (id === 7n) yield { id };
  });
  expect(await endless.take(3)).toEqual([{ id: 7n }, { id: 7n }, { id: 7n }]);
});

test("repeated names are told apart as in collect", async () => {
  const frame = ids(1, 1).selectExpr("1 AS a", "2 AS a");
  const names = frame.mapPartitions({ json: T.string }, async function* (rows) {
    for await (const row of rows) yield { json: JSON.stringify(row) };
  });
  expect(await names.collect()).toEqual([{ json: JSON.stringify(await frame.first()) }]);
});

test("batches go as typed arrays, plain arrays or vectors", async () => {
  const schema = { root: T.double, sign: T.string, id: T.long };
  const roots = ids(25_000)
    .withColumn("square", (c) => c.id.multiply(c.id).cast(T.double))
    .mapInArrow(schema, async function* (batches) {
      for await (const batch of batches) {
        const root = batch.getChild("square").toArray().map(Math.sqrt);
        yield { root, sign: Array.from(root, (x) => (x ? "+" : null)), id: batch.getChild("id") };
      }
    });
  const totals = roots.agg({ same: F.count_if(F.expr("root = id")), signs: F.count("sign") });
  expect(await totals.collect()).toEqual([{ same: 25_000n, signs: 24_999n }]);
});

test("a module may give tables of its own copy of Arrow", async () => {
  const { describe } = fromModule<typeof Arrow>(new URL("./modules/arrow.ts", import.meta.url));
  expect(await ids(2, 1).mapInArrow({ id: T.long, name: T.string }, describe).collect()).toEqual([
    { id: 0n, name: "n0" },
    { id: 1n, name: "n1" },
  ]);
});

test("groups are those of agg, with nulls and NaN, however much of each is read", async () => {
  const key = "array(NULL, double('nan'), 0D, double('-0.0'), 1D)[id % 5] AS key";
  const sizes = ids(30_000)
    .selectExpr("id", key)
    .groupBy("key")
    .mapGroups({ key: T.double, rows: T.int, rest: T.long }, async ({ key }, rows) => {
      let [count, rest] = [0, 0n];
      for await (const { id } of rows) {
        [count, rest] = [count + 1, rest | (1n << (id % 5n))];
        if (key === 1) break;
      }
      return [{ key, rows: count, rest }];
    });
  expect(await sizes.orderBy("key").collect()).toEqual([
    { key: null, rows: 6000, rest: 0b1n },
    { key: 0, rows: 12_000, rest: 0b1100n },
    { key: 1, rows: 1, rest: 0b10000n },
    { key: NaN, rows: 6000, rest: 0b10n },
  ]);
});

test("no keys make one group", async () => {
  const all = ids(5)
    .groupBy()
    .mapGroups({ sum: T.long }, async function* (_, rows) {
      let sum = 0n;
      for await (const { id } of rows) sum += id;
      yield { sum };
    });
  expect(await all.collect()).toEqual([{ sum: 10n }]);
});
