import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { SparkSession, T } from "../../src/dataframe/index.js";
import { PieceEncoder, withTinyJoined } from "../../src/dataframe/session/upload/pieces.js";
import { decodeRows } from "../../src/dataframe/values/index.js";
import { testRemote } from "../support/index.js";
import { cleanups, started } from "./support/proxied.js";
import { TcpProxy } from "./support/tcp-proxy.js";
import { seeded } from "../support/seeded.js";

test.each([3, 32])("a frame of 0.9 MB that a plan uses %i times is sent once", async (uses) => {
  const proxy = await started(new TcpProxy(testRemote()));
  const spark = await SparkSession.open(proxy.remote);
  cleanups.push(() => spark.close());
  const rows = Array.from({ length: 900 }, (_, n) => ({ n, text: "x".repeat(1000) }));
  const frame = spark.createDataFrame(rows);
  const repeated = Array.from({ length: uses }, () => frame).reduce((all, one) => all.union(one));
  expect(await repeated.count()).toBe(uses * rows.length);
  expect(proxy.bytesSent).toBeLessThan(1_000_000);
});

test("a column still finds its frame after the frame's rows have been moved", async () => {
  const spark = await SparkSession.open(testRemote());
  cleanups.push(() => spark.close());
  const [a, b, c] = [0, 1, 2].map((n) => spark.createDataFrame([{ n, text: "x".repeat(900_000) }]));
  const joined = a.crossJoin(b).crossJoin(c).untyped();
  expect(await joined.select(b.col("n")).collect()).toEqual([{ n: 1 }]);
});

test("batches of any sizes become pieces with the same rows, and tiny ones are joined", async () => {
  const schema = T.struct({ n: T.int });
  const sizes = fc.array(fc.constantFrom(1, 7, 900, 12_000), { maxLength: 30 });
  const property = fc.asyncProperty(sizes, async (batchSizes) => {
    const encoder = new PieceEncoder(schema);
    let count = 0;
    async function* encoded() {
      for (const length of batchSizes) {
        yield* encoder.encode(Array.from({ length }, () => ({ n: count++ })));
      }
    }
    const pieces = [];
    for await (const { arrow } of withTinyJoined(encoded(), schema)) {
      pieces.push(decodeRows(arrow, schema));
    }
    expect(pieces.flat().filter(({ n }, at) => n === at).length).toBe(count);
    const large = batchSizes.filter((size) => size === 12_000).length;
    expect(pieces.length).toBeLessThanOrEqual(3 * large + 3);
  });
  await fc.assert(property, seeded(10));
});
