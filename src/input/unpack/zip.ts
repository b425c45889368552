import { isUtf8 } from "node:buffer";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { InputError } from "../../common/input-error.js";
import { damaged } from "../../common/packing/damaged.js";
import { counted } from "../../common/wording.js";
import { LIMITS } from "../limits.js";
import { type SourceFile } from "../files/source-file.js";

/** By the zip format's number for the method. Only stored and deflated files are read. */
const OTHER_METHODS: Partial<Record<number, string>> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
};

/** A zip archive. Its files are found regardless of case, and their names never become paths. */
export class Zip {
  /** Of its files, with forward slashes. */
  readonly names: string[] = [];
  readonly #zip: yauzl.ZipFile;
  readonly #label: string;
  readonly #entries = new Map<string, yauzl.Entry>();

  private constructor(zip: yauzl.ZipFile, label: string) {
    this.#zip = zip;
    this.#label = label;
  }

  static async open({ path, label }: SourceFile): Promise<Zip> {
    // With decoded names, yauzl would refuse those that some programs start with a slash.
    const options = { autoClose: false, decodeStrings: false, lazyEntries: true };
    const opened = await yauzl.openPromise(path, options).catch((error: unknown) => {
      const isCut = String(error).includes("central directory");
      throw isCut ? new Error("the zip archive is cut short or damaged") : error;
    });
    const zip = new Zip(opened, label);
    try {
      await zip.#list();
    } catch (error) {
      zip.close();
      throw error;
    }
    return zip;
  }

  has(name: string): boolean {
    return this.#entry(name) !== undefined;
  }

  /** The declared size can be trusted: reading fails as soon as a file unpacks to more. */
  sizeOf(name: string): number {
    return this.#entry(name)?.uncompressedSize ?? 0;
  }

  packedSizeOf(name: string): number {
    return this.#entry(name)?.compressedSize ?? 0;
  }

  /** Gives nothing for a file that is not there. */
  async *read(name: string): AsyncGenerator<Buffer> {
    const entry = this.#entry(name);
    if (!entry) return;
    if (entry.isEncrypted()) throw new InputError(`${this.#label} has a password. Unpack it`);
    if (!entry.canDecodeFileData()) {
      const method = OTHER_METHODS[entry.compressionMethod] ?? "an unusual method";
      throw new InputError(`${this.#label} is a zip archive packed with ${method}. Unpack it`);
    }
    let checksum = 0;
    for await (const chunk of (await this.#zip.openReadStreamPromise(
      entry,
    )) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw damaged();
  }

  close(): void {
    this.#zip.close();
  }

  #entry(name: string): yauzl.Entry | undefined {
    return this.#entries.get(name) ?? this.#entries.get(name.toLowerCase());
  }

  async #list(): Promise<void> {
    if (this.#zip.entryCount > LIMITS.zipEntries) {
      throw new InputError(
        `${this.#label} holds more than the limit of ${counted(LIMITS.zipEntries, "file")}`,
      );
    }
    for await (const entry of this.#zip.eachEntry()) {
      const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
      // The zip of macOS and Linux writes names in UTF-8 without setting the flag for it.
      const written = isUtf8(fileNameRaw)
        ? fileNameRaw.toString()
        : yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
      const name = written.replaceAll("\\", "/").replace(/^(\.?\/)+/, "");
      if (name.endsWith("/") || name === "") continue;
      this.names.push(name);
      if (!this.#entries.has(name.toLowerCase())) this.#entries.set(name.toLowerCase(), entry);
      this.#entries.set(name, entry);
    }
  }
}
