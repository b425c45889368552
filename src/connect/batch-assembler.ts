import { ConnectionError } from "./errors.js";
import type { ExecutePlanResponse_ArrowBatch } from "./generated/spark/connect/base_pb.js";

/** Joins the chunks of large Arrow batches, and checks that no batch is lost or repeated. */
export class BatchAssembler {
  #chunks: Uint8Array[] = [];
  #rowsSeen = 0n;

  /** Returns the batch's whole IPC stream once its last chunk is in. */
  add(batch: ExecutePlanResponse_ArrowBatch): Uint8Array | undefined {
    const { startOffset = this.#rowsSeen, chunkIndex = 0n, numChunksInBatch = 1n } = batch;
    if (startOffset !== this.#rowsSeen || Number(chunkIndex) !== this.#chunks.length) {
      throw this.#outOfOrder();
    }
    const chunks = this.#chunks;
    chunks.push(batch.data);
    if (chunks.length < numChunksInBatch) return undefined;
    this.#chunks = [];
    this.#rowsSeen += batch.rowCount;
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  }

  finish(): void {
    if (this.#chunks.length > 0) throw this.#outOfOrder();
  }

  #outOfOrder(): ConnectionError {
    return new ConnectionError(
      "corrupt-transfer",
      `Part of the result was lost or repeated after row ${this.#rowsSeen.toString()}`,
    );
  }
}
