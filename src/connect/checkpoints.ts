import type * as proto from "./generated/spark/connect/base_pb.js";
import { commandRequest, dropViewRequest, sqlRequest } from "./plain-requests.js";
import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";

const ANSWER_TIMEOUT_MS = 10_000;
/** The optimiser works out a function of literal rows itself, and so inside the driver. */
const COLLECT_GARBAGE = "SELECT java_method('java.lang.System', 'gc') FROM VALUES (1)";

export function isLocalCheckpoint({ opType }: proto.Plan): boolean {
  if (opType.case !== "command") return false;
  const { commandType } = opType.value;
  return commandType.case === "checkpointCommand" && commandType.value.local;
}

/**
 * A session's local checkpoints, which hold its large uploads too. Spark has no call that frees
 * one: `RemoveCachedRemoteRelation` only forgets its id (SPARK-48258). The blocks go when the driver
 * collects garbage and nothing refers to them, so we drop our references and ask for a collection.
 * Rows that a global view reads are still referred to, and stay. No method fails.
 */
export class Checkpoints {
  readonly #session: RemoteSession;
  /** The temporary views that read a checkpoint, by their names in lower case, oldest first. */
  readonly #views = new Map<string, string>();
  #isEmpty = true;

  constructor(session: RemoteSession) {
    this.#session = session;
  }

  get isEmpty(): boolean {
    return this.#isEmpty;
  }

  /** Notes a plan that makes a checkpoint, or a view of one. Call it before the plan is sent. */
  noteStarted(plan: proto.Plan): void {
    if (isLocalCheckpoint(plan)) this.#isEmpty = false;
    if (this.#isEmpty || plan.opType.case !== "command") return;
    const { commandType } = plan.opType.value;
    if (commandType.case !== "createDataframeView" || commandType.value.isGlobal) return;
    const { name, input } = commandType.value;
    if (this.#readsCheckpoint(input)) this.#views.set(name.toLowerCase(), name);
  }

  noteViewDropped(name: string): void {
    this.#views.delete(name.toLowerCase());
  }

  /** Frees checkpoints that no plan will use, such as those of an upload that was cut short. */
  async discard(relationIds: readonly string[]): Promise<void> {
    for (const relationId of relationIds) {
      const value = { relation: { relationId } };
      const request = commandRequest({ case: "removeCachedRemoteRelationCommand", value });
      await this.#session.tryCall(RPC.executePlan, request);
    }
    await collectGarbage(this.#session);
  }

  /**
   * Spark's pooled threads keep a released session in memory, and with it the rows of its views.
   * Other views are left alone, since dropping one also drops a colleague's cache of its plan.
   */
  async dropViews(): Promise<void> {
    for (const name of [...this.#views.values()].toReversed()) {
      await this.#session.tryCall(RPC.executePlan, dropViewRequest(name), ANSWER_TIMEOUT_MS);
    }
  }

  /** Frees them all, once the session has been released and takes no more calls itself. */
  async freeAfterRelease(): Promise<void> {
    if (this.#isEmpty) return;
    const session = this.#session.newSibling();
    await collectGarbage(session);
    await session.tryCall(RPC.releaseSession, {});
  }

  /** Whether any part of a message is a checkpoint, or names a view that reads one. */
  #readsCheckpoint(root: unknown): boolean {
    const parts = new Set([root]);
    for (const part of parts) {
      if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) continue;
      const fields = part as { $typeName?: string; unparsedIdentifier?: string; query?: unknown };
      if (fields.$typeName === "spark.connect.CachedRemoteRelation") return true;
      const sql = fields.unparsedIdentifier ?? fields.query;
      const words = typeof sql === "string" ? sql.toLowerCase().split(/\W+/) : [];
      if (words.some((word) => this.#views.has(word))) return true;
      for (const child of Object.values(part)) parts.add(child);
    }
    return false;
  }
}

async function collectGarbage(session: RemoteSession): Promise<void> {
  await session.tryCall(RPC.executePlan, sqlRequest(COLLECT_GARBAGE), ANSWER_TIMEOUT_MS);
}
