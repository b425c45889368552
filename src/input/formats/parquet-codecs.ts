import type { CompressionCodec, Compressors } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { SourceFile } from "../files/source-file.js";
import { checkUnpackedSize } from "../limits.js";

/** Decoders for the codecs that a file uses, each held to the limit on unpacking. */
export async function decodersFor(
  codecs: ReadonlySet<CompressionCodec>,
  file: SourceFile,
): Promise<Compressors> {
  const decoders: Compressors = {};
  for (const codec of codecs) {
    if (codec === "UNCOMPRESSED") continue;
    // The library's own Zstandard is slower, and takes whatever memory a page asks for.
    const decode =
      codec === "ZSTD"
        ? await (await import("../../common/packing/zstd.js")).zstdFrameDecoder()
        : compressors[codec];
    if (!decode)
      throw new Error(`it is packed with ${codec}. Save it with Snappy, gzip or Zstandard`);
    decoders[codec] = (bytes, size) => {
      checkUnpackedSize(size, file.size, file.label);
      return decode(bytes, size);
    };
  }
  return decoders;
}
