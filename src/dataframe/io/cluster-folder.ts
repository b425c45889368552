import { posix } from "node:path";
import { InputError } from "../../common/input-error.js";
import { existsError, MARK_FILE, markText, notOursError } from "../../common/publish/mark.js";
import { parseMark, vouchedBy, type Growth } from "../../common/publish/mark.js";
import type { Entry, Place, RunPaths, Store } from "../../common/publish/place.js";
import { quoteWhole } from "../../common/wording.js";
import type { ClusterEntry, ClusterFiles } from "./cluster-files.js";
import { asideOf, clusterStore, moveLocked } from "./cluster-store.js";

/** In a run's folder, its token takes these names in turn, which shows how far a swap has come. */
const [LEAVING, ARRIVING] = ["leaving", "arriving"];
/** Enough of a stranger's folder to say what is wrong with it. It may be a whole warehouse. */
const MOST_LISTED_UNMARKED = 2000;

export interface FolderRules {
  /** As the user gave it. */
  readonly name: string;
  readonly overwrite: boolean;
  readonly growth?: Growth;
}

/** A folder that the cluster writes, and that is replaced as a whole, by two renames. */
export class ClusterFolder implements Place {
  readonly label: string;
  readonly aside: string;
  readonly store: Store;
  /** What the last check found there. */
  #present: readonly ClusterEntry[] = [];

  /** `path` is as `ClusterFiles.resolve` gives it. */
  constructor(
    private readonly files: ClusterFiles,
    readonly path: string,
    private readonly rules: FolderRules,
  ) {
    this.label = quoteWhole(rules.name);
    this.aside = asideOf(path, this.label);
    this.store = clusterStore(files);
  }

  /** All that is there now, or enough of it if it has no mark. */
  async contents(): Promise<ClusterEntry[]> {
    const some = await this.files.list(this.path, { limit: MOST_LISTED_UNMARKED });
    const isCut = some.length >= MOST_LISTED_UNMARKED;
    return isCut && some.some(isMark) ? this.files.list(this.path) : some;
  }

  /** `listed` spares a second listing, if `contents` has just been called. */
  async check(listed?: readonly ClusterEntry[]): Promise<void> {
    this.#present = listed ?? (await this.contents());
    if (this.#present.length === 0) return;
    if (!this.#present.some(isMark)) throw notOursError(this.label);
    if (!this.rules.overwrite) throw existsError(this.label);
    const foreign = await this.#firstForeign(this.#present, [[this.path, this.#present]]);
    if (!foreign) return;
    throw new InputError(
      `${this.label} is not replaced, since ${quoteWhole(foreign.name)} in it is not as Sparkwright wrote it. Move that away, or give another path`,
    );
  }

  async guard(run: RunPaths): Promise<void> {
    if (await this.files.exists(this.path)) await this.files.copyAccess(this.path, [run.folder]);
  }

  async swap(run: RunPaths): Promise<void> {
    const { files, path } = this;
    const written = await files.list(run.next);
    const { growth } = this.rules;
    await files.write(`${run.next}/${MARK_FILE}`, markText(growth ? [] : written, growth));

    const isReplacing = await this.files.exists(path);
    if (isReplacing) await files.copyAccess(path, [run.next]);
    const earlierData = this.#present.find(isData);
    const newData = written.filter(isData).map(({ name }) => `${run.next}/${name}`);
    if (earlierData) await files.copyAccess(`${path}/${earlierData.name}`, newData);

    const [leaving, arriving] = [`${run.folder}/${LEAVING}`, `${run.folder}/${ARRIVING}`];
    await moveLocked(this.files, run, [
      [run.token, leaving],
      ...(isReplacing ? [[path, run.earlier] as const] : []),
      [leaving, arriving],
      [run.next, path],
      [arriving, `${run.folder}/done`],
    ]);
  }

  /**
   * Brings the earlier result back if it was on its way out, and the new one in if it was on its way
   * in. An object store moves a folder file by file, so a part of it may be there already.
   */
  async repair(run: RunPaths): Promise<void> {
    const steps = (await this.store.list(run.folder)).map(({ name }) => name);
    const step = [LEAVING, ARRIVING].find((name) => steps.includes(name));
    if (!step) return;
    const side = step === LEAVING ? run.earlier : run.next;
    const [waiting, present] = [await this.files.list(side), await this.files.list(this.path)];

    if (waiting.length > 0 && present.length === 0) {
      await this.store.removeEmpty(this.path);
      await moveLocked(this.files, run, [[side, this.path]]);
    } else if (waiting.length > 0) {
      if (
        await this.#firstForeign(present, [
          [side, waiting],
          [this.path, present],
        ])
      ) {
        throw new InputError(
          `An interrupted run left its result in ${quoteWhole(side)}, and ${this.label} has been written to since. Move or delete one of the two`,
        );
      }
      await moveLocked(
        this.files,
        run,
        missingFrom(present, waiting).map((name) => [`${side}/${name}`, `${this.path}/${name}`]),
      );
    }
    await this.store.remove([`${run.folder}/${step}`]);
  }

  /** The first entry that no mark vouches for. The marks are looked for in each of `folders`. */
  async #firstForeign(
    entries: readonly Entry[],
    folders: readonly (readonly [path: string, listed: readonly Entry[]])[],
  ): Promise<Entry | undefined> {
    const texts = new Map<string, string>();
    for (const [folder, listed] of folders) {
      const names = listed
        .map(({ name }) => name)
        .filter((name) => posix.basename(name) === MARK_FILE);
      const read = await this.files.read(names.map((name) => `${folder}/${name}`));
      names.forEach((name, at) => texts.set(posix.dirname(name), read[at].toString()));
    }
    const mark = parseMark(texts.get(".") ?? "");
    const isOurs = vouchedBy(mark);
    const parts = new Map(
      [...texts]
        .filter(([folder]) => mark?.parts !== undefined && folder.startsWith(mark.parts))
        .map(([folder, text]) => [folder, vouchedBy(parseMark(text))]),
    );
    return entries.find((entry) => {
      const [folder, ...rest] = entry.name.split("/");
      const isOfPart = parts.get(folder)?.({ ...entry, name: rest.join("/") || MARK_FILE });
      return !isOurs(entry) && !isOfPart;
    });
  }
}

function isMark({ name }: Entry): boolean {
  return name === MARK_FILE;
}

function isData({ name, isFolder }: ClusterEntry): boolean {
  return !isFolder && !/(^|\/)[._]/.test(name);
}

/** The names of the outermost entries that are wanted and not present. */
function missingFrom(present: readonly Entry[], wanted: readonly Entry[]): string[] {
  const there = new Set([".", ...present.map(({ name }) => name)]);
  return wanted
    .map(({ name }) => name)
    .filter((name) => !there.has(name) && there.has(posix.dirname(name)));
}
