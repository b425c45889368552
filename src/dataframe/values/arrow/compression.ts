import { joinStream, readParts, writeBatch, type Part } from "./ipc.js";
import { bufferUnpacker, type UnpackBuffer } from "./packed-buffers.js";

/** The same stream without the compression of `spark.sql.execution.arrow.compression.codec`. */
export async function uncompressed(ipc: Uint8Array): Promise<Uint8Array> {
  const parts = readParts(ipc);
  const headers = parts.flatMap(({ message }) => (message.isRecordBatch() ? message.header() : []));
  const codec = headers.find(({ compression }) => compression)?.compression?.type;
  if (codec === undefined) return ipc;
  const unpack = await bufferUnpacker(codec);
  return joinStream(parts.flatMap((part) => unpackPart(part, unpack)));
}

function unpackPart({ message, head, body }: Part, unpack: UnpackBuffer): ArrayBufferView[] {
  if (!message.isRecordBatch() || !message.header().compression) return [head, body];
  const { length, nodes, buffers } = message.header();
  const packed = buffers.map((region) =>
    body.subarray(region.offset, region.offset + region.length),
  );
  return writeBatch(length, nodes, packed.map(unpack));
}
