import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { connect, type SparkSession } from "sparkwright";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { runScript } from "../connect/support/script.js";
import { activeNames } from "../streams/arrivals.js";
import { runProgram, sourceUrl, useTempFolder, waitFor } from "../support/index.js";
import { javaOptions } from "../support/standalone.js";

const EXPIRY_SECONDS = 10;
const temp = useTempFolder();
let server: LaunchedServer;

beforeAll(async () => {
  const conf = {
    "spark.driver.extraJavaOptions": javaOptions(),
    "spark.connect.session.manager.defaultSessionTimeout": `${EXPIRY_SECONDS}s`,
    "spark.connect.session.manager.maintenanceInterval": "500ms",
  };
  server = await launchServer({ master: "local[2]", driverMemory: "1g", conf }, {});
});
afterAll(() => server.stop());

/** The source of a query that starts a batch several times a second, and its checkpoint's name. */
function ticking(name: string) {
  return `await spark.readStream.format("rate-micro-batch").option("rowsPerBatch", 1).load()
    .writeStream.format("noop").queryName("${name}").trigger({ processingTime: "200 milliseconds" })
    .option("checkpointLocation", ${JSON.stringify(temp(name))}).start();`;
}

function ticks(spark: SparkSession, name: string) {
  const rows = spark.readStream.format("rate-micro-batch").option("rowsPerBatch", 1).load();
  const writer = rows.writeStream.format("noop").trigger({ processingTime: "200 milliseconds" });
  return writer.queryName(name).option("checkpointLocation", temp(name));
}

/** Judged by its checkpoint, since a call to its session would keep that alive. */
async function isRunning(name: string) {
  const folder = temp(name, "offsets");
  const latest = () => (existsSync(folder) ? readdirSync(folder).join() : "");
  const before = latest();
  await sleep(3000);
  return latest() !== before;
}

async function startClient(name: string) {
  const { child } = await runProgram(`
    import { connect } from ${sourceUrl("index.ts")};
    const spark = await connect(${JSON.stringify(server.remote)});
    ${ticking(name)}
    console.log("started");
    setInterval(() => {}, 1000);`);
  await waitFor("a batch", () => existsSync(temp(name, "commits", "1")));
  return child;
}

const run = (body: string, parameters = "") =>
  runScript(body, [], { SPARK_REMOTE: server.remote + parameters });

test("a query outlives its session's idle time while its client lives, and not after", async () => {
  const client = await startClient("idle");
  await sleep(1500 * EXPIRY_SECONDS);
  expect(await isRunning("idle")).toBe(true);
  client.kill("SIGKILL");
  expect(await isRunning("idle")).toBe(true);
  await waitFor("the session to expire", async () => !(await isRunning("idle")));
});

test.each(["SIGINT", "SIGTERM"] as const)(
  "%s stops a query before it ends the process",
  async (signal) => {
    const client = await startClient(signal);
    client.kill(signal);
    expect(await once(client, "exit")).toEqual([null, signal]);
    expect(await isRunning(signal)).toBe(false);
  },
);

test("a program that runs out of work stops its query, and says so", async () => {
  expect(await run(ticking("ended"))).toContain('Stopped the streaming query "ended"');
  expect(await isRunning("ended")).toBe(false);
});

test("a program whose queries are over ends without a word", async () => {
  const finite = ticking("finite").replace(/processingTime: ".*?"/, "availableNow: true");
  const body = `const query = ${finite} await query.awaitTermination(); process.exit();`;
  expect(await run(body)).toBe("");
});

test("a program that exits at once says how to reach its query", async () => {
  const said = await run(`${ticking("exited")} process.exit();`);
  const [, parameter] =
    /without stopping the streaming query "exited".* (session_id=\S+)/.exec(said) ?? [];
  const spark = await connect(`${server.remote};${parameter}`);
  expect(await activeNames(spark)).toEqual(["exited"]);
  await spark.close();
});

test("a query in a named session is left running, with a warning", async () => {
  const parameter = `;session_id=${randomUUID()}`;
  expect(await run(ticking("named"), parameter)).toContain("without stopping the streaming query");
  const spark = await connect(server.remote + parameter);
  await (await spark.streams.get("named"))?.stop();
  expect(await spark.streams.awaitAnyTermination({ timeoutMs: 1 })).toBe(true);
  await spark.close();
});

test("closing a session, or interrupting all of it, stops its queries", async () => {
  const spark = await connect(server.remote);
  const interrupted = await ticks(spark, "interrupted").start();
  await spark.interruptAll();
  expect(await interrupted.awaitTermination()).toBe(true);

  await using query = await ticks(spark, "closed").start();
  const waiting = query.awaitTermination().catch((error) => error);
  await spark.close();
  expect(await waiting).toMatchObject({ reason: "closed" });
  expect(await isRunning("closed")).toBe(false);
});

test("a start that is aborted at any moment leaves no query", async () => {
  const spark = await connect(server.remote);
  for (const delay of [0, 10, 20, 40, 80, 160]) {
    const signal = AbortSignal.timeout(delay);
    const starting = ticks(spark, `aborted${delay}`).start(undefined, { signal });
    await (await starting.catch(() => undefined))?.stop();
  }
  await sleep(2000);
  await waitFor("no query", async () => (await activeNames(spark)).length === 0);
  await spark.close();
});
