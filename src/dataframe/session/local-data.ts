import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Plan } from "../plan/plan.js";
import type { StructType } from "../types/index.js";
import type { Runner } from "./runner.js";
import { checkPiece, driverLimits } from "./upload/driver-limits.js";
import { heapBytesOf, PieceEncoder, withTinyJoined, type Piece } from "./upload/pieces.js";
import { concatenated, inDriver, inPlan, onExecutors } from "./upload/placement.js";
import { counted } from "./upload/plan-load.js";

/** Spark's own clients draw the line here too. */
const MOST_IN_PLAN_BYTES = 1 << 20;

/** The plan for rows in memory. They are encoded now, and uploaded by the first action. */
export function localPlan(runner: Runner, rows: readonly unknown[], schema: StructType): Plan {
  let pieces = [...new PieceEncoder(schema).encode(rows)];
  if (fitsInPlan(pieces)) return counted(runner, inPlan(pieces[0]), pieces[0].heapBytes);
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
  const handedOn: Plan[] = [];
  let group: Piece[] = [];
  for await (const piece of pieces) {
    group.push(piece);
    if (fitsInPlan(group)) continue;
    const limits = await driverLimits(runner.client, options);
    checkPiece(piece, limits);
    if (group.length === 1 || heapBytesOf(group) <= limits.passingBytes) continue;
    handedOn.push(await onExecutors(runner, group.slice(0, -1), options));
    group = [piece];
  }

  if (handedOn.length === 0) {
    if (fitsInPlan(group)) return counted(runner, inPlan(group[0]), group[0].heapBytes);
    const { heldBytes } = await driverLimits(runner.client, options);
    const heapBytes = heapBytesOf(group);
    // A piece that is alone has to be in the driver whole in any case.
    if (heapBytes <= heldBytes || group.length === 1) {
      const plan = await inDriver(runner, group, options);
      return counted(runner, plan, Math.min(heapBytes, heldBytes));
    }
  }
  return concatenated([...handedOn, await onExecutors(runner, group, options)]);
}

function fitsInPlan(pieces: readonly Piece[]): boolean {
  return pieces.length === 1 && pieces[0].arrow.length <= MOST_IN_PLAN_BYTES;
}
