import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { describe, expect, test } from "@jest/globals";
import { connect, ConnectionError, type FitProgress } from "../../src/index.js";
import { cliJson, spawnScript } from "../cli/run-cli.js";
import { TcpProxy } from "../connect/support/tcp-proxy.js";
import { testPublishingFaults } from "../publishing/faults.js";
import { ScoringJob } from "../streams/scoring-job.js";
import { BLOBS, blobs, expectSameModel, METHODS, sizesOf } from "../support/fits.js";
import { isRunning, processes, useTempFolder, waitFor } from "../support/index.js";
import { useStandalone } from "../support/use-standalone.js";
import { testWorkerFaults } from "../udf/faults.js";

/** A scan of this many rows takes far longer than any test here. */
const ENDLESS = 50_000_000_000;

const temp = useTempFolder();
const { cluster, spark, ui, expectIdleAndEmpty } = useStandalone();
const [kMeans, canopy, kPrototypes] = METHODS;

const liveExecutors = async () => (await ui().executors()).filter(({ isActive }) => isActive);
const hasBusyExecutor = async () => (await liveExecutors()).some((one) => one.activeTasks > 0);

function killExecutor(id: string) {
  const executor = processes().find(
    ({ parent, command }) =>
      parent === cluster().workerPid && command.includes(`--executor-id ${id} `),
  );
  if (!executor) throw new Error(`The worker has no executor ${id}`);
  process.kill(executor.pid, "SIGKILL");
}

describe("a job that publishes", () => testPublishingFaults(spark, () => cluster().remote, 2));

describe("an executor that is killed while it holds a fit's blocks", () => {
  test.each(METHODS)("leaves the model of $name the same", async ({ rows, fit }) => {
    await waitFor("two executors", async () => (await liveExecutors()).length === 2);
    const data = blobs(spark(), rows);

    // The disturbed fit comes first, since cold executors leave more time to strike.
    const disturbed = fit(data);
    const holder = await waitFor(
      "a cached block",
      async () => (await liveExecutors()).find(({ rddBlocks }) => rddBlocks > 0),
      180,
    );
    killExecutor(holder.id);
    const jobsBefore = (await ui().jobs()).length;
    const model = await disturbed;

    expect((await ui().jobs()).length).toBeGreaterThan(jobsBefore);
    expect(sizesOf(model)).toEqual(Array(BLOBS).fill(rows / BLOBS));
    expectSameModel(model, await fit(data));
    await expectIdleAndEmpty();
  });
});

describe("a stream's rows are each labelled and written once", () => {
  test("when the query is stopped in mid-batch, and resumed in a new session", async () => {
    const job = await ScoringJob.prepare(spark(), temp("stopped"));
    const first = await connect(cluster().remote);
    await job.start(first);
    await job.untilWriting(1);
    await first.close();
    await expectIdleAndEmpty();
    await (await job.start(spark())).awaitTermination();
    await job.expectEachRowOnce(spark());
  });

  test("when the client is killed, and another takes over from the query that it left", async () => {
    const job = await ScoringJob.prepare(spark(), temp("killed"));
    const client = await job.startInClient(cluster().remote);
    await job.untilWriting(0);
    client.kill("SIGKILL");
    await (await job.start(spark())).awaitTermination();
    await job.expectEachRowOnce(spark());
  });

  test("when the connection is cut during the wait, and an executor is killed", async () => {
    const job = await ScoringJob.prepare(spark(), temp("cut"));
    const proxy = await new TcpProxy(cluster().remote).start();
    const session = await connect(proxy.remote);
    try {
      const ending = (await job.start(session)).awaitTermination();
      await job.untilWriting(0);
      proxy.cut();
      const busy = await waitFor("a running task", async () =>
        (await liveExecutors()).find(({ activeTasks }) => activeTasks > 0),
      );
      killExecutor(busy.id);
      expect(await ending).toBe(true);
      expect(proxy.connections).toBeGreaterThan(1);
    } finally {
      await session.close();
      proxy.stop();
    }
    await job.expectEachRowOnce(spark());
  });
});

describe("a function on the executors", () => testWorkerFaults(spark, () => cluster().remote));

test("two fits at once in one session give what each gives alone", async () => {
  const data = blobs(spark(), 100_000);
  const together = await Promise.all([canopy.fit(data), canopy.fit(data), kPrototypes.fit(data)]);
  const alone = await canopy.fit(data);
  expectSameModel(together[0], alone);
  expectSameModel(together[1], alone);
  expectSameModel(together[2], await kPrototypes.fit(data));
  await expectIdleAndEmpty();
});

describe("an abort", () => {
  test("ends the running job", async () => {
    const controller = new AbortController();
    const fitting = kMeans.fit(blobs(spark(), ENDLESS), { signal: controller.signal });
    await waitFor("a running task", hasBusyExecutor);
    controller.abort();
    await expect(fitting).rejects.toMatchObject({ name: "AbortError" });
    await expectIdleAndEmpty();
  });

  test("releases the fit's caches, and leaves the caller's", async () => {
    const data = await blobs(spark(), kMeans.rows).persist();
    await data.count();
    const controller = new AbortController();
    const onProgress = ({ iteration }: FitProgress) => {
      if (iteration !== undefined) controller.abort();
    };
    const fitting = kMeans.fit(data, { signal: controller.signal, onProgress });
    await expect(fitting).rejects.toMatchObject({ name: "AbortError" });

    await waitFor("one cache to be left", async () => (await ui().caches()).length === 1, 15);
    expect((await data.storageLevel()).useMemory).toBe(true);
    await data.unpersist();
    await expectIdleAndEmpty();
  });

  test("by Ctrl-C, while rows are being written, leaves no output that looks whole", async () => {
    await blobs(spark(), 2_000_000).write.parquet(temp("input"));
    const { child, ended } = spawnScript("src/cli/main.ts", [
      ...["cluster", `file://${temp("input")}`, "--columns", "x0,x1", "--k", `${BLOBS}`],
      ...["--remote", cluster().remote, "--out", temp("out")],
      ...["--assignments", `file://${temp("assignments")}`],
    ]);
    const aside = temp(".sparkwright-aside-assignments");
    const isWriting = async () =>
      (await readdir(aside).catch(() => [])).some((run) => existsSync(`${aside}/${run}/next`));
    await waitFor("the write to begin", isWriting, 180);
    child.kill("SIGINT");

    expect(await ended).toMatchObject({ signal: "SIGINT", stdout: "" });
    await expectIdleAndEmpty();
    expect([existsSync(temp("assignments")), existsSync(temp("out"))]).toEqual([false, false]);
  });
});

test("`server start` runs on a standalone master, and `server stop` frees its executors", async () => {
  process.env.SPARKWRIGHT_STATE_DIR = temp("state");
  const ofWorker = () => processes().filter(({ parent }) => parent === cluster().workerPid);
  const size = ["--num-executors", "1", "--executor-memory", "768m"];
  const server = await cliJson("server", "start", "--master", cluster().master, ...size);
  try {
    const session = await connect(server.remote);
    expect(Number(await session.range(7).count())).toBe(7);
    await session.close();
    expect(ofWorker().filter(({ command }) => command.includes("-Xmx768M"))).toHaveLength(1);
  } finally {
    await cliJson("server", "stop");
  }
  expect(isRunning(server.pid)).toBe(false);
  await waitFor("its executor to end", () => ofWorker().length === 2);
});

// Last, since it ends the cluster.
test("a server that is killed gives a clear error, once the retries are spent", async () => {
  const session = await connect(`${cluster().remote};retry_timeout_ms=3000`);
  const outcome = kMeans.fit(blobs(session, ENDLESS)).catch((error: unknown) => error);
  await waitFor("a running task", hasBusyExecutor);
  process.kill(cluster().server.submit.pid, "SIGKILL");

  expect(await outcome).toBeInstanceOf(ConnectionError);
  expect(await outcome).toMatchObject({ message: expect.stringContaining(session.address) });
  await session.close();
}, 60_000);
