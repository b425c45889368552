import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "@jest/globals";
import { connect, F, InputError, KMeans, T } from "../../src/index.js";
import { started } from "../connect/support/proxied.js";
import { TcpProxy } from "../connect/support/tcp-proxy.js";
import { runProgram, sourceUrl, waitFor } from "../support/index.js";
import { useStandalone } from "../support/use-standalone.js";

delete process.env.SPARKWRIGHT_TEST_FULL_JIT;

const {
  cluster,
  spark: colleague,
  ui,
} = useStandalone({
  driverMemory: "512m",
  conf: { "spark.rpc.message.maxSize": 4, "spark.connect.grpc.maxInboundMessageSize": "4m" },
});
const schema = { n: T.int, text: T.string };

test("more rows than the driver's heap could hold arrive, and go with the session", async () => {
  const [BATCHES, ROWS, LENGTH] = [300, 1000, 2000];
  async function* batches() {
    for (let start = 0; start < BATCHES * ROWS; start += ROWS) {
      yield Array.from({ length: ROWS }, (_, at) => ({ n: start + at, text: "x".repeat(LENGTH) }));
    }
  }
  const spark = await connect(cluster().remote);
  const frame = await spark.createDataFrame(batches(), schema);
  const rows = await frame.select("n", F.length("text").alias("length")).collect();
  expect(rows.length).toBe(BATCHES * ROWS);
  expect(rows.every(({ n, length }, at) => n === at && length === LENGTH)).toBe(true);
  expect((await ui().caches()).every(({ storageLevel }) => storageLevel.includes("2x"))).toBe(true);

  await spark.close();
  await waitFor("the blocks to go", async () => (await ui().caches()).length === 0);
});

test("a row too large for a task is refused before any is sent", async () => {
  const proxy = await started(new TcpProxy(cluster().remote));
  await using spark = await connect(proxy.remote);
  const rows = [1, 2, 5].map((n) => ({ n, text: "x".repeat(n << 20) }));
  const counting = spark.createDataFrame(rows, schema).count();
  await expect(counting).rejects.toThrow(InputError);
  await expect(counting).rejects.toThrow(/5 MiB .* spark.rpc.message.maxSize of 4 MiB. Raise/);
  expect(proxy.bytesSent).toBeLessThan(10_000);
});

describe("uploaded rows leave the executors", () => {
  const ROWS = 100_000;
  const rows = Array.from({ length: ROWS }, (_, n) => ({ n, text: "x" }));
  const areGone = async () => (await ui().caches()).length === 0;
  const blocksCome = () => waitFor("blocks", async () => !(await areGone()));
  const blocksGo = () => waitFor("the blocks to go", areGone, 30);

  test("when their upload is aborted, though the session goes on", async () => {
    await using spark = await connect(cluster().remote);
    const controller = new AbortController();
    async function* batches() {
      yield* [rows, rows];
      await blocksCome();
      controller.abort(new Error("Enough"));
      yield rows;
    }
    await expect(spark.createDataFrame(batches(), schema, controller)).rejects.toThrow("Enough");
    await blocksGo();
    expect(await spark.range(3).count()).toBe(3);
  });

  test("on close, though views read them, while a colleague's cache of another view stays", async () => {
    const cached = await colleague().range(77).persist();
    const spark = await connect(cluster().remote);
    await spark.createDataFrame(rows, schema).createTempView("Uploaded");
    await spark.sql("SELECT n % 3 AS third FROM uploaded").createTempView("thirds");
    await spark.range(77).createTempView("other");
    // A shuffle starts one of the threads that keep a session in memory.
    expect(await spark.table("thirds").distinct().count()).toBe(3);
    await blocksCome();
    await spark.close();
    await blocksGo();
    expect((await cached.storageLevel()).useMemory).toBe(true);
  });

  test("when a script ends without closing its session", async () => {
    const { child } = await runProgram(
      `import { SparkSession } from ${sourceUrl("dataframe/session/spark-session.ts")};
       const spark = await SparkSession.open(${JSON.stringify(cluster().remote)});
       await spark.createDataFrame(Array.from({ length: ${ROWS} }, (_, n) => ({ n }))).count();
       const alive = setInterval(() => {}, 1000);
       process.once("SIGUSR2", () => clearInterval(alive));
       console.log();`,
    );
    await blocksCome();
    child.kill("SIGUSR2");
    expect(await once(child, "exit")).toEqual([0, null]);
    await blocksGo();
  });

  test("on close after a fit", async () => {
    const spark = await connect(cluster().remote);
    await new KMeans({ features: ["n"], k: 2 }).fit(spark.createDataFrame(rows, schema));
    await spark.close();
    await blocksGo();
  });

  test("but not while a global view reads them", async () => {
    const spark = await connect(cluster().remote);
    await spark.createDataFrame(rows, schema).createGlobalTempView("shared");
    await spark.close();
    await sleep(5000);
    await using reader = await connect(cluster().remote);
    expect(await reader.table("global_temp.shared").count()).toBe(ROWS);
  });
});
