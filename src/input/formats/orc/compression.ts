import { inflateRawSync } from "node:zlib";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { compressors, decompressLz4Raw, decompressZstd } from "hyparquet-compressors";

type Unpack = (block: Uint8Array, blockSize: number) => Uint8Array;

/** By ORC's number for the codec. */
const CODECS: Partial<Record<number, Unpack>> = {
  1: (block, blockSize) => inflateRawSync(block, { maxOutputLength: blockSize }),
  2: (block) => compressors.SNAPPY?.(block, new BinaryReader(block).uint32()) ?? block,
  4: (block) => decompressLz4Raw(block, lz4Length(block)),
  5: (block) => decompressZstd(block),
};

/** A packed stream is a series of blocks, each after three bytes: its length, and a bit for "raw". */
export function unpackStream(
  bytes: Buffer,
  codec: number,
  blockSize: number,
  enough: number,
): Buffer {
  if (codec === 0) return bytes;
  const unpack = CODECS[codec];
  if (!unpack) throw new Error("its compression is not zlib, Snappy, LZ4 or Zstandard");
  const blocks: Uint8Array[] = [];
  for (let at = 0, size = 0; at < bytes.length && size < enough;) {
    const header = bytes.readUIntLE(at, 3);
    const block = bytes.subarray(at + 3, at + 3 + (header >> 1));
    blocks.push(header & 1 ? block : unpack(block, blockSize));
    at += 3 + block.length;
    size += blocks[blocks.length - 1].length;
  }
  return Buffer.concat(blocks);
}

/** LZ4 does not store the unpacked length, so it is added up from the block's literals and matches. */
function lz4Length(block: Uint8Array): number {
  let at = 0;
  const extend = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  let total = 0;
  while (at < block.length) {
    const token = block[at++];
    const literals = extend(token >> 4);
    total += literals;
    at += literals + 2;
    if (at <= block.length) total += extend(token & 15) + 4;
  }
  return total;
}
