import lz4 from "lz4js";
import { damaged } from "./damaged.js";

const FRAME_MAGIC = 0x184d2204;
const FLAG = { blockChecksums: 0x10, contentSize: 0x08, dictionary: 0x01 };
/** The top bit of a block's length says that the block is not packed. */
const STORED = 2 ** 31;

/** The library's own walk through a frame trusts its lengths, and takes minutes over a wrong one. */
export function unpackLz4Frame(packed: Uint8Array, capacity: number): Uint8Array {
  const frame = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  if (frame.readUInt32LE(0) !== FRAME_MAGIC) throw damaged();
  const flags = frame[4];
  const bytes = new Uint8Array(capacity);
  let at = 7 + (flags & FLAG.contentSize ? 8 : 0) + (flags & FLAG.dictionary ? 4 : 0);
  let size = 0;
  for (let header; (header = frame.readUInt32LE(at)) !== 0;) {
    const block = frame.subarray(at + 4, at + 4 + (header % STORED));
    if (header >= STORED) bytes.set(block, size);
    size =
      header >= STORED
        ? size + block.length
        : lz4.decompressBlock(block, bytes, 0, block.length, size);
    if (!(size <= capacity)) throw damaged();
    at += 4 + block.length + (flags & FLAG.blockChecksums ? 4 : 0);
  }
  return bytes.subarray(0, size);
}
