import { causeOf } from "../../common/wording.js";
import { ConnectionError, SessionExpiredError } from "../../connect/index.js";
import type { SparkSession } from "../../dataframe/index.js";
import type { Notify } from "../notices/notice.js";
import type { RunSettings } from "../options.js";
import type { Engine } from "./engine.js";
import { KernelEngine } from "./kernel/engine.js";
import { Kernel } from "./kernel/kernel.js";

const kernels = new WeakMap<SparkSession, Promise<Kernel>>();

/** The session's kernel, uploaded once. */
export function loadKernel(session: SparkSession): Promise<Kernel> {
  let kernel = kernels.get(session);
  if (!kernel) {
    kernel = Kernel.upload(session);
    kernels.set(session, kernel);
    kernel.catch(() => kernels.delete(session));
  }
  return kernel;
}

export async function openEngine(
  session: SparkSession,
  choice: RunSettings["engine"],
  notify: Notify,
): Promise<Engine> {
  if (choice !== "sql") {
    try {
      return new KernelEngine(await loadKernel(session));
    } catch (error) {
      if (!(error instanceof Error) || isServerLost(error)) throw error;
      const refused = `The server did not take the kernel jar (${causeOf(error)})`;
      if (choice === "kernel") {
        throw new Error(`${refused}. The engine "sql" needs none.`, { cause: error });
      }
      notify({ kind: "sqlFallback", cause: causeOf(error) });
    }
  }
  return (await import("./sql/engine.js")).sqlEngine;
}

function isServerLost(error: Error): boolean {
  if (error instanceof SessionExpiredError) return true;
  return error instanceof ConnectionError && ["unreachable", "closed"].includes(error.reason);
}
