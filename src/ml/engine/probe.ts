import type { ActionOptions } from "../../connect/index.js";
import { F, T, type SparkSession } from "../../dataframe/index.js";
import { tryPacking } from "./kernel/trial.js";
import { loadKernel } from "./open.js";

/** Enough tasks to reach several executors. */
const PROBE_TASKS = 8;

/**
 * Runs the kernel on the executors, and throws if that fails. `lanes` is the number of doubles in
 * one instruction on the weakest of those reached: 1 means plain loops.
 */
export async function probeKernel(
  session: SparkSession,
  options?: ActionOptions,
): Promise<{ simd: boolean; lanes: number }> {
  const kernel = await loadKernel(session);
  await tryPacking(kernel, options ?? {});
  const lanesOf = await kernel.function("Lanes", T.int);
  const tasks = session.range(0, PROBE_TASKS, 1, PROBE_TASKS);
  const [row] = await tasks.agg((c) => ({ lanes: F.min(lanesOf(c.id)) })).collect(options);
  const lanes = Number(row.lanes);
  return { simd: lanes > 1, lanes };
}
