import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import type { ClusterFiles } from "../../dataframe/io/cluster-files.js";
import { literalPath } from "../../dataframe/io/options.js";
import { unreadable } from "../../input/files/source-file.js";
import { withoutAuthority } from "../../input/paths.js";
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
  /** Absolute, with links followed and without a scheme, to be compared with other paths. */
  readonly root: string;
  readonly isLocal: boolean;
  /** Every file below it that is not hidden. */
  list(): Promise<Listed[]>;
  /** One file's path, as it is shown. */
  pathOf(name: string): string;
  /** What `predict` takes for this one file. */
  inputOf(name: string): string;
  readHead(file: Listed): Promise<Buffer>;
  /** The SHA-256 of a file's first bytes. */
  digest(file: Listed, bytes: number): Promise<string>;
}

export async function localFolder(path: string): Promise<WatchedFolder> {
  const { glob } = await import("tinyglobby");
  const checkIsFolder = async (): Promise<void> => {
    if (!(await stat(path).catch(() => undefined))?.isDirectory()) throw notAFolder(path);
  };
  await checkIsFolder();
  const read = <Result>(
    { name }: Listed,
    bytes: number,
    consume: (stream: Readable) => Promise<Result>,
  ): Promise<Result> =>
    consume(createReadStream(join(path, name), { end: bytes - 1 })).catch((error: unknown) => {
      throw unreadable(quoteWhole(join(path, name)), error);
    });
  return {
    path,
    root: await realpath(path),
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
    readHead: async (file) => headOf(await read(file, HEAD.bytes, buffer)),
    digest: (file, bytes) =>
      read(file, bytes, async (stream) => {
        const hash = createHash("sha256");
        for await (const chunk of stream) hash.update(chunk as Buffer);
        return hash.digest("hex");
      }),
  };
}

export async function remoteFolder(files: ClusterFiles, path: string): Promise<WatchedFolder> {
  const [resolved] = await files.resolve([path]);
  const pathOf = (name: string): string => `${path.replace(/\/$/, "")}/${name}`;
  return {
    path,
    root: withoutAuthority(resolved),
    isLocal: false,
    pathOf,
    inputOf: (name) => literalPath(pathOf(name)),
    async list() {
      const entries = await files.list(path);
      const isFolder = entries.length > 0 ? entries[0].name !== "" : await files.exists(path);
      if (!isFolder) throw notAFolder(path);
      return entries
        .filter((entry) => !entry.isFolder && !/(^|\/)\./.test(entry.name))
        .map(({ name, size, modifiedMs }) => ({ name, size, modifiedMs }));
    },
    readHead: async ({ name }) => headOf((await files.read([pathOf(name)], HEAD.bytes))[0]),
    digest: ({ name }, bytes) => files.digest(pathOf(name), bytes),
  };
}

function notAFolder(path: string): InputError {
  return new InputError(`--follow needs a folder, and there is none at ${quoteWhole(path)}`);
}
