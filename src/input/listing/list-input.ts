// Decides which files make up an input, for the client's reader and for the cluster's.
import { posix } from "node:path";
import { unescape } from "node:querystring";
import { InputError } from "../../common/input-error.js";
import { MARK_FILE } from "../../common/publish/mark.js";
import { quoteWhole } from "../../common/wording.js";
import { formatByExtension, isTextFormat } from "../files/detect-format.js";
import { BY_GLOB, chooseDataFiles, isClutter, warnIgnored } from "./data-files.js";

/** The formats whose folders keep files that are no longer rows, and what marks such a folder. */
const TABLE_MARKERS = {
  Delta: ["_delta_log"],
  Hudi: [".hoodie"],
  Iceberg: ["metadata/v[0-9]*.metadata.json", "metadata/[0-9]*-*.metadata.json"],
};
export type TableFormat = keyof typeof TABLE_MARKERS;
export const STREAM_LOG = "_spark_metadata";
const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

/** What the user named. Paths are absolute, with forward slashes and no scheme. */
export interface NamedPath {
  /** The file or the folder. Of a glob, the folder above its first wildcard. */
  readonly root: string;
  /** The rest of a glob, or nothing. */
  readonly glob: string;
  /** A folder above a file. Those between, such as `year=2024`, give it columns. */
  readonly within?: string;
  readonly label: string;
}

/** The file system that holds a named path. */
export interface FileStore {
  /** The files that it names, and all below the folders that it names. */
  list(): Promise<string[]>;
  /** Those of the folders in which one of the globs matches something, hidden or not. */
  holding(folders: readonly string[], globs: readonly string[]): Promise<string[]>;
  /** The paths that the log in a stream's output folder names. */
  committed(folder: string): Promise<string[]>;
}

export interface Listing {
  /** `folders` lie between the named folder and the file, and may be partitions. */
  readonly files: readonly { readonly path: string; readonly folders: readonly string[] }[];
  /** Set if the folder is a table, whose files only that format can read as rows. */
  readonly table?: TableFormat;
}

/** A backslash before a wildcard makes it plain. */
export function splitGlob(path: string): { root: string; glob: string } {
  const wildcard = path.replace(/\\./g, "__").search(/[*?[{]/);
  const cut = wildcard < 0 ? path.length : path.lastIndexOf("/", wildcard) + 1;
  return { root: path.slice(0, cut).replace(/\\(.)/g, "$1"), glob: path.slice(cut) };
}

/** The columns that folders such as `year=2024` give a file, with their values as written. */
export function partitionsOf(folders: readonly string[]): [string, string | null][] {
  return folders.flatMap((name): [string, string | null][] => {
    const [, key, value] = /^([^=]+)=(.*)$/.exec(name) ?? [];
    return key ? [[unescape(key), value === NULL_PARTITION ? null : unescape(value)]] : [];
  });
}

export async function listInput(
  store: FileStore,
  named: NamedPath,
  warnings: Set<string>,
): Promise<Listing> {
  const { root, glob, within, label } = named;
  const below = (path: string): string => posix.relative(root, path);
  const found = (await store.list()).filter((path) => !isClutter(below(path)));
  const isOneFile = found[0] === root;

  const table = await findTable(store, named, found);
  if (table) return { table, files: found.map((path) => ({ path, folders: [] })) };
  if (isOneFile) {
    const folders = within ? posix.relative(within, root).split("/").slice(0, -1) : [];
    return { files: [{ path: root, folders }] };
  }

  const uncommitted = await findUncommitted(store, found);
  const advice = "The stream that writes there has not committed them";
  warnIgnored([...uncommitted].map(below), label, advice, warnings);
  // An earlier run may have put its results among the data. A partition is never a result of its own.
  const inner = foldersAbove(found).filter((folder) =>
    /^(?!\.\.)(.*\/)?[^/=]+$/.test(below(folder)),
  );
  const results = await store.holding(inner, [MARK_FILE]);
  warnIgnored(results.map(below), label, "That is a result of Sparkwright's", warnings);
  const isResult = (path: string): boolean =>
    results.some((folder) => path.startsWith(`${folder}/`));
  const names = found.filter((path) => !uncommitted.has(path) && !isResult(path)).map(below);
  const choice = { label, howToChoose: BY_GLOB, anyExtension: glob !== "" };
  const chosen = chooseDataFiles(names, choice, warnings);
  if (chosen.length === 0) {
    throw new InputError(
      glob ? `No file matches ${label}` : `The folder ${label} has no data files`,
    );
  }
  // As in Spark, the folders that a glob itself matches are no partitions.
  const matched = glob.includes("**") ? Infinity : glob.split("/").filter(Boolean).length;
  return {
    files: chosen.map((name) => ({
      path: posix.join(root, name),
      folders: name.split("/").slice(matched, -1),
    })),
  };
}

/** Every folder that holds one of the paths, up to the top of the file system. */
export function foldersAbove(paths: readonly string[]): string[] {
  const folders = new Set(paths.map((path) => posix.dirname(path)));
  // A set's iteration also visits what is added to it.
  for (const folder of folders) folders.add(posix.dirname(folder));
  return [...folders];
}

/** The format of the named folder, if it is a table. Throws if the files are of any other table. */
async function findTable(
  store: FileStore,
  { root, glob, label }: NamedPath,
  paths: readonly string[],
): Promise<TableFormat | undefined> {
  // These formats keep no rows in text files, so an export that lies in a table's folder is read.
  const binary = paths.filter((path) => !isTextFormat(formatByExtension(path) ?? "parquet"));
  const folders = paths.length > 0 ? foldersAbove(binary) : [root];
  const marked = await store.holding(folders, Object.values(TABLE_MARKERS).flat());
  for (const format of Object.keys(TABLE_MARKERS) as TableFormat[]) {
    const tables = await store.holding(marked, TABLE_MARKERS[format]);
    if (tables.includes(root) && !glob) return format;
    if (tables.length === 0) continue;
    throw new InputError(
      `${label} has files of the ${format} table ${quoteWhole(tables[0])}, which also keeps rows ` +
        `that it has removed. Give the table's own folder, or its name in the catalog`,
    );
  }
  return undefined;
}

/** A log holds absolute paths, and its folder may have moved. So files are known by their unique names. */
async function findUncommitted(store: FileStore, paths: readonly string[]): Promise<Set<string>> {
  const uncommitted = new Set<string>();
  for (const folder of await store.holding(foldersAbove(paths), [STREAM_LOG])) {
    const names = new Set((await store.committed(folder)).map((path) => posix.basename(path)));
    for (const path of paths) {
      if (path.startsWith(`${folder}/`) && !names.has(posix.basename(path))) uncommitted.add(path);
    }
  }
  return uncommitted;
}
