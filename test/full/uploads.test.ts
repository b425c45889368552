import { expect, test } from "@jest/globals";
import { connect, F, InputError, T } from "../../src/index.js";
import { started } from "../connect/support/proxied.js";
import { TcpProxy } from "../connect/support/tcp-proxy.js";
import { waitFor } from "../support/index.js";
import { useStandalone } from "../support/use-standalone.js";

delete process.env.SPARKWRIGHT_TEST_FULL_JIT;

const { cluster, ui } = useStandalone({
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
