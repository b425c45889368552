import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { inspect } from "node:util";
import { status } from "@grpc/grpc-js";
import { describe, expect, jest, test } from "@jest/globals";
import {
  AddArtifactsResponseSchema,
  AnalyzePlanResponseSchema,
  ExecutePlanResponseSchema,
} from "../../src/connect/generated/spark/connect/base_pb.js";
import { ConnectClient } from "../../src/connect/index.js";
import { freePort } from "../../src/server/network.js";
import { testRemote, waitFor } from "../support/index.js";
import { Gateway } from "./support/gateway.js";
import { cleanups, started, through } from "./support/proxied.js";
import {
  collect,
  failureOf,
  isWholeRange,
  queryPlan,
  runCommand,
  setConfig,
  SLOW_QUERY,
} from "./support/queries.js";
import { TcpProxy } from "./support/tcp-proxy.js";

describe("a first connection", () => {
  test("to a closed port fails without retries", async () => {
    const port = await freePort();
    const error = await failureOf(ConnectClient.open(`sc://127.0.0.1:${port}/;token=SECRET`));
    expect(error).toMatchObject({ name: "ConnectionError", reason: "unreachable" });
    expect(error.message).toMatch(new RegExp(`^Cannot reach .*:${port} .*ECONNREFUSED.*$`));
    expect(inspect(error)).not.toContain("SECRET");
  }, 10_000);

  test("to a port that never answers gives up", async () => {
    const silent = createServer((socket) => cleanups.push(() => socket.destroy()));
    await once(silent.listen(0, "127.0.0.1"), "listening");
    cleanups.push(() => silent.close());
    const { port } = silent.address() as AddressInfo;
    const error = await failureOf(
      ConnectClient.open(`sc://127.0.0.1:${port}/;connect_timeout_ms=200`),
    );
    expect(error.message).toContain("no answer within 200 ms");
  });

  test("to Spark 3.5 names the version that is needed", async () => {
    const gateway = await started(new Gateway(testRemote()));
    gateway.on.AnalyzePlan = (call) =>
      call.reply(AnalyzePlanResponseSchema, {
        result: { case: "sparkVersion", value: { version: "3.5.3" } },
      });
    const error = await failureOf(ConnectClient.open(gateway.remote));
    expect(error.reason).toBe("unsupported-server");
    expect(error.message).toMatch(/runs Spark 3\.5\.3, .* needs Spark 4\.0 or later/);
  });

  test("that is refused does not show the token, even if the server quotes it", async () => {
    const gateway = await started(new Gateway(testRemote()));
    gateway.on.AnalyzePlan = (call) =>
      call.fail(status.UNAUTHENTICATED, `Rejected ${call.headers.authorization}`);
    const error = await failureOf(ConnectClient.open(gateway.remote, { token: "SECRET" }));
    expect(error.reason).toBe("unauthenticated");
    expect(error.message).toContain("Rejected Bearer [hidden]");
    expect(inspect(error, { showHidden: true })).not.toContain("SECRET");
  });
});

describe("a query", () => {
  test("survives cuts in mid-result with nothing lost or repeated", async () => {
    const [proxy, client] = await through(new TcpProxy(testRemote()));
    proxy.cutAfter = [300_000, 1_000_000, 50_000];
    const rows = await collect(client, "select id from range(400000)");
    expect(proxy.cuts).toBe(3);
    expect(isWholeRange(rows, 400_000)).toBe(true);
  });

  test("survives a cut inside a batch larger than the server keeps for replay", async () => {
    const [proxy, client] = await through(new TcpProxy(testRemote()));
    proxy.cutAfter = [3_000_000];
    const [{ text }] = await collect(
      client,
      "select repeat('abc', 5000000 + id) text from range(1)",
    );
    expect(proxy.cuts).toBe(1);
    expect(text === "abc".repeat(5_000_000)).toBe(true);
  });

  test("reattaches when every stream ends after one response", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    gateway.on.ExecutePlan = gateway.on.ReattachExecute = (call) => call.forward(1);
    expect(isWholeRange(await collect(client, "select id from range(30000)"), 30_000)).toBe(true);
    expect(gateway.count("ExecutePlan")).toBe(1);
    expect(gateway.count("ReattachExecute")).toBeGreaterThanOrEqual(3);
    await waitFor("the release", () => gateway.count("ReleaseExecute") === 1);
  });

  test("that never reached the server is sent again", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    gateway.on.ExecutePlan = (call, nth) => (nth === 1 ? call.cut() : call.forward());
    expect(await collect(client, "select 1 as n")).toEqual([{ n: 1 }]);
    expect(gateway.count("ExecutePlan")).toBe(2);
  });

  test("that is aborted on its way is stopped when it arrives", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    const controller = new AbortController();
    let deliver: () => Promise<unknown>;
    let arrival: Promise<unknown> | undefined;
    gateway.on.ExecutePlan = async (call) => {
      deliver = await call.hold();
      controller.abort();
    };
    gateway.on.ReleaseExecute = async (release, nth) => {
      if (nth === 2) await (arrival = deliver());
      release.forward();
    };
    await failureOf(collect(client, SLOW_QUERY, controller));
    await waitFor("the late arrival", () => arrival);
    await waitFor("the release to be answered", () => gateway.calls.at(-1)?.isAnswered);
    expect(await client.interrupt()).toEqual([]);
  });

  test("gives up when the server stays away", async () => {
    const [proxy, client] = await through(new TcpProxy(testRemote()), ";retry_timeout_ms=300");
    proxy.stop();
    expect(await failureOf(collect(client, "select 1"))).toMatchObject({ reason: "unreachable" });
    expect(await failureOf(runCommand(client, "select 1"))).toMatchObject({
      reason: "unreachable",
    });
  });

  test("has its chunks joined, and a gap in its batches noticed", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    const batch = (data: number[], rest: object) => ({
      responseType: {
        case: "arrowBatch" as const,
        value: { rowCount: 2n, data: Uint8Array.from(data), ...rest },
      },
    });
    gateway.on.ExecutePlan = (call) =>
      call.reply(
        ExecutePlanResponseSchema,
        batch([1, 2], { startOffset: 0n, chunkIndex: 0n, numChunksInBatch: 2n }),
        batch([3], { startOffset: 0n, chunkIndex: 1n, numChunksInBatch: 2n }),
        batch([4], { startOffset: 5n }),
      );
    const responses = client.execute(queryPlan("select 1"));
    const { value } = await responses.next();
    expect(value?.responseType.value).toMatchObject({ data: Buffer.of(1, 2, 3) });
    expect(await failureOf(responses.next())).toMatchObject({ reason: "corrupt-transfer" });
  });
});

describe("a command", () => {
  test("runs once when its connection is cut", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    const table = `once_${randomBytes(6).toString("hex")}`;
    await runCommand(client, `create table ${table} (id long) using parquet`);
    cleanups.push(() => runCommand(client, `drop table ${table}`));

    gateway.calls.length = 0;
    gateway.on.ExecutePlan = (call) => call.forward(0, "cut");
    await runCommand(client, `insert into ${table} select id from range(0, 5, 1, 1)`);
    gateway.on = {};
    expect(gateway.count("ExecutePlan")).toBe(1);
    expect(gateway.count("ReattachExecute")).toBeGreaterThan(0);
    expect(isWholeRange(await collect(client, `select id from ${table}`), 5)).toBe(true);
  });

  test("is not spent on a connection that died during a long silence", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    gateway.calls.length = 0;
    gateway.on.AnalyzePlan = gateway.on.ExecutePlan = (call) =>
      gateway.calls.length === 1 ? call.cut() : call.forward();
    const clock = jest.spyOn(Date, "now").mockReturnValueOnce(Date.now() + 600_000);
    await runCommand(client, "create temp view v as select 1 n").finally(() => clock.mockRestore());
    expect(await collect(client, "table v")).toEqual([{ n: 1 }]);
  });

  test("that we lose track of is not sent again, and the error says so", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    gateway.on.ExecutePlan = (call) => call.cut();
    const error = await failureOf(runCommand(client, "create temp view v as select 1"));
    expect(error.reason).toBe("outcome-unknown");
    expect(gateway.count("ExecutePlan")).toBe(1);
  });
});

describe("other calls", () => {
  test("are retried while the server is unavailable, and not after other failures", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    gateway.on.Config = (call, nth) =>
      nth < 3 ? call.fail(status.UNAVAILABLE, "busy") : call.forward();
    await setConfig(client, "test.key", "1");
    expect(gateway.count("Config")).toBe(3);

    gateway.on.Config = (call) => call.fail(status.UNKNOWN, "broken");
    expect((await failureOf(setConfig(client, "test.key", "1"))).message).toContain("broken");
    expect(gateway.count("Config")).toBe(4);
  });

  test("upload a blob only once, and notice a failed checksum", async () => {
    const [gateway, client] = await through(new Gateway(testRemote()));
    const blob = randomBytes(600_000);
    const controller = new AbortController();
    const aborted = failureOf(client.cache([blob], controller));
    const both = Promise.all([client.cache([blob]), client.cache([blob, blob])]);
    controller.abort();
    const [[hash], twice] = await both;
    expect(await aborted).toMatchObject({ name: "AbortError" });
    expect([twice, await client.cache([blob])]).toEqual([[hash, hash], [hash]]);
    expect(gateway.count("AddArtifacts")).toBe(1);

    // The blob arrives, and the answer is lost.
    gateway.on.AddArtifacts = (call) => call.forward(0, "cut");
    await client.cache([randomBytes(10)]);
    expect(gateway.count("AddArtifacts")).toBe(2);

    gateway.on.AddArtifacts = (call) =>
      call.reply(AddArtifactsResponseSchema, {
        artifacts: [{ name: "jars/a.jar", isCrcSuccessful: false }],
      });
    const error = await failureOf(client.addJar("a.jar", Uint8Array.of(1)));
    expect(error.message).toContain("jars/a.jar was damaged");
  });
});
