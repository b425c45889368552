import { inflateRawSync } from "node:zlib";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { damaged } from "../../../common/packing/damaged.js";

/** The header of a block has 23 bits for its length. */
const LARGEST_BLOCK = 2 ** 23;
const USUAL_BLOCK = 256 * 1024;

/** Unpacks one block, which may not be larger than `capacity`. */
type UnpackBlock = (block: Uint8Array, capacity: number) => Uint8Array;

/** Yields a stream's content a block at a time. */
export type UnpackStream = (bytes: Buffer) => Iterable<Uint8Array>;

/** By ORC's number for the codec. */
const CODECS: Partial<Record<number, () => UnpackBlock | Promise<UnpackBlock>>> = {
  1: () => (block, maxOutputLength) => inflateRawSync(block, { maxOutputLength }),
  2: async () => {
    const { compressors } = await import("hyparquet-compressors");
    return (block, capacity) => {
      const size = new BinaryReader(block).uint32();
      if (size > capacity || !compressors.SNAPPY) throw damaged();
      return compressors.SNAPPY(block, size);
    };
  },
  4: async () => (await import("../../../common/packing/lz4.js")).unpackLz4Block,
  5: async () => (await import("../../../common/packing/zstd.js")).zstdFrameDecoder(),
};
const OTHER_CODECS: Partial<Record<number, string>> = { 3: "LZO", 6: "Brotli" };

export async function streamUnpacker(codec: number, blockSize: number): Promise<UnpackStream> {
  if (codec === 0) return (bytes) => [bytes];
  const unpack = await CODECS[codec]?.();
  if (!unpack) {
    const name = OTHER_CODECS[codec] ?? "an unknown codec";
    throw new Error(`it is packed with ${name}. Save it with zlib, Snappy or Zstandard`);
  }
  const capacity = Math.min(blockSize || USUAL_BLOCK, LARGEST_BLOCK);
  // Each block comes after three bytes: its length, and a bit that says that it is not packed.
  return function* (bytes) {
    for (let at = 0; at < bytes.length;) {
      const header = bytes.readUIntLE(at, 3);
      const block = bytes.subarray(at + 3, at + 3 + (header >> 1));
      yield header & 1 ? block : unpack(block, capacity);
      at += 3 + block.length;
    }
  };
}
