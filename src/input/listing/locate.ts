import { createReadStream, type Stats } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { dirname, join, parse, relative, resolve, sep } from "node:path";
import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import type { InspectOptions } from "../options.js";
import { isUri } from "../paths.js";
import { BY_GLOB, chooseDataFiles, inReadingOrder } from "./data-files.js";
import { hasDataExtension } from "../files/detect-format.js";
import type { Scratch } from "../files/scratch.js";
import { copyToFile, sourceFile, unreadable, type SourceFile } from "../files/source-file.js";

const TABLE_NAME = /^(\w+|`[^`]+`)(\.(\w+|`[^`]+`)){0,2}$/;
const GLOB = /[*?[{]/;

export interface LocalFiles {
  readonly kind: "files";
  readonly files: readonly SourceFile[];
  /** The folder that was named, whose subfolders may be partitions such as `year=2024`. */
  readonly folder?: string;
  /** The file or folder to read inside the only file, which must be a zip archive. */
  readonly member?: string;
  /** True when the files are a temporary copy of a stream. */
  readonly copied?: boolean;
}

export type Location = LocalFiles | { readonly kind: "uri" | "table" };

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

  const found = await statIfPresent(input);
  if (found?.isFile()) {
    const folder = options.within && resolve(options.within);
    return { kind: "files", files: [await sourceFile(resolve(input), label)], folder };
  }
  if (found?.isFIFO()) return copy(createReadStream(input), label);
  if (found?.isDirectory()) {
    return { kind: "files", files: await filesInFolder(input, warnings), folder: resolve(input) };
  }
  if (found) throw new InputError(`${label} is not a file or a folder`);
  const inArchive = await pathInArchive(input);
  if (inArchive) return inArchive;
  if (GLOB.test(input)) {
    const paths = await match(input, ".");
    if (paths.length === 0) throw new InputError(`No file matches ${label}`);
    return { kind: "files", files: await describe(paths) };
  }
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

async function filesInFolder(folder: string, warnings: Set<string>): Promise<SourceFile[]> {
  const all = await match("**", folder);
  if (all.some((path) => path.startsWith("_delta_log/"))) {
    throw new InputError(`${quoteWhole(folder)} is a Delta table: give its name in the catalog`);
  }
  const chosen = chooseDataFiles(all, quoteWhole(folder), BY_GLOB, warnings);
  if (chosen.length === 0) {
    throw new InputError(`The folder ${quoteWhole(folder)} has no data files`);
  }
  return describe(chosen.map((path) => join(folder, path)));
}

async function match(pattern: string, cwd: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  return inReadingOrder(
    await glob(pattern.replaceAll(sep, "/"), { cwd, expandDirectories: false }),
  );
}

/** Splits a path that leads into a file, as `exports.zip/sales.csv` does. */
async function pathInArchive(path: string): Promise<LocalFiles | undefined> {
  for (let outer = dirname(path); outer !== dirname(outer); outer = dirname(outer)) {
    if (!(await statIfPresent(outer))?.isFile()) continue;
    const file = await sourceFile(resolve(outer), quoteWhole(outer));
    return { kind: "files", files: [file], member: relative(outer, path).replaceAll(sep, "/") };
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

function describe(paths: readonly string[]): Promise<SourceFile[]> {
  const label = (path: string): string =>
    quoteWhole(relative(".", path).startsWith("..") ? resolve(path) : path);
  return Promise.all(paths.map((path) => sourceFile(resolve(path), label(path))));
}
