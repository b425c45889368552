import type { Stats } from "node:fs";
import { chmod, chown, lstat, mkdir, readdir, rm, rmdir, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Entry, RunPaths, Store } from "./place.js";

const TOUCH_ATTEMPTS = 5;

export const localStore: Store = {
  isRemote: false,
  async list(folder) {
    return localEntries(folder, (await unlessMissing(readdir(folder))) ?? []);
  },
  async touch(path) {
    for (let attempt = 1; ; attempt++) {
      try {
        await mkdir(dirname(path), { recursive: true });
        await writeFile(path, "");
        return;
      } catch (error) {
        // A run that ends removes the aside folder if it is empty, as it is between these two calls.
        if (!isMissing(error) || attempt === TOUCH_ATTEMPTS) throw error;
      }
    }
  },
  async remove(paths) {
    await Promise.all(paths.map((path) => rm(path, { recursive: true, force: true })));
  },
  removeEmpty: (folder) => rmdir(folder),
};

/** Those of the names that exist in a folder. Links are not followed. */
export async function localEntries(folder: string, names: readonly string[]): Promise<Entry[]> {
  const entries = names.map(async (name) => {
    const found = await unlessMissing(lstat(join(folder, name)));
    if (!found) return [];
    return { name, size: found.isDirectory() ? 0 : found.size, modifiedMs: found.mtimeMs };
  });
  return (await Promise.all(entries)).flat();
}

/** No other user can open a draft before it has the mode of the file that it replaces. */
export function keepPrivate(run: RunPaths): Promise<void> {
  return chmod(run.folder, 0o700);
}

/** Gives a new file the owner and mode of the one that it replaces, if there is one. */
export async function copyAccess(from: string, to: string): Promise<void> {
  const [earlier, next] = await Promise.all([statOf(from), stat(to)]);
  if (!earlier) return;
  // Only root can give a file away. Under another group, the group's rights would go to strangers.
  await chown(to, earlier.uid, -1).catch(() => undefined);
  const hasGroup = await chown(to, -1, earlier.gid).then(
    () => true,
    () => next.gid === earlier.gid,
  );
  await chmod(to, earlier.mode & (hasGroup ? 0o777 : 0o707));
}

export function statOf(path: string): Promise<Stats | undefined> {
  return unlessMissing(stat(path));
}

export async function unlessMissing<Result>(call: Promise<Result>): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "");
}
