// A compressed Arrow buffer starts with its unpacked size, or with -1 if it was left as it is.
import { CompressionType } from "apache-arrow/fb/compression-type";
import { damaged } from "../../../common/packing/damaged.js";

const SIZE_BYTES = 8;
const STORED = -1;

export type UnpackBuffer = (buffer: Uint8Array) => Uint8Array;

/** The size that a buffer claims to unpack to. */
export function unpackedSize(buffer: Uint8Array): number {
  const size = declaredSize(buffer);
  return size === STORED ? buffer.length - SIZE_BYTES : size;
}

export async function bufferUnpacker(codec: CompressionType): Promise<UnpackBuffer> {
  const unpack =
    codec === CompressionType.LZ4_FRAME
      ? (await import("../../../common/packing/lz4.js")).unpackLz4Frame
      : await (await import("../../../common/packing/zstd.js")).zstdFrameDecoder();
  return (buffer) => {
    const [size, content] = [declaredSize(buffer), buffer.subarray(SIZE_BYTES)];
    if (size === STORED) return content;
    const bytes = size === 0 ? new Uint8Array() : unpack(content, size);
    if (bytes.length !== size) throw damaged();
    return bytes;
  };
}

function declaredSize({ buffer, byteOffset, length }: Uint8Array): number {
  if (length === 0) return 0;
  const size = Number(new DataView(buffer, byteOffset, length).getBigInt64(0, true));
  if (size < STORED) throw damaged();
  return size;
}
