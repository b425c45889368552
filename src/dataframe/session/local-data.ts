import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Plan } from "../plan/plan.js";
import type { StructType } from "../types/index.js";
import type { Runner } from "./runner.js";
import { checkPiece, driverLimits } from "./upload/driver-limits.js";
import { heapBytesOf, PieceEncoder, withTinyJoined, type Piece } from "./upload/pieces.js";
import { concatenated, discard, inDriver, inPlan, onExecutors } from "./upload/placement.js";
import { trackLocalRows } from "./upload/plan-load.js";

/** Spark's own clients draw the line here too. */
const MOST_IN_PLAN_BYTES = 1 << 20;

const schemas = new WeakMap<Plan, StructType>();

/** The schema of rows that travel inside a plan. To ask the server for it would send them again. */
export function schemaOfLocalRows(plan: Plan): StructType | undefined {
  return schemas.get(plan);
}

/** The plan for rows in memory. They are encoded now, and uploaded by the first action. */
export function localPlan(runner: Runner, rows: readonly unknown[], schema: StructType): Plan {
  let pieces = [...new PieceEncoder(schema).encode(rows)];
  if (fitsInPlan(pieces)) {
    const plan = trackLocalRows(runner, inPlan(pieces[0]), pieces[0].heapBytes);
    schemas.set(plan, schema);
    return plan;
  }
  return deferredPlan(async (options) => {
    const limits = await driverLimits(runner.client, options);
    for (const piece of pieces) checkPiece(piece, limits);
    const plan = await upload(runner, pieces, options);
    pieces = [];
    return plan;
  });
}

/** The plan for batches of rows, which are uploaded as they come and then forgotten. */
export async function streamedPlan(
  runner: Runner,
  batches: AsyncIterable<readonly unknown[]>,
  schema: StructType,
  options: ActionOptions,
): Promise<Plan> {
  const encoder = new PieceEncoder(schema);
  async function* pieces(): AsyncGenerator<Piece, void> {
    let isEmpty = true;
    for await (const batch of batches) {
      options.signal?.throwIfAborted();
      if (!Array.isArray(batch)) throw new InputError("Each batch must be an array of rows");
      if (batch.length === 0) continue;
      isEmpty = false;
      yield* encoder.encode(batch);
    }
    if (isEmpty) yield* encoder.encode([]);
  }
  return upload(runner, withTinyJoined(pieces(), schema), options);
}

/** Leaves the rows in the driver if it can afford them, and else hands them on a group at a time. */
async function upload(
  runner: Runner,
  pieces: Iterable<Piece> | AsyncIterable<Piece>,
  options: ActionOptions,
): Promise<Plan> {
  const checkpoints: Plan[] = [];
  const handOn = async (group: readonly Piece[]): Promise<void> => {
    for await (const plan of onExecutors(runner, group, options)) checkpoints.push(plan);
  };
  try {
    let group: Piece[] = [];
    for await (const piece of pieces) {
      group.push(piece);
      if (fitsInPlan(group)) continue;
      const limits = await driverLimits(runner.client, options);
      checkPiece(piece, limits);
      if (group.length === 1 || heapBytesOf(group) <= limits.passingBytes) continue;
      await handOn(group.slice(0, -1));
      group = [piece];
    }
    const small = checkpoints.length === 0 && (await placeIfSmall(runner, group, options));
    if (small) return small;
    await handOn(group);
    return concatenated(checkpoints);
  } catch (error) {
    // An abort must be answered at once, so the caller does not wait for this.
    void discard(runner, checkpoints);
    throw error;
  }
}

/** The plan for rows that fit in a request or in the driver, and undefined for more. */
async function placeIfSmall(
  runner: Runner,
  pieces: readonly Piece[],
  options: ActionOptions,
): Promise<Plan | undefined> {
  const heapBytes = heapBytesOf(pieces);
  if (fitsInPlan(pieces)) return trackLocalRows(runner, inPlan(pieces[0]), heapBytes);
  const { heldBytes } = await driverLimits(runner.client, options);
  // A piece that is alone has to be in the driver whole in any case.
  if (heapBytes > heldBytes && pieces.length > 1) return undefined;
  return trackLocalRows(
    runner,
    await inDriver(runner, pieces, options),
    Math.min(heapBytes, heldBytes),
  );
}

function fitsInPlan(pieces: readonly Piece[]): boolean {
  return pieces.length === 1 && pieces[0].arrow.length <= MOST_IN_PLAN_BYTES;
}
