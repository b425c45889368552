import { closeSync, createWriteStream, openSync, readSync } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../common/input-error.js";
import { damaged } from "../../common/packing/damaged.js";
import { byteSize, causeOf } from "../../common/wording.js";
import { LIMITS } from "../limits.js";

/** Small enough that the cells cut from a chunk are collected young, which is cheap. */
const CHUNK_BYTES = 64 * 1024;

/** A regular file on this machine, as it was when it was found. */
export interface SourceFile {
  /** Absolute. */
  readonly path: string;
  /** How messages refer to it. */
  readonly label: string;
  readonly size: number;
  readonly modifiedMs: number;
}

export async function sourceFile(path: string, label: string): Promise<SourceFile> {
  const { size, mtimeMs } = await stat(path);
  return { path, label, size, modifiedMs: mtimeMs };
}

/** A file is read several times, and its rows must be the same each time. */
export async function checkUnchanged(file: SourceFile): Promise<void> {
  const now = await sourceFile(file.path, file.label).catch(() => undefined);
  if (now?.size !== file.size || now.modifiedMs !== file.modifiedMs) {
    throw new InputError(`${file.label} changed or was removed while it was being read`);
  }
}

/** Blames the file for an error that the system or a decoder raised. */
export function unreadable(label: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  // A decoder that runs off the end of its bytes raises these, in words that help no user.
  const ranAstray = /^(Range|Type|Runtime)Error|Incomplete stream/.test(String(error));
  const cause = causeOf(ranAstray ? damaged() : error);
  return new InputError(`Cannot read ${label}: ${cause}`, { cause: error });
}

/** Waiting for the thread pool would take longer than the read. */
export function readRange(file: SourceFile, start: number, end: number): Buffer {
  if (!(start >= 0 && end >= start && end <= file.size)) throw damaged();
  const [descriptor, bytes] = [openSync(file.path, "r"), Buffer.allocUnsafeSlow(end - start)];
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, { position: start }));
  } finally {
    closeSync(descriptor);
  }
}

export function readChunk(file: SourceFile, start = 0): Buffer {
  return readRange(file, start, Math.min(file.size, start + CHUNK_BYTES));
}

export async function* readBytes(file: SourceFile): AsyncGenerator<Buffer> {
  try {
    for (let start = 0; start < file.size; start += CHUNK_BYTES) {
      yield readChunk(file, start);
      // Signals and timers need a turn.
      if (start % (4 * CHUNK_BYTES) === 0) await setImmediate();
    }
  } catch (error) {
    throw unreadable(file.label, error);
  }
}

/** Copies what can be read only once, or only in order, to a regular file. */
export async function copyToFile(
  bytes: AsyncIterable<Uint8Array>,
  target: { path: string; label: string; signal?: AbortSignal; onBytes?: (count: number) => void },
): Promise<SourceFile> {
  const { path, label, signal, onBytes } = target;
  async function* limited(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let size = 0;
    for await (const chunk of chunks) {
      onBytes?.(chunk.length);
      if ((size += chunk.length) > LIMITS.copiedBytes) {
        throw new InputError(`${label} is over the limit of ${byteSize(LIMITS.copiedBytes)}`);
      }
      yield chunk;
    }
  }
  await pipeline(bytes, limited, createWriteStream(path), { signal });
  return sourceFile(path, label);
}
