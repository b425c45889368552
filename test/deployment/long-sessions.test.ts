import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { connect, SessionExpiredError } from "../../src/index.js";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { javaOptions } from "../support/standalone.js";

// Spark's own limits are 2 minutes for a stream, 5 for a result and 60 for a session.
const conf = {
  "spark.connect.execute.reattachable.senderMaxStreamDuration": "1s",
  "spark.connect.execute.manager.detachedTimeout": "4s",
  "spark.connect.execute.manager.maintenanceInterval": "200ms",
  "spark.connect.session.manager.defaultSessionTimeout": "6s",
  "spark.connect.session.manager.maintenanceInterval": "200ms",
  "spark.driver.extraJavaOptions": javaOptions(),
};
const PAST_ALL_LIMITS_MS = 8000;
const ROWS = 300_000;

let server: LaunchedServer;
beforeAll(async () => {
  server = await launchServer({ master: "local[2]", driverMemory: "1g", conf });
});
afterAll(() => server.stop());

/** Reads 60 MB, which is more than the client's buffers and the server's replay buffer hold. */
async function countInOrder(onRow: (index: number) => unknown) {
  await using spark = await connect(`${server.remote};retry_timeout_ms=0`);
  const frame = spark.range(ROWS).selectExpr("id", "repeat('x', 200) padding");
  let count = 0;
  for await (const { id } of frame.toLocalIterator()) {
    if (id === BigInt(count)) await onRow(count++);
  }
  return count;
}

test.concurrent(
  "a reader that pauses for longer than the server waits gets every row",
  async () => {
    const pauseOnce = (index: number) => index === 15_000 && sleep(PAST_ALL_LIMITS_MS);
    expect(await countInOrder(pauseOnce)).toBe(ROWS);
  },
);

test.concurrent("an idle session expires, and the error says what to do", async () => {
  await using spark = await connect(server.remote);
  await sleep(PAST_ALL_LIMITS_MS);
  const counting = spark.range(1).count();
  await expect(counting).rejects.toThrow(SessionExpiredError);
  await expect(counting).rejects.toThrow(/has expired .* Connect again/);
});

test("a reader that computes slowly, and never waits, gets every row", async () => {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const block = (index: number) =>
    index < 800 && Atomics.wait(cell, 0, 0, PAST_ALL_LIMITS_MS / 800);
  expect(await countInOrder(block)).toBe(ROWS);
});
