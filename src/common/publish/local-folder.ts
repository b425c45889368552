// A folder such as `--out .` holds other files too, so it cannot be renamed as a whole, and several
// files cannot be renamed at once. So each name first becomes a link, through one shared link, to
// its earlier content. Turning that one link changes all of them, and then they become files again.
import { chmod, link, lstat, mkdir, readdir, readFile, readlink } from "node:fs/promises";
import { rename, rm, symlink, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { InputError } from "../input-error.js";
import { quoteWhole } from "../wording.js";
import { copyAccess, keepPrivate, localEntries, localStore, unlessMissing } from "./local-store.js";
import { existsError, MARK_FILE, markText, notOursError, parseMark } from "./mark.js";
import { vouchedBy, type Mark } from "./mark.js";
import { ASIDE_PREFIX, type Place, type RunPaths } from "./place.js";

/** In a run's folder: the shared link, and the one that is renamed over it to turn it. */
const [CURRENT, TURN] = ["current", "turn"];

/** Some files in a folder on this machine. Its other files are left alone. */
export class LocalFolder implements Place {
  readonly store = localStore;
  readonly label: string;
  readonly aside: string;

  /** An earlier file of one of these names goes, even if the new result has none of that name. */
  constructor(
    private readonly path: string,
    private readonly names: readonly string[],
    private readonly overwrite: boolean,
  ) {
    this.label = quoteWhole(path);
    this.aside = join(path, ASIDE_PREFIX);
  }

  async check(): Promise<void> {
    const isOurs = vouchedBy(await this.#mark());
    for (const entry of await localEntries(this.path, this.names)) {
      const target = join(this.path, entry.name);
      if ((await lstat(target)).isDirectory()) {
        throw new InputError(`${quoteWhole(target)} is a folder`);
      }
      if (!isOurs(entry)) throw notOursError(quoteWhole(target));
      if (!this.overwrite) throw existsError(quoteWhole(target));
    }
  }

  async guard(run: RunPaths): Promise<void> {
    await keepPrivate(run);
    await mkdir(run.next);
  }

  async swap(run: RunPaths): Promise<void> {
    await this.#writeMark(run);
    const written = await readdir(run.next);
    for (const name of written) await copyAccess(join(this.path, name), join(run.next, name));
    // Readers follow the links through this folder.
    await chmod(run.folder, 0o755);

    await mkdir(run.earlier);
    const hasLinks = await createSwitch(run);
    for (const name of [MARK_FILE, ...this.names]) await this.#redirect(run, name, hasLinks);
    await rename(join(run.folder, TURN), join(run.folder, CURRENT));
    await this.repair(run);
  }

  /** Puts the files of the side that the shared link shows under their own names. */
  async repair(run: RunPaths): Promise<void> {
    // Another user's draft cannot be read until its swap begins.
    const steps = await readdir(run.folder).catch((): string[] => []);
    if (!steps.includes(CURRENT)) return;
    const side = steps.includes(TURN) ? run.earlier : run.next;
    const kept = await readdir(side);
    for (const name of new Set([...kept, ...(await readdir(this.path))])) {
      const target = join(this.path, name);
      const found = await unlessMissing(lstat(target));
      const isOurLink =
        found?.isSymbolicLink() && (await readlink(target)) === this.#via(run, name);
      if (found && !isOurLink) continue;
      await (kept.includes(name) ? rename(join(side, name), target) : rm(target, { force: true }));
    }
    await rm(join(run.folder, CURRENT));
  }

  /** On a disk without links the file only moves aside, so the folder lacks it for a moment. */
  async #redirect(run: RunPaths, name: string, hasLinks: boolean): Promise<void> {
    const [target, earlier] = [join(this.path, name), join(run.earlier, name)];
    if (!hasLinks) {
      await unlessMissing(rename(target, earlier));
      return;
    }
    // Linux refuses a hard link to another user's file.
    await link(target, earlier).catch(() => unlessMissing(rename(target, earlier)));
    await symlink(this.#via(run, name), join(run.folder, "link"));
    await rename(join(run.folder, "link"), target);
  }

  #via(run: RunPaths, name: string): string {
    return join(relative(this.path, run.folder), CURRENT, name);
  }

  /** Files of other names that an earlier run marked, such as a fit's model, stay marked. */
  async #writeMark(run: RunPaths): Promise<void> {
    const staying = ((await this.#mark())?.files ?? [])
      .filter(([name]) => !this.names.includes(name))
      .map(([name, size]) => ({ name, size }));
    const text = markText([...staying, ...(await localStore.list(run.next))]);
    await writeFile(join(run.next, MARK_FILE), text, { flush: true });
  }

  async #mark(): Promise<Mark | undefined> {
    return parseMark((await unlessMissing(readFile(join(this.path, MARK_FILE), "utf8"))) ?? "");
  }
}

/** Says whether the disk has links. Without them, plain files note how far the swap has come. */
async function createSwitch(run: RunPaths): Promise<boolean> {
  const [turn, current] = [join(run.folder, TURN), join(run.folder, CURRENT)];
  try {
    await symlink(relative(run.folder, run.next), turn, "dir");
  } catch {
    await writeFile(turn, "");
    await writeFile(current, "");
    return false;
  }
  await symlink(relative(run.folder, run.earlier), current, "dir");
  return true;
}
