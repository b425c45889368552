import { InputError } from "../../common/input-error.js";
import { counted, listSome, quoteWhole } from "../../common/wording.js";
import { detectFormat, packingOf, type FileFormat } from "../files/detect-format.js";
import { refuseByParts } from "../files/foreign-formats.js";
import type { Scratch } from "../files/scratch.js";
import { copyToFile, readChunk, sourceFile, type SourceFile } from "../files/source-file.js";
import { checkUnpackedSize, LIMITS } from "../limits.js";
import { chooseDataFiles, isClutter } from "../listing/data-files.js";
import type { ReadContext } from "../table.js";
import { DECODERS } from "./decoders.js";
import type { Member } from "./zip.js";

export const BY_MEMBER = "A path such as archive.zip/sales.csv chooses a file in an archive";

/** A file that was given, or one that came out of it. */
interface Layer {
  readonly file: SourceFile;
  /** What the file is called, since a temporary copy's own path tells nothing. */
  readonly name: string;
  readonly folders: readonly string[];
  readonly depth: number;
  readonly isMember?: boolean;
}

export type ReadableFile = Layer & { readonly format: FileFormat };

/** Unpacks a file into temporary ones, if need be, and finds the format of each that is not empty. */
export function unpack(
  given: SourceFile,
  folders: readonly string[],
  member: string | undefined,
  scratch: Scratch,
  { options, warnings }: ReadContext,
): AsyncGenerator<ReadableFile> {
  // The limit holds for all layers together, as each could multiply the size again.
  let unpacked = 0;
  async function* copied(
    bytes: AsyncIterable<Uint8Array>,
    inner: Layer,
    label: string,
  ): AsyncGenerator<ReadableFile> {
    if (inner.depth >= LIMITS.packingLayers) {
      throw new InputError(
        `${given.label} is packed more than the limit of ${LIMITS.packingLayers} times over`,
      );
    }
    const onBytes = (count: number): void =>
      checkUnpackedSize((unpacked += count), given.size, given.label);
    const target = { path: scratch.file("unpacked"), label, signal: options.signal, onBytes };
    yield* open({ ...inner, file: await copyToFile(bytes, target), depth: inner.depth + 1 });
  }

  async function* open(layer: Layer, wanted?: string): AsyncGenerator<ReadableFile> {
    const { file, name } = layer;
    const head = readChunk(file);
    const packing = packingOf(head);
    const readable = (): ReadableFile => ({
      ...layer,
      format: detectFormat(head, name, file.label, options),
    });
    async function* unzip(members: readonly Member[]): AsyncGenerator<ReadableFile> {
      const names = members.map((each) => each.name.toLowerCase());
      refuseByParts(names, file.label);
      if (names.includes("_rels/.rels") || names.includes("xl/workbook.xml")) {
        if (wanted) throw new InputError(`${file.label} is a workbook: --sheet picks a sheet`);
        yield readable();
        return;
      }
      for (const each of chooseMembers(members, file.label, wanted, warnings)) {
        const folders = [...layer.folders, ...each.name.split("/").slice(0, -1)];
        const inner = { ...layer, name: each.name, folders, isMember: true };
        yield* copied(each.read(), inner, `${quoteWhole(each.name)} in ${file.label}`);
      }
    }
    if (packing === "zip") yield* (await import("./zip.js")).withZip(file, unzip);
    else if (wanted)
      throw new InputError(
        `${file.label} is no folder or zip archive, so it has no ${quoteWhole(wanted)}`,
      );
    else if (packing) yield* copied(DECODERS[packing](file), layer, file.label);
    else if (file.size > 0) yield readable();
  }
  return open({ file: given, name: given.path, folders, depth: 0 }, member);
}

/** An archive is read as a folder is. */
function chooseMembers(
  members: readonly Member[],
  label: string,
  wanted: string | undefined,
  warnings: Set<string>,
): Member[] {
  const byPath = new Map(members.map((member) => [member.name, member]));
  const paths = [...byPath.keys()];
  const listed = (some: string[]): string => listSome(some.map(quoteWhole), 5);
  const within = paths.filter((path) => !wanted || path.startsWith(`${wanted}/`));
  const chosen =
    wanted && byPath.has(wanted)
      ? [wanted]
      : chooseDataFiles(within, { label, howToChoose: BY_MEMBER }, warnings);
  if (chosen.length === 0) {
    const all = listed(paths.filter((path) => !isClutter(path)));
    const lack = wanted ? `no file ${quoteWhole(wanted)}. It has ${all}` : "no data files";
    throw new InputError(`The zip archive ${label} has ${lack}`);
  }
  if (chosen.length > 1) {
    warnings.add(
      `Read ${counted(chosen.length, "file")} in ${label} as one table: ${listed(chosen)}. ${BY_MEMBER}`,
    );
  }
  return chosen.flatMap((path) => byPath.get(path) ?? []);
}

export async function isPacked(path: string): Promise<boolean> {
  return packingOf(readChunk(await sourceFile(path, quoteWhole(path)))) !== undefined;
}
