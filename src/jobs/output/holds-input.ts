import { realpath, stat } from "node:fs/promises";
import { basename, posix } from "node:path";
import { InputError } from "../../common/input-error.js";
import type { Entry } from "../../common/publish/place.js";
import type { ClusterEntry, ClusterFiles } from "../../dataframe/io/cluster-files.js";
import { withoutAuthority } from "../../input/paths.js";
import type { ClusterFolder } from "../../dataframe/io/cluster-folder.js";

/** What a job reads: files of this machine, and files or folders as the cluster names them. */
export interface InputPaths {
  readonly local: readonly string[];
  readonly onCluster: readonly string[];
}

/** Fails unless the folder may be replaced by a job that reads these inputs. */
export async function checkFolder(
  files: ClusterFiles,
  folder: ClusterFolder,
  inputs: () => Promise<InputPaths>,
): Promise<void> {
  const contents = await folder.contents();
  // This comes first, since the other refusals suggest deleting the folder.
  await refuseIfHoldsInput(files, folder, contents, inputs);
  await folder.check(contents);
}

/**
 * One file has many paths: through links, mounts and a server's other names. So files are compared
 * by their own name, size and time.
 */
async function refuseIfHoldsInput(
  files: ClusterFiles,
  folder: ClusterFolder,
  contents: readonly ClusterEntry[],
  inputs: () => Promise<InputPaths>,
): Promise<void> {
  const present = contents
    .filter(({ isFolder }) => !isFolder)
    .map((entry) => named(entry, folder.path));
  if (present.length === 0) return;
  const names = new Set(present.map(({ name }) => name));
  const identities = new Set(present.map(identityOf));
  const refuseAny = (entries: readonly Entry[]): void => {
    if (!entries.some((entry) => identities.has(identityOf(entry)))) return;
    throw new InputError(`${folder.label} holds the input, which is never overwritten`);
  };

  const { local, onCluster } = await inputs();
  for (const path of local) {
    const name = basename(await realpath(path).catch(() => ""));
    if (!names.has(name)) continue;
    // These milliseconds are cut off as Java's are, and never rounded up.
    const { size, mtimeMs } = await stat(path, { bigint: true });
    refuseAny([{ name, size: Number(size), modifiedMs: Number(mtimeMs) }]);
  }
  for (const path of await files.resolve(onCluster)) {
    if (!names.has(posix.basename(path)) && !overlaps(path, folder.path)) continue;
    refuseAny((await files.list(path)).map((entry) => named(entry, path)));
  }
}

/** An entry under its own name. A file that lists itself has none. */
function named(entry: Entry, listed: string): Entry {
  return { ...entry, name: posix.basename(entry.name || listed) };
}

function identityOf({ name, size, modifiedMs }: Entry): string {
  return `${name} ${size} ${modifiedMs}`;
}

/** Whether one path is the other or lies below it, whatever their servers are called. */
export function overlaps(one: string, other: string): boolean {
  const [first, second] = [one, other].map((path) => `${withoutAuthority(path)}/`);
  return first.startsWith(second) || second.startsWith(first);
}
