import { expect, test } from "@jest/globals";
import { T, type FitProgress } from "../../src/index.js";
import { blobs, expectSameModel, METHODS } from "../support/fits.js";
import { processes, waitFor } from "../support/index.js";
import { useStandalone } from "../support/use-standalone.js";

// The executors are too short-lived to gain from the optimising compiler.
delete process.env.SPARKWRIGHT_TEST_FULL_JIT;

// Spark takes an idle executor away within seconds, whatever blocks or shuffle files it holds.
const { cluster, spark, ui, expectIdleAndEmpty } = useStandalone({
  conf: {
    "spark.dynamicAllocation.enabled": true,
    "spark.dynamicAllocation.maxExecutors": 2,
    "spark.dynamicAllocation.executorIdleTimeout": "5s",
    "spark.dynamicAllocation.cachedExecutorIdleTimeout": "5s",
    "spark.dynamicAllocation.shuffleTracking.timeout": "5s",
    "spark.scheduler.minRegisteredResourcesRatio": 0,
  },
});

const hasExecutors = () => processes().some(({ parent }) => parent === cluster().workerPid);

/** Blocks, since a fit does not wait for what its progress callback returns. */
function waitUntilExecutorsAreGone() {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  for (let tries = 0; tries < 600 && hasExecutors(); tries++) Atomics.wait(cell, 0, 0, 200);
  expect(hasExecutors()).toBe(false);
}

/** For a fit's `onProgress`: lets every executor go once the rows are packed, and then calls back. */
function losingExecutors(onGone = () => {}) {
  let stage = "before";
  return ({ phase }: FitProgress) => {
    if (phase === "pack" && stage === "before") stage = "packing";
    if (phase === "pack" || stage !== "packing") return;
    stage = "after";
    waitUntilExecutorsAreGone();
    onGone();
  };
}

test.each(METHODS)("$name gives the same model when new executors finish it", async (method) => {
  const rows = Math.min(method.rows, 60_000);
  let early: Promise<{ id: string }[]> | undefined;
  const onProgress = losingExecutors(() => void (early = ui().executors()));
  const model = await method.fit(blobs(spark(), rows), { onProgress });

  const late = (await ui().executors()).filter(({ totalTasks }) => totalTasks > 0);
  const earlyIds = ((await early) ?? late).map(({ id }) => id);
  expect(late.filter(({ id }) => !earlyIds.includes(id))).not.toEqual([]);
  expect(model.summary.engine).toBe("kernel");
  expectSameModel(model, await method.fit(blobs(spark(), rows)));
  await expectIdleAndEmpty();
});

test.each(METHODS)("$name says so when new executors read other rows", async (method) => {
  const changing = blobs(spark(), 4000).where("double(reflect('java.lang.Math', 'random')) < 0.5");
  await expect(method.fit(changing, { onProgress: losingExecutors() })).rejects.toThrow(
    /input changed.*Pin it/,
  );
  await expectIdleAndEmpty();
});

test("uploaded rows that went with their executors give an error that says so", async () => {
  const rows = Array.from({ length: 300_000 }, (_, n) => ({ n }));
  const frame = spark().createDataFrame(rows, { n: T.int });
  expect(await frame.count()).toBe(rows.length);
  await waitFor("the executors to go", () => !hasExecutors(), 120);
  await expect(frame.count()).rejects.toThrow(/lost with their executors.*Make the frame again/);
});
