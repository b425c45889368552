import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { serializeLocalRelation } from "../compiler/source.js";
import { deferredPlan } from "../plan/deferred.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { StructType } from "../types/index.js";
import { encodeRows } from "../values/index.js";
import type { Runner } from "./runner.js";

// Spark's own defaults. Up to the first size, rows travel inside every plan that uses them. Past
// it they are uploaded once, in pieces.
const INLINE_BYTES = 1 << 20;
const PIECE_BYTES = 16 << 20;
const PIECE_ROWS = 10_000;

/** Cuts rows into Arrow streams of a bounded size. */
export class PieceEncoder {
  #rowsPerPiece = PIECE_ROWS;
  #rowsDone = 0;

  constructor(private readonly schema: StructType) {}

  /** At least one piece, since even with no rows it carries the schema. */
  *encode(rows: readonly unknown[]): Generator<Uint8Array, void> {
    let start = 0;
    do {
      let slice = rows.slice(start, start + this.#rowsPerPiece);
      let piece = encodeRows(slice, this.schema, this.#rowsDone);
      while (piece.length > PIECE_BYTES && slice.length > 1) {
        this.#rowsPerPiece = Math.ceil((slice.length * PIECE_BYTES) / piece.length / 2);
        slice = slice.slice(0, this.#rowsPerPiece);
        piece = encodeRows(slice, this.schema, this.#rowsDone);
      }
      // A few wide rows must not leave all the narrow ones after them in tiny pieces.
      if (piece.length < PIECE_BYTES / 4) {
        this.#rowsPerPiece = Math.min(2 * this.#rowsPerPiece, PIECE_ROWS);
      }
      start += slice.length;
      this.#rowsDone += slice.length;
      yield piece;
    } while (start < rows.length);
  }
}

/** The plan for rows in memory. They are encoded now, and uploaded by the first action. */
export function localPlan(runner: Runner, rows: readonly unknown[], schema: StructType): Plan {
  let pieces = [...new PieceEncoder(schema).encode(rows)];
  if (pieces.length === 1 && pieces[0].length <= INLINE_BYTES) {
    return createPlan({ kind: "local", arrow: pieces[0] });
  }
  return deferredPlan(async (options) => {
    const hashes = await upload(runner, pieces, options);
    pieces = [];
    return cachedPlan(runner, hashes);
  });
}

/** The plan for batches of rows, each uploaded as it comes and then forgotten. */
export async function streamedPlan(
  runner: Runner,
  batches: AsyncIterable<readonly unknown[]>,
  schema: StructType,
  options: ActionOptions,
): Promise<Plan> {
  const encoder = new PieceEncoder(schema);
  const hashes: string[] = [];
  let held: Uint8Array | undefined;
  for await (const batch of batches) {
    options.signal?.throwIfAborted();
    if (!Array.isArray(batch)) throw new InputError("Each batch must be an array of rows");
    if (batch.length === 0) continue;
    for (const piece of encoder.encode(batch)) {
      // One piece is held back, in case it is the only one and small enough to need no upload.
      if (held) hashes.push(...(await upload(runner, [held], options)));
      held = piece;
    }
  }
  if (!held) return localPlan(runner, [], schema);
  if (hashes.length === 0 && held.length <= INLINE_BYTES) {
    return createPlan({ kind: "local", arrow: held });
  }
  return cachedPlan(runner, [...hashes, ...(await upload(runner, [held], options))]);
}

function upload(runner: Runner, pieces: Uint8Array[], options: ActionOptions): Promise<string[]> {
  const blobs = runner.hasMinorVersion(1) ? pieces : pieces.map(serializeLocalRelation);
  return runner.client.cache(blobs, options);
}

function cachedPlan(runner: Runner, hashes: readonly string[]): Plan {
  if (runner.hasMinorVersion(1)) return createPlan({ kind: "chunkedLocal", hashes });
  if (hashes.length === 1) return createPlan({ kind: "cachedLocal", hash: hashes[0] });
  // Spark 4.0 reads one piece to a relation. Joining them in halves keeps the plan shallow.
  const middle = hashes.length >> 1;
  const halves = [hashes.slice(0, middle), hashes.slice(middle)];
  const union = { kind: "set", set: "union", all: true } as const;
  return createPlan(union, ...halves.map((half) => cachedPlan(runner, half)));
}
