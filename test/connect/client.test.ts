import { createHash, randomBytes, randomUUID } from "node:crypto";
import { describe, expect, test } from "@jest/globals";
import {
  ConnectClient,
  ConnectionError,
  SessionExpiredError,
  SparkError,
  type Progress,
} from "../../src/connect/index.js";
import { describeWithOwnCluster, SparkUi, testRemote, waitFor } from "../support/index.js";
import {
  collect,
  failureOf,
  isWholeRange,
  queryPlan,
  setConfig,
  SLOW_QUERY,
  useClient,
} from "./support/queries.js";

const client = useClient();

/** Starts the slow query, and resolves once its task is running. */
async function startSlowQuery(options = {}, on = client()) {
  await setConfig(on, "spark.connect.progress.reportInterval", "100ms");
  const reports: Progress[] = [];
  const onProgress = (progress: Progress) => void reports.push(progress);
  const failure = failureOf(collect(on, SLOW_QUERY, { ...options, onProgress }));
  const progress = await waitFor("a task", () => reports.find((each) => each.runningTasks > 0));
  return { failure, progress };
}

describe("results", () => {
  test("overlapping actions each get their own rows, in order, over several batches", async () => {
    const { signal } = new AbortController();
    const counts = [100_000, 0, 1, 25_000];
    const results = await Promise.all(
      counts.map((count) => collect(client(), `select id from range(${count})`, { signal })),
    );
    expect(results.map((rows, i) => isWholeRange(rows, counts[i]))).not.toContain(false);
  });

  test("a paused result does not hold up other actions, and leaving it ends it", async () => {
    const query = "select repeat('x', 1000 + id % 2) from range(0, 20000, 1, 1)";
    const own = await ConnectClient.open(testRemote());
    await setConfig(own, "spark.sql.execution.arrow.maxRecordsPerBatch", "200");
    for await (const { responseType } of own.execute(queryPlan(query))) {
      if (responseType.case !== "arrowBatch") continue;
      expect(await collect(own, "select 7 as n")).toEqual([{ n: 7 }]);
      break;
    }
    expect(await own.interrupt()).toEqual([]);
    await own.close();
  });

  test("a 5 MiB value arrives, and past the message limit the error names the setting", async () => {
    const query = `select repeat('ab', ${5 * 2 ** 19}) as text`;
    const [{ text }] = await collect(client(), query);
    expect(text === "ab".repeat(5 * 2 ** 19)).toBe(true);

    const small = await ConnectClient.open(`${testRemote()};grpc_max_message_size=1000000`);
    for (const tooLarge of [query, `select '${"x".repeat(1_000_000)}'`]) {
      const error = await failureOf(collect(small, tooLarge));
      expect(error).toMatchObject({ name: "ConnectionError", reason: "message-too-large" });
      expect(error.message).toContain("grpc_max_message_size");
    }
    expect(await collect(small, "select 1 as n")).toEqual([{ n: 1 }]);
    await small.close();
  });
});

describe("errors", () => {
  test("a failure has Spark's class, state and parameters", async () => {
    const error = await failureOf(collect(client(), "select nope from range(1)"));
    expect(error).toBeInstanceOf(SparkError);
    expect(error).toMatchObject({
      errorClass: "UNRESOLVED_COLUMN.WITH_SUGGESTION",
      sqlState: "42703",
      parameters: { objectName: "`nope`" },
    });
    expect(error.javaClasses).toContain("org.apache.spark.sql.AnalysisException");
  });

  test("a message too long for the trailers arrives whole", async () => {
    const text = `${"long ".repeat(1000)}end`;
    const error = await failureOf(collect(client(), `select raise_error('${text}')`));
    expect(error.errorClass).toBe("USER_RAISED_EXCEPTION");
    expect(error.message).toContain(text);
    expect(error.parameters.errorMessage).toBe(text);
  });

  test("a session that the server has dropped gives a typed error, and a new one works", async () => {
    const shared = `${testRemote()};session_id=${randomUUID()}`;
    const [first, second] = [await ConnectClient.open(shared), await ConnectClient.open(shared)];
    await first.close();
    expect(await failureOf(collect(second, "select 1"))).toBeInstanceOf(SessionExpiredError);
    await second.close();

    const fresh = await ConnectClient.open(testRemote());
    expect(await collect(fresh, "select 1 as n")).toEqual([{ n: 1 }]);
    await fresh.close();
  });
});

describe("stopping", () => {
  test("progress is reported, and an abort rejects with its reason", async () => {
    const controller = new AbortController();
    const { failure, progress } = await startSlowQuery({ signal: controller.signal });
    expect(progress).toMatchObject({ totalTasks: 1, completedTasks: 0, runningTasks: 1 });
    const reason = new Error("enough");
    controller.abort(reason);
    expect(await failure).toBe(reason);
    expect(await client().interrupt()).toEqual([]);
    expect(await failureOf(collect(client(), "select 1", controller))).toBe(reason);
  });

  test("a tag interrupts only its own action", async () => {
    const { failure } = await startSlowQuery({ tags: ["slow"] });
    expect(await client().interrupt({ tag: "other" })).toEqual([]);
    expect(await client().interrupt({ tag: "slow" })).toHaveLength(1);
    expect(await failure).toMatchObject({ errorClass: "OPERATION_CANCELED" });
  });

  test("closing ends running actions and refuses new ones", async () => {
    const own = await ConnectClient.open(testRemote());
    const { failure } = await startSlowQuery({}, own);
    await Promise.all([own.close(), own.close()]);
    for (const error of [await failure, await failureOf(collect(own, "select 1"))]) {
      expect(error).toBeInstanceOf(ConnectionError);
      expect(error.reason).toBe("closed");
    }
  });
});

describeWithOwnCluster("as the cluster sees it", () => {
  test("an abort stops the job", async () => {
    // Other test files share the cluster.
    const isOurs = ({ jobTags }) => jobTags.some((tag) => tag.includes(client().sessionId));
    const running = async () => (await new SparkUi().runningJobs()).filter(isOurs).length;
    const controller = new AbortController();
    const { failure } = await startSlowQuery({ signal: controller.signal });
    await waitFor("the job to show", async () => (await running()) > 0);
    controller.abort();
    expect(await failure).toMatchObject({ name: "AbortError" });
    await waitFor("the job to stop", async () => (await running()) === 0, 30);
  });
});

test("analysis, configuration and cached blobs", async () => {
  expect(client().version).toMatch(/^4\.\d+\.\d+/);
  const plan = queryPlan("select 1 as n");
  const { treeString } = await client().analyze({ case: "treeString", value: { plan } });
  expect(treeString).toContain("n: integer");

  await setConfig(client(), "test.key", "é");
  const { pairs } = await client().config({ case: "get", value: { keys: ["test.key"] } });
  expect(pairs).toMatchObject([{ key: "test.key", value: "é" }]);

  const blobs = [randomBytes(1_300_000), randomBytes(10), new Uint8Array()];
  const hashes = blobs.map((blob) => createHash("sha256").update(blob).digest("hex"));
  expect(await client().cache([...blobs, blobs[1]])).toEqual([...hashes, hashes[1]]);
});
