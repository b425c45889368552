import { ZSTDDecoder } from "zstddec/stream";
import { damaged, unpackWith, type SourceFile } from "../source-file.js";

/** A sound file gives nothing only for a few steps in a row, between its frames. */
const MOST_EMPTY_STEPS = 1000;

/** Unpacks a whole frame, which may not be larger than `capacity`. */
export type UnpackFrame = (packed: Uint8Array, capacity: number) => Uint8Array;

async function loadDecoder(): Promise<ZSTDDecoder> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return decoder;
}

export async function* unpackZstd(file: SourceFile): AsyncGenerator<Uint8Array> {
  const decoder = await loadDecoder();
  let emptySteps = 0;
  for (const chunk of unpackWith((packed) => decoder.decodeStreaming(packed), file)) {
    // The library reports no fault in a stream, and tries the same bytes again for ever.
    emptySteps = chunk.length === 0 ? emptySteps + 1 : 0;
    if (emptySteps > MOST_EMPTY_STEPS) {
      throw new Error(
        "it is cut short or damaged, or was packed with a dictionary or a window over 128 MiB",
      );
    }
    if (chunk.length > 0) yield chunk;
  }
}

export async function zstdFrameDecoder(): Promise<UnpackFrame> {
  const decoder = await loadDecoder();
  return (packed, capacity) => {
    // To the library a capacity of 0 means no limit.
    if (capacity === 0) return new Uint8Array();
    const bytes = decoder.decode(packed, capacity);
    if (bytes.length === 0 || bytes.length > capacity) throw damaged();
    return bytes;
  };
}
