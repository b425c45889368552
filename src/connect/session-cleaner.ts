import { kernelJar } from "../common/kernel-jar.js";
import { jarName, type Artifacts } from "./artifacts.js";
import type * as proto from "./generated/spark/connect/base_pb.js";
import { commandRequest, sqlRequest } from "./plain-requests.js";
import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";

/** Temporary views that are named so are dropped, with their caches, when the session ends. */
export const CACHE_VIEW_PREFIX = "sparkwright_cache_";

const FUNCTION_NAME = "sparkwright_cleaner";
const ANSWER_TIMEOUT_MS = 60_000;

export function isLocalCheckpoint({ opType }: proto.Plan): boolean {
  if (opType.case !== "command") return false;
  const { commandType } = opType.value;
  return commandType.case === "checkpointCommand" && commandType.value.local;
}

/**
 * Spark frees nothing that a session has cached when the session ends: caches stay for good
 * (SPARK-50569), and local checkpoints until the driver next collects garbage (SPARK-48258). So
 * `SessionCleaner.java` waits on the driver for that end, which also comes after a client was killed.
 * No method fails: on a server that runs no jars they do nothing.
 */
export class SessionCleaner {
  readonly #session: RemoteSession;
  readonly #artifacts: Artifacts;
  #started: Promise<boolean> | undefined;

  constructor(session: RemoteSession, artifacts: Artifacts) {
    this.#session = session;
    this.#artifacts = artifacts;
  }

  /** Await it before anything is cached. Gives whether the cleaner runs. */
  start(): Promise<boolean> {
    return (this.#started ??= this.#install().catch(() => false));
  }

  /** Frees checkpoints that no plan will use, such as those of an upload that was cut short. */
  async free(checkpointIds: readonly string[]): Promise<void> {
    if (!(await this.start())) return;
    for (const id of checkpointIds) await this.#call("free", id);
  }

  async #install(): Promise<boolean> {
    const { bytes, udfPackage } = await kernelJar();
    await this.#artifacts.addJar(jarName(bytes), bytes);
    const request = commandRequest({
      case: "registerFunction",
      value: {
        functionName: FUNCTION_NAME,
        function: { case: "javaUdf", value: { className: `${udfPackage}.SessionCleaner` } },
      },
    });
    // A command has no answer, so only the call shows whether it worked.
    await this.#session.tryCall(RPC.executePlan, request, ANSWER_TIMEOUT_MS);
    return this.#call("watch", CACHE_VIEW_PREFIX);
  }

  /** The optimiser works out a function of literal rows itself, and so inside the driver. */
  async #call(operation: "watch" | "free", argument: string): Promise<boolean> {
    const request = sqlRequest(`SELECT ${FUNCTION_NAME}('${operation}', '${argument}') FROM VALUES (1)`);
    return (await this.#session.tryCall(RPC.executePlan, request, ANSWER_TIMEOUT_MS)) !== undefined;
  }
}
