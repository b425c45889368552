import { causeOf } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { isRefusal } from "../../connect/refusals.js";
import type { SparkSession } from "../../dataframe/index.js";
import type { Notify } from "../notices/notice.js";
import type { RunSettings } from "../options.js";
import type { Engine } from "./engine.js";
import { KernelEngine } from "./kernel/engine.js";
import { Kernel } from "./kernel/kernel.js";
import { speedUpVectors } from "./kernel/planning.js";
import { tryPacking } from "./kernel/trial.js";

/** Fails on a server that refuses jars, or that takes one but will not load its classes. */
export async function loadKernel(session: SparkSession): Promise<Kernel> {
  const kernel = await Kernel.of(session);
  await Promise.all([kernel.function("Pass"), speedUpVectors(kernel)]);
  return kernel;
}

/**
 * Makes the small calls that a session's first fit waits for, so that a caller can do other work
 * meanwhile, and tells whether the kernel runs. It never fails, since the fit repeats what did not
 * work, and reports it.
 */
export async function warmUp(session: SparkSession, options: ActionOptions): Promise<boolean> {
  const [trial] = await Promise.allSettled([
    loadKernel(session).then((kernel) => tryPacking(kernel, options)),
    session.runner.client.cleaner.start(),
  ]);
  return trial.status === "fulfilled";
}

/** `fitting` is given by a fit, which needs more of a server than labelling does. */
export async function openEngine(
  session: SparkSession,
  choice: RunSettings["engine"],
  notify: Notify,
  fitting?: ActionOptions,
): Promise<Engine> {
  if (choice !== "sql") {
    try {
      const kernel = await loadKernel(session);
      if (fitting) await tryPacking(kernel, fitting);
      return new KernelEngine(kernel);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const cause = causeOf(error);
      if (choice === "kernel") {
        const message = `The server cannot run the kernel (${cause}). The engine "sql" needs none.`;
        throw new Error(message, { cause: error });
      }
      notify({ kind: "sqlFallback", cause });
    }
  }
  return (await import("./sql/engine.js")).sqlEngine;
}
