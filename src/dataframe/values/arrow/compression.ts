import { CompressionType } from "apache-arrow/fb/compression-type";
import { joinStream, readParts, writeBatch, type Part } from "./ipc.js";

/** Each compressed buffer starts with its unpacked size, or with -1 if it was left as it is. */
const SIZE_BYTES = 8;

type Decompress = (packed: Uint8Array, size: number) => Uint8Array;

/** The same stream without the compression of `spark.sql.execution.arrow.compression.codec`. */
export async function uncompressed(ipc: Uint8Array): Promise<Uint8Array> {
  const parts = readParts(ipc);
  const headers = parts.flatMap(({ message }) => (message.isRecordBatch() ? message.header() : []));
  const codec = headers.find(({ compression }) => compression)?.compression?.type;
  if (codec === undefined) return ipc;
  const decompress = await loadCodec(codec);
  return joinStream(parts.flatMap((part) => unpackPart(part, decompress)));
}

async function loadCodec(codec: CompressionType): Promise<Decompress> {
  if (codec === CompressionType.ZSTD) {
    const { decompressZstd } = await import("hyparquet-compressors");
    return (packed, size) => decompressZstd(packed, new Uint8Array(size));
  }
  const { default: lz4 } = await import("lz4js");
  return (packed, size) => lz4.decompress(packed, size);
}

function unpackPart({ message, head, body }: Part, decompress: Decompress): ArrayBufferView[] {
  if (!message.isRecordBatch() || !message.header().compression) return [head, body];
  const { length, nodes, buffers } = message.header();
  const unpacked = buffers.map((region) => {
    const buffer = body.subarray(region.offset, region.offset + region.length);
    if (buffer.length <= SIZE_BYTES) return new Uint8Array();
    const size = Number(new DataView(buffer.buffer, buffer.byteOffset).getBigInt64(0, true));
    const rest = buffer.subarray(SIZE_BYTES);
    return size === -1 ? rest : decompress(rest, size);
  });
  return writeBatch(length, nodes, unpacked);
}
