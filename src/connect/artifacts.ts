import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import type { MessageInitShape } from "@bufbuild/protobuf";
import { unlessAborted } from "../common/abort.js";
import { kernelJar } from "../common/kernel-jar.js";
import { ConnectionError } from "./errors.js";
import type { AddArtifactsRequestSchema } from "./generated/spark/connect/base_pb.js";
import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";

/** Large enough that the cost per message vanishes, and below the limits that proxies set. */
const CHUNK_BYTES = 512 * 1024;

type UploadRequest = MessageInitShape<typeof AddArtifactsRequestSchema>;

/**
 * A session's uploads, each of which reaches the server once. Spark 4.1 loses a cached blob for
 * good when it gets a second copy (SPARK-55097).
 */
export class Artifacts {
  readonly #session: RemoteSession;
  readonly #uploads = new Map<string, Promise<void>>();

  constructor(session: RemoteSession) {
    this.#session = session;
  }

  addJar(fileName: string, bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    return this.add(`jars/${fileName}`, bytes, signal);
  }

  /** Uploads the kernel's jar, and gives the Java package of the classes that Spark calls. */
  async addKernel(): Promise<string> {
    const { bytes, udfPackage } = await kernelJar();
    await this.addJar(jarName(bytes), bytes);
    return udfPackage;
  }

  add(name: string, bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
    return this.#once(`${name} ${sha256(bytes)}`, () => this.#upload(name, bytes), signal);
  }

  /** Puts a blob in the session's cache, and returns its hash. */
  async cache(blob: Uint8Array, signal?: AbortSignal): Promise<string> {
    const hash = sha256(blob);
    const name = `cache/${hash}`;
    // Each try asks first, since one whose answer was lost may have arrived all the same.
    const uploadIfMissing = async (): Promise<void> => {
      const { statuses } = await this.#session.attempt(RPC.artifactStatus, [{ names: [name] }]);
      if (!Object.values(statuses).some(({ exists }) => exists)) await this.#upload(name, blob);
    };
    await this.#once(name, uploadIfMissing, signal);
    return hash;
  }

  /** An abort ends the waiting and not the upload, which other actions may be waiting for too. */
  async #once(key: string, attempts: () => Promise<void>, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    let upload = this.#uploads.get(key);
    if (!upload) {
      upload = this.#session.retrying(attempts);
      this.#uploads.set(key, upload);
      upload.catch(() => this.#uploads.delete(key));
    }
    await unlessAborted(upload, signal);
  }

  async #upload(name: string, bytes: Uint8Array): Promise<void> {
    const { artifacts } = await this.#session.attempt(RPC.addArtifacts, toRequests(name, bytes));
    // The server drops a damaged file without failing the call.
    if (artifacts.some(({ isCrcSuccessful }) => !isCrcSuccessful)) {
      throw new ConnectionError("corrupt-transfer", `${name} was damaged on its way to the server`);
    }
  }
}

/** The server refuses a second content under a name, so the name comes from the content. */
export function jarName(bytes: Uint8Array): string {
  return `${sha256(bytes).slice(0, 16)}.jar`;
}

function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

function toRequests(name: string, bytes: Uint8Array): UploadRequest[] {
  const count = Math.max(1, Math.ceil(bytes.length / CHUNK_BYTES));
  const [initialChunk, ...rest] = Array.from({ length: count }, (_, index) => {
    const data = bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    return { data, crc: BigInt(crc32(data)) };
  });
  if (count === 1) {
    return [{ payload: { case: "batch", value: { artifacts: [{ name, data: initialChunk }] } } }];
  }
  const begin = { name, initialChunk, totalBytes: BigInt(bytes.length), numChunks: BigInt(count) };
  return [
    { payload: { case: "beginChunk", value: begin } },
    ...rest.map((value): UploadRequest => ({ payload: { case: "chunk", value } })),
  ];
}
