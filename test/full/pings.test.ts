import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { connect } from "../../src/index.js";
import { installSpark } from "../../src/server/install.js";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { TcpProxy } from "../connect/support/tcp-proxy.js";
import { printEachStep } from "../support/standalone.js";

// Before 4.3, the server drops a client at its third ping within five minutes of the one before.
let server: LaunchedServer;
beforeAll(async () => {
  process.env.SPARK_HOME = (await installSpark("4.1.4", { onProgress: printEachStep() })).home;
  server = await launchServer({ master: "local[2]", driverMemory: "1g" });
});
afterAll(() => server.stop());

/** The optimiser works out a function of literal rows, so explaining this takes that long. */
async function explainFor(seconds: number, parameters = "") {
  const proxy = await new TcpProxy(server.remote).start();
  await using spark = await connect(proxy.remote + parameters);
  await spark.conf.get("spark.master");
  const before = proxy.connections;
  const sleep = `java_method('java.lang.Thread', 'sleep', ms)`;
  const query = spark.sql(`SELECT ${sleep} FROM VALUES (${seconds * 1000}L) AS rows(ms)`);
  const start = performance.now();
  await query.explainString();
  expect(performance.now() - start).toBeGreaterThan(seconds * 1000);
  await spark.close();
  proxy.stop();
  return { reconnections: proxy.connections - before };
}

test.concurrent("an analysis of over four minutes keeps its connection on Spark 4.1", async () => {
  expect(await explainFor(250)).toEqual({ reconnections: 0 });
});

test.concurrent("pings that the user has made too frequent are slowed after one drop", async () => {
  expect(await explainFor(15, ";grpc_keepalive_time_ms=1000")).toEqual({ reconnections: 1 });
});
