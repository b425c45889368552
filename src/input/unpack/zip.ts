import { isUtf8 } from "node:buffer";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { InputError } from "../../common/input-error.js";
import { damaged } from "../../common/packing/damaged.js";
import { counted } from "../../common/wording.js";
import type { SourceFile } from "../files/source-file.js";
import { LIMITS } from "../limits.js";

/** A file in a zip archive. Its name has forward slashes, and never becomes a path. */
export interface Member {
  readonly name: string;
  /** It can be trusted: reading fails as soon as the file unpacks to more. */
  readonly size: number;
  read(): AsyncGenerator<Buffer>;
}

/** Keeps an archive open for as long as `use` yields. */
export async function* withZip<Item>(
  { path, label }: SourceFile,
  use: (members: Member[]) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  // With decoded names, yauzl would refuse those that some programs start with a slash.
  const options = { autoClose: false, decodeStrings: false, lazyEntries: true };
  const zip = await yauzl.openPromise(path, options).catch((error: unknown) => {
    throw String(error).includes("central directory") ? damaged() : error;
  });
  async function* read(entry: yauzl.Entry): AsyncGenerator<Buffer> {
    if (!entry.canDecodeFileData()) {
      const cause = entry.isEncrypted() ? "a password" : "files packed otherwise than by Deflate";
      throw new InputError(`${label} has ${cause}. Unpack it`);
    }
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw damaged();
  }
  try {
    if (zip.entryCount > LIMITS.zipEntries) {
      throw new InputError(
        `${label} holds over the limit of ${counted(LIMITS.zipEntries, "file")}`,
      );
    }
    const members: Member[] = [];
    for await (const entry of zip.eachEntry()) {
      const { generalPurposeBitFlag: flags, fileNameRaw, extraFields, uncompressedSize } = entry;
      // The zip of macOS and Linux writes names in UTF-8 without setting the flag for it.
      const written = isUtf8(fileNameRaw)
        ? fileNameRaw.toString()
        : yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
      const name = written.replaceAll("\\", "/").replace(/^(\.?\/)+/, "");
      if (/[^/]$/.test(name))
        members.push({ name, size: uncompressedSize, read: () => read(entry) });
    }
    yield* use(members);
  } finally {
    zip.close();
  }
}
