import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { join, posix, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { F, T, type SparkSession } from "../../dataframe/index.js";
import { filesUnder, ifPathExists } from "../../dataframe/io/list-files.js";
import { literalPath } from "../../dataframe/io/options.js";
import { unreadable } from "../../input/files/source-file.js";
import { MIB } from "../../input/limits.js";
import { withoutAuthority, pathInUri } from "../../input/paths.js";
import { HEAD, headOf } from "./file-head.js";

/** A file as a listing shows it. */
export interface Listed {
  /** Its path inside the folder, with forward slashes. */
  readonly name: string;
  readonly size: number;
  readonly modifiedMs: number;
}

/** A folder in which files arrive, on this machine or on the cluster. */
export interface WatchedFolder {
  /** As the user gave it. */
  readonly path: string;
  /** Absolute and without a scheme, to be compared with other paths. */
  readonly root: string;
  readonly isLocal: boolean;
  /** Every file below it that is not hidden. */
  list(): Promise<Listed[]>;
  /** One file's path, as it is shown. */
  pathOf(name: string): string;
  /** What `predict` takes for this one file. */
  inputOf(name: string): string;
  readHead(file: Listed): Promise<Buffer>;
}

export async function localFolder(path: string): Promise<WatchedFolder> {
  const { glob } = await import("tinyglobby");
  const checkIsFolder = async (): Promise<void> => {
    if (!(await stat(path).catch(() => undefined))?.isDirectory()) throw notAFolder(path);
  };
  await checkIsFolder();
  return {
    path,
    root: resolve(path),
    isLocal: true,
    pathOf: (name) => join(path, name),
    inputOf: (name) => join(path, name),
    async list() {
      await checkIsFolder();
      const names = await glob("**", { cwd: path, expandDirectories: false });
      const files = names.map(async (name) => {
        // A file may go between the listing and this look at it.
        const found = await stat(join(path, name)).catch(() => undefined);
        return found ? { name, size: found.size, modifiedMs: Math.floor(found.mtimeMs) } : [];
      });
      return (await Promise.all(files)).flat();
    },
    async readHead({ name }) {
      const location = join(path, name);
      try {
        return headOf(await buffer(createReadStream(location, { end: HEAD.bytes - 1 })));
      } catch (error) {
        throw unreadable(quoteWhole(location), error);
      }
    },
  };
}

/** Spark can give a file's bytes only all at once, so the head of a larger one is read as lines. */
const MOST_READ_WHOLE = 8 * MIB;

export function remoteFolder(
  spark: SparkSession,
  path: string,
  action: ActionOptions,
): WatchedFolder {
  const root = posix.resolve("/", withoutAuthority(path));
  const uriOf = (name: string): string => `${path.replace(/\/$/, "")}/${name}`;
  const inputOf = (name: string): string => literalPath(uriOf(name));
  return {
    path,
    root,
    isLocal: false,
    pathOf: uriOf,
    inputOf,
    async list() {
      const files = filesUnder(spark, path).select({
        uri: F.input_file_name(),
        size: F.col("length").cast(T.double),
        modifiedMs: F.unix_millis("modificationTime").cast(T.double),
      });
      const listed = (await ifPathExists(files.collect(action)))?.map((file) => ({
        name: posix.relative(root, pathInUri(file.uri)),
        size: Number(file.size),
        modifiedMs: Number(file.modifiedMs),
      }));
      if (!listed || listed.some(({ name }) => name === "")) throw notAFolder(path);
      return listed;
    },
    async readHead({ name, size }) {
      const pieces =
        size <= MOST_READ_WHOLE
          ? spark.read.format("binaryFile").load(inputOf(name)).select("content")
          : spark.read.text(inputOf(name), { lineSep: "\n" }).select("value").limit(HEAD.lines);
      const rows = await pieces
        .toDF("piece")
        .select({ bytes: F.substring(F.col("piece").cast(T.binary), 1, HEAD.bytes) })
        .collect(action);
      const lines = rows.flatMap(({ bytes }) => [Buffer.from("\n"), bytes as Uint8Array]);
      return headOf(Buffer.concat(lines.slice(1)));
    },
  };
}

function notAFolder(path: string): InputError {
  return new InputError(`--follow needs a folder, and there is none at ${quoteWhole(path)}`);
}
