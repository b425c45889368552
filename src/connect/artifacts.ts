import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import type { MessageInitShape } from "@bufbuild/protobuf";
import { ConnectionError } from "./errors.js";
import type { AddArtifactsRequestSchema } from "./generated/spark/connect/base_pb.js";
import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";

/** Large enough that the cost per message vanishes, and below the limits that proxies set. */
const CHUNK_BYTES = 512 * 1024;

type UploadRequest = MessageInitShape<typeof AddArtifactsRequestSchema>;

/** Uploads files by their artifact names, such as `jars/udfs.jar`, in one call. */
export async function uploadArtifacts(
  session: RemoteSession,
  artifacts: ReadonlyMap<string, Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const requests = [...artifacts].flatMap(([name, bytes]) => toRequests(name, bytes));
  const response = await session.call(RPC.addArtifacts, requests, signal);
  // The server drops a damaged file without failing the call.
  const damaged = response.artifacts.find((artifact) => !artifact.isCrcSuccessful);
  if (damaged) {
    throw new ConnectionError(
      "corrupt-transfer",
      `${damaged.name} was damaged on its way to the server`,
    );
  }
}

/** Puts blobs in the session's cache, skipping those already there, and returns their hashes. */
export async function cacheBlobs(
  session: RemoteSession,
  blobs: readonly Uint8Array[],
  signal: AbortSignal | undefined,
): Promise<string[]> {
  const hashes = blobs.map((blob) => createHash("sha256").update(blob).digest("hex"));
  const missing = new Map(hashes.map((hash, index) => [`cache/${hash}`, blobs[index]]));
  const names = [...missing.keys()];
  const { statuses } = await session.call(RPC.artifactStatus, [{ names }], signal);
  for (const [name, { exists }] of Object.entries(statuses)) {
    if (exists) missing.delete(name);
  }
  if (missing.size > 0) await uploadArtifacts(session, missing, signal);
  return hashes;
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
