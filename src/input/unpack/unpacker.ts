import { InputError } from "../../common/input-error.js";
import { byteSize, counted, listSome, quoteWhole } from "../../common/wording.js";
import { checkUnpackedSize, LIMITS } from "../limits.js";
import type { InspectOptions } from "../options.js";
import type { ReadContext } from "../table.js";
import { BY_GLOB, chooseDataFiles, isClutter } from "../listing/data-files.js";
import {
  detectFormat,
  isTextFormat,
  packingOf,
  SIGNATURE_BYTES,
  type FileFormat,
} from "../files/detect-format.js";
import { refuseByParts } from "../files/foreign-formats.js";
import type { LocalFiles } from "../listing/locate.js";
import type { Scratch } from "../files/scratch.js";
import {
  checkGzip,
  copyToFile,
  isGzip,
  readBytes,
  readRange,
  sourceFile,
  unreadable,
  type SourceFile,
} from "../files/source-file.js";
import { DECODERS } from "./decoders.js";

const NAMES_LISTED = 5;

/** A file that was given, or one that came out of it. */
interface Layer {
  readonly file: SourceFile;
  /** What the file is called, since a temporary copy's own path tells nothing. */
  readonly name: string;
  readonly folders: readonly string[];
  readonly depth: number;
  /** The file that was given, and how much has come out of it so far. */
  readonly origin: { readonly file: SourceFile; unpacked: number };
}

export interface ReadableFile extends Pick<Layer, "file" | "folders"> {
  readonly format: FileFormat;
}

/** Unpacks archives into temporary files, within the limits, and finds each file's format. */
export class Unpacker {
  /** How the user can narrow the input to some of its files. */
  howToChoose = BY_GLOB;
  readonly #location: LocalFiles;
  readonly #scratch: Scratch;
  readonly #options: InspectOptions;
  readonly #warnings: Set<string>;

  constructor(location: LocalFiles, scratch: Scratch, { options, warnings }: ReadContext) {
    this.#location = location;
    this.#scratch = scratch;
    this.#options = options;
    this.#warnings = warnings;
  }

  /** All but the empty ones. */
  async *files(): AsyncGenerator<ReadableFile> {
    const { files, member } = this.#location;
    for (const { folders = [], ...file } of files) {
      const origin = { file, unpacked: 0 };
      try {
        yield* this.#unpack({ file, name: file.path, folders, depth: 0, origin }, member);
      } catch (error) {
        this.#options.signal?.throwIfAborted();
        throw unreadable(file.label, error);
      }
    }
  }

  async *#unpack(layer: Layer, member?: string): AsyncGenerator<ReadableFile> {
    const { file, name, folders, depth } = layer;
    // For gzip, this is the start of its content.
    const head = await firstChunk(file);
    if (!head) return;
    const gzip = await isGzip(file);
    const packing = gzip ? "gzip" : packingOf(head);
    if (packing === "zip") {
      yield* this.#unzip(layer, head, member);
      return;
    }
    if (member !== undefined) {
      throw new InputError(
        `${file.label} is no folder or zip archive, so it has no ${quoteWhole(member)}`,
      );
    }
    const format = packingOf(head)
      ? undefined
      : detectFormat(head, name, file.label, this.#options);
    // Text is read in order, so its readers can take gzip as it comes.
    if (format && (!packing || (depth === 0 && isTextFormat(format)))) {
      if (gzip) await checkGzip(file);
      yield { file, folders, format };
    } else if (packing) {
      const inner = { name: name.replace(/\.(gz|bz2|zstd?)$/i, ""), label: file.label, folders };
      yield* this.#unpack(await this.#copy(layer, DECODERS[packing](file), inner));
    }
  }

  async *#unzip(layer: Layer, head: Buffer, member?: string): AsyncGenerator<ReadableFile> {
    const { file, name, folders } = layer;
    const { Zip } = await import("./zip.js");
    const zip = await Zip.open(file);
    try {
      const names = zip.names.map((path) => path.toLowerCase());
      refuseByParts(names, file.label);
      if (names.includes("_rels/.rels") || names.includes("xl/workbook.xml")) {
        if (member !== undefined)
          throw new InputError(`${file.label} is a workbook: --sheet picks a sheet`);
        yield { file, folders, format: detectFormat(head, name, file.label, this.#options) };
        return;
      }
      const chosen = this.#chooseMembers(zip.names, file.label, member);
      // The declared sizes give a quick answer, and the copy holds them to it.
      this.#check(
        layer,
        chosen.reduce((sum, path) => sum + zip.sizeOf(path), 0),
      );
      for (const path of chosen) {
        const label = `${quoteWhole(path)} in ${file.label}`;
        const inner = { name: path, label, folders: [...folders, ...path.split("/").slice(0, -1)] };
        yield* this.#unpack(await this.#copy(layer, zip.read(path), inner));
      }
    } finally {
      zip.close();
    }
  }

  /** An archive is read as a folder is. */
  #chooseMembers(paths: readonly string[], label: string, member: string | undefined): string[] {
    if (member !== undefined && paths.includes(member)) return [member];
    const all = paths.filter((path) => !isClutter(path));
    const listed = (some: string[]): string => listSome(some.map(quoteWhole), NAMES_LISTED);
    const within = paths.filter((path) => member === undefined || path.startsWith(`${member}/`));
    if (member !== undefined && within.length === 0) {
      throw new InputError(`${label} has no file ${quoteWhole(member)}. It has ${listed(all)}`);
    }
    this.howToChoose = "A path such as archive.zip/sales.csv chooses a file in an archive";
    const chosen = chooseDataFiles(
      within,
      { label, howToChoose: this.howToChoose },
      this.#warnings,
    );
    if (chosen.length === 0) throw new InputError(`The zip archive ${label} has no data files`);
    if (chosen.length > 1) {
      this.#warnings.add(
        `Read ${counted(chosen.length, "file")} in ${label} as one table: ${listed(chosen)}. ${this.howToChoose}`,
      );
    }
    return chosen;
  }

  async #copy(
    outer: Layer,
    chunks: AsyncIterable<Uint8Array>,
    { label, ...inner }: Pick<Layer, "name" | "folders"> & { label: string },
  ): Promise<Layer> {
    const { origin, depth } = outer;
    if (depth >= LIMITS.packingLayers) {
      throw new InputError(
        `${origin.file.label} is packed more than the limit of ${LIMITS.packingLayers} times over. Unpack it`,
      );
    }
    const count = (size: number): void => {
      this.#check(outer, size);
      origin.unpacked += size;
    };
    async function* limited(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks) {
        count(chunk.length);
        yield chunk;
      }
    }
    const target = { path: this.#scratch.file("unpacked"), label, signal: this.#options.signal };
    return { ...inner, file: await copyToFile(limited(), target), depth: depth + 1, origin };
  }

  /** The limits hold for all layers together, as each layer could multiply the size again. */
  #check({ origin: { file, unpacked } }: Layer, more: number): void {
    checkUnpackedSize(unpacked + more, file.size, file.label);
    if (unpacked + more > LIMITS.copiedBytes) {
      throw new InputError(
        `${file.label} unpacks to more than the limit of ${byteSize(LIMITS.copiedBytes)}. Give the data unpacked`,
      );
    }
  }
}

export async function isPacked(path: string): Promise<boolean> {
  const file = await sourceFile(path, quoteWhole(path));
  return packingOf(await readRange(file, 0, Math.min(file.size, SIGNATURE_BYTES))) !== undefined;
}

async function firstChunk(file: SourceFile): Promise<Buffer | undefined> {
  for await (const chunk of readBytes(file)) return chunk;
  return undefined;
}
