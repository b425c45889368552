import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { ConnectClient, SessionExpiredError } from "../../src/connect/index.js";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { freePort } from "../../src/server/network.js";
import { Gateway } from "../connect/support/gateway.js";
import { collect, failureOf, isWholeRange, SLOW_QUERY } from "../connect/support/queries.js";
import { runScript } from "../connect/support/script.js";
import { SparkUi, waitFor } from "../support/index.js";

// These need settings that a server takes only at its start, so they have a server of their own.
let server: LaunchedServer;
let uiPort: number;

function launch() {
  const conf = {
    "spark.connect.execute.reattachable.senderMaxStreamSize": "100k",
    "spark.connect.execute.reattachable.senderMaxStreamDuration": "1s",
    "spark.connect.grpc.maxInboundMessageSize": "2m",
    "spark.ui.enabled": true,
    "spark.ui.port": uiPort,
  };
  return launchServer({ master: "local[2]", driverMemory: "2g", conf });
}

async function withClient(remote: string, use: (client: ConnectClient) => Promise<void>) {
  const client = await ConnectClient.open(remote);
  await use(client).finally(() => client.close());
}

beforeAll(async () => {
  uiPort = await freePort();
  server = await launch();
});
afterAll(() => server.stop());

test("a result spans many short streams, and a slow query outlasts several", async () => {
  const gateway = await new Gateway(server.remote).start();
  await withClient(gateway.remote, async (client) => {
    expect(isWholeRange(await collect(client, "select id from range(200000)"), 200_000)).toBe(true);
    expect(gateway.count("ReattachExecute")).toBeGreaterThan(5);

    const slow = "select id, java_method('java.lang.Thread', 'sleep', 3000L) from range(1)";
    expect(isWholeRange(await collect(client, slow), 1)).toBe(true);
    expect(gateway.count("ExecutePlan")).toBe(2);
  }).finally(() => gateway.stop());
});

test("a value above the message limit arrives in chunks", () =>
  withClient(`${server.remote};grpc_max_message_size=3000000`, async (client) => {
    const [{ text }] = await collect(client, "select repeat('abc', 2000000) text");
    expect(text === "abc".repeat(2_000_000)).toBe(true);
  }));

test("a request above the server's limit names the server's setting", () =>
  withClient(server.remote, async (client) => {
    const error = await failureOf(collect(client, `select '${"x".repeat(5_000_000)}'`));
    expect(error.message).toContain("spark.connect.grpc.maxInboundMessageSize");
  }));

test("a wrong token is refused", async () => {
  const error = await failureOf(ConnectClient.open(server.remote, { token: "wrong" }));
  expect(error.reason).toBe("unauthenticated");
});

test("an abort stops the job", () =>
  withClient(server.remote, async (client) => {
    const ui = new SparkUi(`http://127.0.0.1:${uiPort}`);
    const controller = new AbortController();
    const failure = failureOf(collect(client, SLOW_QUERY, controller));
    await waitFor("the job to start", async () => (await ui.runningJobs()).length > 0);
    controller.abort();
    expect(await failure).toMatchObject({ name: "AbortError" });
    await waitFor("the job to stop", async () => (await ui.runningJobs()).length === 0, 30);
  }));

test("10 million rows are iterated in a heap of 128 MiB", async () => {
  const output = await runScript(
    `let sum = 0n;
     const frame = spark.range(10_000_000).selectExpr("id", "string(id) text");
     for await (const { id } of frame.toLocalIterator()) sum += id;
     await spark.close();
     console.log(String(sum));`,
    ["--max-old-space-size=128"],
    { SPARK_REMOTE: server.remote },
  );
  expect(output).toBe(String((10_000_000 * 9_999_999) / 2));
});

test("a restarted server is noticed, and a new connection works", async () => {
  // Each start draws a new token, so a gateway supplies the current one, as a real proxy would.
  const gateway = await new Gateway(server.remote).start();
  await withClient(gateway.remote, async (client) => {
    await server.stop();
    server = await launch();
    gateway.switchTo(server.remote);
    expect(await failureOf(collect(client, "select 1"))).toBeInstanceOf(SessionExpiredError);
  }).finally(() => gateway.stop());
  await withClient(server.remote, async (client) => {
    expect(await collect(client, "select 1 n")).toEqual([{ n: 1 }]);
  });
});
