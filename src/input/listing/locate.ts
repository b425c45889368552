import { createReadStream, type Stats } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { dirname, join, parse, relative, resolve, sep } from "node:path";
import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import type { InspectOptions } from "../options.js";
import { isUri } from "../paths.js";
import { hasDataExtension } from "../files/detect-format.js";
import type { Scratch } from "../files/scratch.js";
import { copyToFile, sourceFile, unreadable, type SourceFile } from "../files/source-file.js";
import { listInput, splitGlob, type TableFormat } from "./list-input.js";
import { localStore } from "./local-store.js";

const TABLE_NAME = /^(\w+|`[^`]+`)(\.(\w+|`[^`]+`)){0,2}$/;

export interface LocalFiles {
  readonly kind: "files";
  /** `folders` lie between the named folder and the file, and may be partitions. */
  readonly files: readonly (SourceFile & { readonly folders?: readonly string[] })[];
  /** The file or folder to read inside the only file, which must be a zip archive. */
  readonly member?: string;
  /** True when the files are a temporary copy of a stream. */
  readonly copied?: boolean;
}

/** A table's folder on this machine, which only a server that has its format can read. */
export interface LocalTable {
  readonly kind: "folder";
  readonly format: TableFormat;
  readonly path: string;
  readonly files: readonly SourceFile[];
}

export type Location = LocalFiles | LocalTable | { readonly kind: "uri" | "table" };

/** Decides what the user's word stands for. A file that exists wins over a glob or a table. */
export async function locate(
  input: string,
  options: InspectOptions,
  scratch: Scratch,
  warnings: Set<string>,
): Promise<Location> {
  const label = quoteWhole(input);
  if (options.format === "table") return { kind: "table" };
  if (/^https?:\/\//i.test(input)) {
    throw new InputError(`${label} is a web address: download it first`);
  }
  if (isUri(input)) return { kind: "uri" };

  const copy = async (bytes: AsyncIterable<Buffer>, name: string): Promise<LocalFiles> => {
    const target = { path: scratch.file("copy"), label: name, signal: options.signal };
    return { kind: "files", files: [await copyToFile(bytes, target)], copied: true };
  };
  if (input === "-" || input === "/dev/stdin") {
    if (process.stdin.isTTY) {
      throw new InputError("Standard input is a terminal: pipe a file to it");
    }
    return copy(process.stdin, "standard input");
  }

  const list = async (path: string, glob = ""): Promise<Location> => {
    const [root, within] = [
      slashed(resolve(path)),
      options.within && slashed(resolve(options.within)),
    ];
    const named = { root, glob, within, label };
    const listing = await listInput(localStore(named), named, warnings);
    const described = listing.files.map(async (file) => ({
      ...(await sourceFile(resolve(file.path), quoteWhole(join(path, relative(root, file.path))))),
      folders: file.folders,
    }));
    const files = await Promise.all(described);
    return listing.table
      ? { kind: "folder", format: listing.table, path: root, files }
      : { kind: "files", files };
  };

  const found = await statIfPresent(input);
  if (found?.isFile() || found?.isDirectory()) return list(input);
  if (found?.isFIFO()) return copy(createReadStream(input), label);
  if (found) throw new InputError(`${label} is not a file or a folder`);
  const inArchive = await pathInArchive(input);
  if (inArchive) return inArchive;
  const { root, glob } = splitGlob(slashed(input));
  if (glob) return list(root, glob);
  const couldBeTable = TABLE_NAME.test(input) && !hasDataExtension(input);
  if (couldBeTable && options.format === undefined) return { kind: "table" };
  throw new InputError(`There is no file or folder ${label}${await hintAt(input)}`);
}

async function statIfPresent(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw unreadable(quoteWhole(path), error);
  }
}

function slashed(path: string): string {
  return path.replaceAll(sep, "/");
}

/** Splits a path that leads into a file, as `exports.zip/sales.csv` does. */
async function pathInArchive(path: string): Promise<LocalFiles | undefined> {
  for (let outer = dirname(path); outer !== dirname(outer); outer = dirname(outer)) {
    if (!(await statIfPresent(outer))?.isFile()) continue;
    const file = await sourceFile(resolve(outer), quoteWhole(outer));
    return { kind: "files", files: [file], member: slashed(relative(outer, path)) };
  }
  return undefined;
}

/** Names the file beside a missing one that was probably meant. */
async function hintAt(path: string): Promise<string> {
  const names = await readdir(dirname(path)).catch(() => []);
  const { name: stem, base } = parse(path);
  const { closestSpelling } = await import("../../common/spelling.js");
  const meant = closestSpelling(base, names) ?? names.find((name) => name.startsWith(`${stem}.`));
  return meant === undefined ? "" : `. Did you mean ${quoteWhole(join(dirname(path), meant))}?`;
}
