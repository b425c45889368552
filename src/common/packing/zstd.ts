import { ZSTDDecoder } from "zstddec/stream";
import { damaged } from "./damaged.js";

/** Unpacks a whole frame, which may not be larger than `capacity`. */
export type UnpackFrame = (packed: Uint8Array, capacity: number) => Uint8Array;

export async function loadZstd(): Promise<ZSTDDecoder> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return decoder;
}

export async function zstdFrameDecoder(): Promise<UnpackFrame> {
  const decoder = await loadZstd();
  return (packed, capacity) => {
    // To the library a capacity of 0 means no limit.
    if (capacity === 0) return new Uint8Array();
    const bytes = decoder.decode(packed, capacity);
    if (bytes.length === 0 || bytes.length > capacity) throw damaged();
    return bytes;
  };
}
