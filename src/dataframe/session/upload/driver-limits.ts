import { InputError } from "../../../common/input-error.js";
import { isLocalMaster, memoryBytes } from "../../../common/spark-settings.js";
import { byteSize } from "../../../common/wording.js";
import type { ActionOptions, ConnectClient } from "../../../connect/index.js";
import type { Piece } from "./pieces.js";

const MIB = 2 ** 20;
/** The server remembers a session's last 32 plans, and each holds its own copy of the rows. */
const HELD_SHARE = 1 / 128;
/** While rows pass through the driver, it has several copies of them. */
const PASSING_SHARE = 1 / 64;
const MOST_PASSING_BYTES = 64 * MIB;
const ONE_ROW_SHARE = 1 / 8;

const KEYS = ["spark.master", "spark.driver.memory", "spark.rpc.message.maxSize"];

/** How much of our rows a server's driver can take. Sizes are those of `Piece.heapBytes`. */
export interface DriverLimits {
  /** Whether the tasks run inside the driver, which then has no executors to lose. */
  readonly isLocal: boolean;
  readonly heapBytes: number;
  /** The largest task that it can send to an executor. A task carries its local rows. */
  readonly taskBytes: number;
  /** The most that may stay in it for one frame. */
  readonly heldBytes: number;
  /** The most that may pass through it at once. */
  readonly passingBytes: number;
}

const known = new WeakMap<ConnectClient, DriverLimits>();

export async function driverLimits(
  client: ConnectClient,
  options: ActionOptions,
): Promise<DriverLimits> {
  const limits = known.get(client) ?? (await fetchLimits(client, options));
  known.set(client, limits);
  return limits;
}

async function fetchLimits(client: ConnectClient, options: ActionOptions): Promise<DriverLimits> {
  const { pairs } = await client.config({ case: "getOption", value: { keys: KEYS } }, options);
  const [master = "", heap, task] = KEYS.map(
    (key) => pairs.find((pair) => pair.key === key)?.value,
  );
  const isLocal = isLocalMaster(master);
  // Spark's defaults stand in for what the server was not told.
  const heapBytes = memoryBytes(heap) ?? 1024 * MIB;
  const taskBytes = isLocal ? Infinity : (memoryBytes(task) ?? 128 * MIB);
  const passingBytes = Math.min(heapBytes * PASSING_SHARE, MOST_PASSING_BYTES);
  return {
    isLocal,
    heapBytes,
    taskBytes,
    heldBytes: Math.min(heapBytes * HELD_SHARE, taskBytes / 2, passingBytes),
    passingBytes,
  };
}

/** Refuses a piece that would fail its task or endanger the driver. It cannot be cut any smaller. */
export function checkPiece({ arrow }: Piece, { heapBytes, taskBytes }: DriverLimits): void {
  const problem =
    arrow.length > heapBytes * ONE_ROW_SHARE
      ? `a driver with a spark.driver.memory of ${byteSize(heapBytes)}`
      : arrow.length > taskBytes && `a spark.rpc.message.maxSize of ${byteSize(taskBytes)}`;
  if (!problem) return;
  throw new InputError(
    `Rows that take ${byteSize(arrow.length)} in one piece are too large for ${problem}. Raise ` +
      "that setting on the server, or put the data where the cluster reads it, such as hdfs://",
  );
}
