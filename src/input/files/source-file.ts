import { createReadStream, createWriteStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { pipeline as pipe } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { InputError } from "../../common/input-error.js";
import { byteSize, causeOf } from "../../common/wording.js";
import { LIMITS } from "../limits.js";

// Small enough that the cells cut from a chunk die young, which halves the time spent collecting.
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
  return new InputError(`Cannot read ${label}: ${causeOf(error)}`, { cause: error });
}

export async function readRange(file: SourceFile, start: number, end: number): Promise<Buffer> {
  if (start < 0 || end < start || end > file.size) throw new Error("it is cut short or damaged");
  const handle = await open(file.path);
  try {
    const bytes = Buffer.allocUnsafeSlow(end - start);
    const { bytesRead } = await handle.read(bytes, 0, bytes.length, start);
    return bytes.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

export async function isGzip(file: SourceFile): Promise<boolean> {
  return file.size >= 2 && (await readRange(file, 0, 2)).readUInt16BE() === 0x1f8b;
}

/** Streams a file's content, unpacked if it is gzip. */
export async function* readBytes(file: SourceFile): AsyncGenerator<Buffer> {
  try {
    const packed = await isGzip(file);
    let stream: Readable = createReadStream(file.path, { highWaterMark: CHUNK_BYTES });
    // A failure destroys the last stream, so the iteration below reports it.
    if (packed) stream = pipeline(stream, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    throw unreadable(file.label, error);
  }
}

/** Copies what can be read only once, or only in order, to a regular file. */
export async function copyToFile(
  bytes: AsyncIterable<Buffer>,
  target: { path: string; label: string; signal?: AbortSignal },
): Promise<SourceFile> {
  const { path, label, signal } = target;
  async function* limited(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > LIMITS.copiedBytes) {
        throw new InputError(`${label} is over the limit of ${byteSize(LIMITS.copiedBytes)}`);
      }
      yield chunk;
    }
  }
  await pipe(bytes, limited, createWriteStream(path), { signal });
  return sourceFile(path, label);
}
