// What every result on the cluster's file systems needs in order to be published.
import { InputError } from "../../common/input-error.js";
import { LEASE } from "../../common/publish/lock.js";
import { ASIDE_PREFIX, type RunPaths, type Store } from "../../common/publish/place.js";
import type { ClusterFiles } from "./cluster-files.js";

export function clusterStore(files: ClusterFiles): Store {
  return {
    isRemote: true,
    list: (folder) => files.list(folder, { depth: 1 }),
    // A run that ends removes the aside folder, which may be just as this one makes it.
    touch: (file) => files.write(file, "").catch(() => files.write(file, "")),
    remove: (paths) => files.remove(paths),
    removeEmpty: (folder) => files.remove([folder], { withContents: false }),
  };
}

/** The hidden folder beside a path, which is as `ClusterFiles.resolve` gives it. */
export function asideOf(path: string, label: string): string {
  const [, parent, name] = /^([^:]+:(?:\/\/[^/]*)?(?:\/.*)?)\/([^/]+)$/s.exec(path) ?? [];
  if (!name || parent.endsWith(":/")) {
    throw new InputError(`${label} is the root of its file system. Give a path below it`);
  }
  return `${parent}/${ASIDE_PREFIX}-${name}`;
}

/** Renames in order, while the server keeps the run's lock fresh. */
export function moveLocked(
  files: ClusterFiles,
  run: RunPaths,
  moves: readonly (readonly [from: string, to: string])[],
): Promise<void> {
  return files.move(moves, { path: run.lock, renewEveryMs: LEASE.renewEveryMs });
}
