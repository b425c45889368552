import { randomBytes } from "node:crypto";
import { constants, type BigIntStats } from "node:fs";
import { access, lstat, mkdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../common/input-error.js";
import { causeOf, quoteWhole } from "../../common/wording.js";
import { WriteBehind } from "../../common/write-behind.js";
import { MIB } from "../../input/limits.js";
import { isUri } from "../../input/paths.js";

export type ResultFile = "assignments.csv" | "model.json" | "summary.json" | "report.html";

/** Adds whole lines to the end of a file or stream. It resolves once it is done with the lines before. */
export type Append = (bytes: Buffer) => Promise<void> | void;

/** A long file goes to the disk in steps of this size, while the rest of it is being made. */
const SYNC_BYTES = 32 * MIB;

/** A folder of results. They are written under hidden names, and take their own all at the end. */
export class OutputFolder {
  readonly #path: string;
  readonly #names: readonly ResultFile[];
  readonly #overwrite: boolean;
  readonly #drafts = new Map<ResultFile, string>();

  private constructor(path: string, names: readonly ResultFile[], overwrite: boolean) {
    this.#path = path;
    this.#names = names;
    this.#overwrite = overwrite;
  }

  /** Checks that these files can be written, and changes nothing yet. */
  static async check(
    path: string,
    names: readonly ResultFile[],
    overwrite = false,
  ): Promise<OutputFolder> {
    if (isUri(path)) {
      throw new InputError(
        "--out is a folder on this machine; the cluster writes to --assignments",
      );
    }
    await checkWritable(path);
    const folder = new OutputFolder(path, names, overwrite);
    await folder.#checkFree();
    return folder;
  }

  /** Refuses to replace one of these files, under whatever name or link. */
  async protect(inputs: readonly string[]): Promise<void> {
    const identities = new Set(await Promise.all(inputs.map(identityOf)));
    for (const target of this.#targets) {
      const identity = await identityOf(target);
      if (identity !== undefined && identities.has(identity)) {
        throw new InputError(`${quoteWhole(target)} is an input, and is never overwritten`);
      }
    }
  }

  /** Writes a draft of a file, piece by piece. */
  async stream<Result>(
    name: ResultFile,
    fill: (append: Append) => Promise<Result>,
  ): Promise<Result> {
    await mkdir(this.#path, { recursive: true });
    const draft = join(this.#path, `.${name}.${randomBytes(6).toString("hex")}.tmp`);
    this.#drafts.set(name, draft);
    const file = await WriteBehind.create(draft);
    let unsynced = 0;
    try {
      const result = await fill(async (bytes) => {
        await file.append([bytes]);
        unsynced += bytes.length;
        if (unsynced < SYNC_BYTES) return;
        file.startSync();
        unsynced = 0;
      });
      await file.sync();
      return result;
    } finally {
      await file.close();
    }
  }

  write(name: ResultFile, text: string): Promise<void> {
    return this.stream(name, async (append) => append(Buffer.from(text)));
  }

  /** Gives the drafts their names, and returns their paths. */
  async publish(): Promise<string[]> {
    // Another run may have finished since the first check.
    await this.#checkFree();
    const published: string[] = [];
    for (const name of this.#names) {
      const [draft, target] = [this.#drafts.get(name), join(this.#path, name)];
      if (draft) {
        await rename(draft, target);
        published.push(target);
      } else {
        // An earlier run's file would pass for a part of this result.
        await rm(target, { force: true });
      }
    }
    return published;
  }

  /** Deletes the drafts that were not published. */
  async discard(): Promise<void> {
    await Promise.all([...this.#drafts.values()].map((draft) => rm(draft, { force: true })));
  }

  get #targets(): string[] {
    return this.#names.map((name) => join(this.#path, name));
  }

  async #checkFree(): Promise<void> {
    for (const target of this.#targets) {
      const found = await lstat(target).catch(() => undefined);
      if (found?.isDirectory()) throw new InputError(`${quoteWhole(target)} is a folder`);
      if (found && !this.#overwrite) {
        throw new InputError(`${quoteWhole(target)} already exists; --overwrite replaces it`);
      }
    }
  }
}

/** The folder, or else the nearest one above it that exists, must take new files. */
async function checkWritable(folder: string): Promise<void> {
  const refusal = (cause: string): InputError =>
    new InputError(`Cannot write to the folder ${quoteWhole(folder)}: ${cause}`);
  let path = resolve(folder);
  while (path !== dirname(path) && !(await statOf(path))) path = dirname(path);
  if (!(await statOf(path))?.isDirectory()) throw refusal(`${quoteWhole(path)} is a file`);
  await access(path, constants.W_OK | constants.X_OK).catch((error: unknown) => {
    throw refusal(causeOf(error));
  });
}

function statOf(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch(() => undefined);
}

async function identityOf(path: string): Promise<string | undefined> {
  const found = await statOf(path);
  return found && `${found.dev}:${found.ino}`;
}
