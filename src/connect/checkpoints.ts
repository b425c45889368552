import type * as proto from "./generated/spark/connect/base_pb.js";
import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";

const COLLECTION_TIMEOUT_MS = 10_000;
/** The optimiser works out a function of literal rows itself, and so inside the driver. */
const COLLECT_GARBAGE = "SELECT java_method('java.lang.System', 'gc') FROM VALUES (1)";

export function isLocalCheckpoint({ opType }: proto.Plan): boolean {
  if (opType.case !== "command") return false;
  const { commandType } = opType.value;
  return commandType.case === "checkpointCommand" && commandType.value.local;
}

/**
 * Frees the local checkpoints of a session that has been released. Spark has no call for that: it
 * frees them when the driver collects garbage, which left to itself it does every half hour.
 */
export async function freeCheckpoints(released: RemoteSession): Promise<void> {
  const session = released.newSibling();
  const value = { relType: { case: "sql", value: { query: COLLECT_GARBAGE } } } as const;
  const plan = { opType: { case: "root", value } } as const;
  await session.tryCall(RPC.executePlan, { plan }, COLLECTION_TIMEOUT_MS);
  await session.tryCall(RPC.releaseSession, {});
}
