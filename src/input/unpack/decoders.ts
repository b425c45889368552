// Each decoder is held to the limit on unpacking by the bytes that it has taken so far.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { damaged } from "../../common/packing/damaged.js";
import { readBytes, readChunk, type SourceFile } from "../files/source-file.js";
import { checkUnpackedSize } from "../limits.js";

/** A sound file gives nothing only for a few steps in a row, between its frames. */
const MOST_EMPTY_STEPS = 1000;

export const DECODERS = { gzip: gunzip, bzip2: unpackBzip2, Zstandard: unpackZstd };

async function* gunzip(file: SourceFile): AsyncGenerator<Uint8Array> {
  // A failure destroys the last stream, so the loop reports it.
  const decoder = pipeline(createReadStream(file.path), createGunzip(), () => {});
  let unpacked = 0;
  for await (const chunk of decoder as AsyncIterable<Buffer>) {
    checkUnpackedSize((unpacked += chunk.length), decoder.bytesWritten, file.label);
    yield chunk;
  }
}

async function* unpackBzip2(file: SourceFile): AsyncGenerator<Uint8Array> {
  const decoder = (await import("unbzip2-stream")).default();
  const blocks: Buffer[] = [];
  let [packed, unpacked] = [0, 0];
  // Both listeners run inside `write` and `end`, so what they throw comes out of those.
  decoder.on("data", (block: Buffer) => {
    checkUnpackedSize((unpacked += block.length), packed, file.label);
    blocks.push(block);
  });
  decoder.on("error", (error: Error) => {
    throw error.name === "InputError" ? error : damaged();
  });
  for await (const chunk of readBytes(file)) {
    packed += chunk.length;
    decoder.write(chunk);
    yield* blocks.splice(0);
  }
  decoder.end();
  yield* blocks;
}

async function* unpackZstd(file: SourceFile): AsyncGenerator<Uint8Array> {
  const decoder = await (await import("../../common/packing/zstd.js")).loadZstd();
  let [packed, unpacked, emptySteps] = [0, 0, 0];
  function* counted(): Generator<Buffer> {
    while (packed < file.size) {
      const chunk = readChunk(file, packed);
      if (chunk.length === 0) return;
      packed += chunk.length;
      yield chunk;
    }
  }
  for (const chunk of decoder.decodeStreaming(counted())) {
    checkUnpackedSize((unpacked += chunk.length), packed, file.label);
    // The library reports no fault in a stream, and tries the same bytes again for ever.
    emptySteps = chunk.length === 0 ? emptySteps + 1 : 0;
    if (emptySteps > MOST_EMPTY_STEPS) {
      throw new Error("it is cut short or damaged, or needs a dictionary or a window over 128 MiB");
    }
    if (chunk.length > 0) yield chunk;
  }
}
