import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { connect, F, T, udf, type SparkSession } from "sparkwright";
import { arrive, idsIn } from "../streams/arrivals.js";
import {
  isRunning,
  processes,
  runProgram,
  sourceUrl,
  useTempFolder,
  waitFor,
} from "../support/index.js";

/** For a cluster whose executors are on this machine. One of them is killed. */
export function testWorkerFaults(spark: () => SparkSession, remote: () => string) {
  const temp = useTempFolder();
  const ids = (end: number) => spark().range(0, end, 1, 1);

  /** Starts a function that never yields, and gives its worker's process. */
  async function startSpinning(name: string, signal?: AbortSignal) {
    const spin = udf(
      [],
      T.int,
      async (path) => {
        const { existsSync, writeFileSync } = await import("node:fs");
        if (existsSync(path)) return 1;
        writeFileSync(path, `${process.pid}`);
        for (;;);
      },
      { values: temp(name) },
    );
    const outcome = ids(1)
      .select(spin().alias("n"))
      .collect({ signal })
      .catch((error) => error);
    const pid = await waitFor(
      "a worker",
      () => existsSync(temp(name)) && Number(readFileSync(temp(name))),
    );
    return { pid, outcome };
  }

  test("a worker that dies in mid-task is retried, and each row comes once", async () => {
    const diesOnce = udf(
      [T.long],
      T.long,
      async (id, path) => {
        if (id !== 15_000n) return id;
        const { existsSync, writeFileSync } = await import("node:fs");
        if (existsSync(path)) return id;
        writeFileSync(path, "");
        return process.kill(process.pid, "SIGKILL") && null;
      },
      { values: temp("died") },
    );
    const totals = ids(20_000).agg({ rows: F.count(), sum: F.sum(diesOnce("id")) });
    expect(await totals.collect()).toEqual([{ rows: 20_000n, sum: (19_999n * 20_000n) / 2n }]);
    expect(existsSync(temp("died"))).toBe(true);
  });

  test("what a function prints is in its executor's log", async () => {
    const printing = udf([], T.int, () => {
      console.log("A line for the log");
      return process.ppid;
    });
    // In a session of its own, or a later test would find the line among a worker's last words.
    const session = await connect(remote());
    const printed = session.range(1).select({ executor: printing() });
    const [{ executor }] = await printed.collect().finally(() => session.close());
    const log = `/proc/${executor}/cwd/stderr`;
    await waitFor("the line", () => readFileSync(log, "utf8").includes("A line for the log"));
  });

  test("a worker that always dies says how", async () => {
    const exits = udf([], T.int, () => (console.error("Giving up"), process.exit(3)));
    await expect(ids(1).select(exits()).collect()).rejects.toThrow(
      "A Node worker ended with code 3 in the middle of a task. It last printed: Giving up",
    );
  });

  test("memory is bounded, in the heap and in buffers, while any amount may pass through", async () => {
    const session = await connect(remote());
    try {
      session.udf.configure({ memoryMb: 256 });
      const one = session.range(0, 1, 1, 1);
      const hoards = udf([T.boolean], T.int, (inHeap) => {
        for (const held = []; ;) held.push(inHeap ? Array(1e6).fill(1) : Buffer.alloc(1e7, 1));
      });
      for (const inHeap of [true, false]) {
        await expect(one.select(hoards(inHeap)).collect()).rejects.toThrow("ran out of its 256 MB");
      }
      const wide = session
        .range(0, 4000, 1, 1)
        .selectExpr("concat(id, repeat('x', 100000)) AS text");
      const passed = wide.mapPartitions({ text: T.string }, (rows) => rows);
      expect(await passed.where("length(text) > 100000").count()).toBe(4000);
    } finally {
      await session.close();
    }
  });

  test("cancelling ends a worker that never yields", async () => {
    const controller = new AbortController();
    const { pid, outcome } = await startSpinning("cancelled", controller.signal);
    controller.abort();
    expect(await outcome).toMatchObject({ name: "AbortError" });
    await waitFor("the worker to end", () => !isRunning(pid), 15);
  });

  test("workers are reused within a session, and end with it, as do its files", async () => {
    const whoAmI = udf([], T.struct({ pid: T.int, folder: T.string }), () => ({
      pid: process.pid,
      folder: process.cwd(),
    }));
    const workersOf = async (session: SparkSession) =>
      (await session.range(0, 12, 1, 12).select({ worker: whoAmI() }).distinct().collect()).map(
        ({ worker }) => worker,
      );
    const session = await connect(remote());
    const [own, others] = [await workersOf(session), await workersOf(spark())];
    expect(own.length).toBeLessThanOrEqual(2);
    expect(others.filter(({ pid }) => own.some((one) => one.pid === pid))).toEqual([]);
    const remains = () => own.some(({ pid, folder }) => isRunning(pid) || existsSync(folder));
    expect(remains()).toBe(true);
    await session.close();
    await waitFor("its workers and files to go", () => !remains(), 15);
    expect(others.every(({ pid }) => isRunning(pid))).toBe(true);
  });

  test("a worker that never yields ends with its executor", async () => {
    const { pid, outcome } = await startSpinning("orphaned");
    const executor = processes().find((one) => one.pid === pid).parent;
    expect(processes().find((one) => one.pid === executor).command).toContain("--executor-id");
    process.kill(executor, "SIGKILL");
    await waitFor("the worker to end", () => !isRunning(pid), 15);
    expect(await outcome).toEqual([{ n: 1 }]);
  });

  test("when the client of a foreachBatch dies, its query stops and the batch is not done", async () => {
    arrive(temp("in", "0.json"), [{ id: 5 }]);
    const [input, checkpointLocation] = ["in", "state"].map((name) => `file://${temp(name)}`);
    const { child, line: sessionId } = await runProgram(`
      import { connect, T } from ${sourceUrl("index.ts")};
      const spark = await connect(${JSON.stringify(remote())});
      await spark.readStream.schema({ id: T.long }).json("${input}").writeStream
        .foreachBatch(() => new Promise(() => console.log(spark.sessionId)), { clientTimeoutMs: 3000 })
        .start(undefined, { checkpointLocation: "${checkpointLocation}" });`);
    child.kill("SIGKILL");
    const left = await connect(`${remote()};session_id=${sessionId}`);
    await expect(left.streams.awaitAnyTermination()).rejects.toThrow("was silent for 3000 ms");
    await left.close();

    const seen = [];
    const query = await spark()
      .readStream.schema({ id: T.long })
      .json(input)
      .writeStream.foreachBatch(async (batch, id) => seen.push([id, await idsIn(batch)]))
      .trigger({ availableNow: true })
      .start(undefined, { checkpointLocation });
    await query.awaitTermination();
    expect(seen).toEqual([[0, [5]]]);
  });
}
