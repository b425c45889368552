/* The three places in which uploaded rows can be: in the plan, in the driver, on the executors. */
import { ConnectionError, type ActionOptions } from "../../../connect/index.js";
import { serializeLocalRelation } from "../../compiler/source.js";
import { createPlan, type Plan } from "../../plan/plan.js";
import { StorageLevel } from "../../plan/storage-level.js";
import type { Runner } from "../runner.js";
import { driverLimits } from "./driver-limits.js";
import { heapBytesOf, type Piece } from "./pieces.js";

/** Spark takes requests of 128 MiB, but proxies in front of it often stop at 4. */
const SAFE_REQUEST_BYTES = 3 << 20;

/** The rows travel with every request that uses them. */
export function inPlan({ arrow }: Piece): Plan {
  return createPlan({ kind: "local", arrow });
}

/** The rows are sent once, and the driver unpacks them into its heap for each plan. */
export async function inDriver(
  runner: Runner,
  pieces: readonly Piece[],
  options: ActionOptions,
): Promise<Plan> {
  const streams = pieces.map(({ arrow }) => arrow);
  if (runner.hasMinorVersion(1)) {
    return createPlan({
      kind: "chunkedLocal",
      hashes: await runner.client.cache(streams, options),
    });
  }
  // Spark 4.0 reads one piece to a relation.
  const hashes = await runner.client.cache(streams.map(serializeLocalRelation), options);
  return concatenated(hashes.map((hash) => createPlan({ kind: "cachedLocal", hash })));
}

/**
 * The rows pass through the driver to the executors' disks, and it keeps nothing of them. They go
 * inside the command, since a session cannot take back what it has put in the driver's cache.
 * Yields one checkpoint, or several where the server or a proxy refuses so large a request.
 */
export async function* onExecutors(
  runner: Runner,
  pieces: readonly Piece[],
  options: ActionOptions,
): AsyncGenerator<Plan, void> {
  const isOneLargeRow = pieces.length === 1 && pieces[0].arrow.length > SAFE_REQUEST_BYTES;
  const rows = isOneLargeRow
    ? await inDriver(runner, pieces, options)
    : concatenated(pieces.map(inPlan));
  try {
    yield await moveToExecutors(runner, rows, heapBytesOf(pieces), options);
  } catch (error) {
    const isTooLarge = error instanceof ConnectionError && error.reason === "message-too-large";
    if (!isTooLarge || pieces.length === 1) throw error;
    for (const half of halves(pieces)) yield* onExecutors(runner, half, options);
  }
}

/** Frees the checkpoints of an upload that did not finish. Never fails. */
export async function discard(runner: Runner, checkpoints: readonly Plan[]): Promise<void> {
  const ids = checkpoints.flatMap(({ operation }) =>
    operation.kind === "checkpoint" ? [operation.id] : [],
  );
  if (ids.length > 0) await runner.client.cleaner.free(ids);
}

/** A local checkpoint forgets where its rows came from, so a second executor gets a copy. */
export async function moveToExecutors(
  runner: Runner,
  rows: Plan,
  heapBytes: number,
  options: ActionOptions,
): Promise<Plan> {
  const { isLocal, taskBytes } = await driverLimits(runner.client, options);
  // Spark would run a union of single partitions as one task, so there are at least two.
  const partitions = Math.max(2, Math.ceil((2 * heapBytes) / taskBytes));
  const input = createPlan({ kind: "repartition", partitions, shuffle: false }, rows);
  const level = isLocal ? StorageLevel.DISK_ONLY : StorageLevel.DISK_ONLY_2;
  const command = { kind: "checkpoint", input, local: true, eager: true, level } as const;
  return runner.commandResult(command, {
    signal: options.signal,
    tags: options.tags,
    name: options.name,
  });
}

/** Joining in halves keeps the plan shallow. */
export function concatenated(plans: readonly Plan[]): Plan {
  if (plans.length === 1) return plans[0];
  return createPlan({ kind: "set", set: "union", all: true }, ...halves(plans).map(concatenated));
}

function halves<Item>(items: readonly Item[]): Item[][] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}
