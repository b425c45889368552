import { loadZstd } from "../../common/packing/zstd.js";
import { unpackWith, type SourceFile } from "../files/source-file.js";

/** A sound file gives nothing only for a few steps in a row, between its frames. */
const MOST_EMPTY_STEPS = 1000;

export async function* unpackZstd(file: SourceFile): AsyncGenerator<Uint8Array> {
  const decoder = await loadZstd();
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
