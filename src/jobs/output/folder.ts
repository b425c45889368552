import { constants } from "node:fs";
import { access, realpath, stat } from "node:fs/promises";
import { dirname, join, relative, resolve } from "node:path";
import { InputError } from "../../common/input-error.js";
import { Draft, tidy } from "../../common/publish/draft.js";
import { LocalFolder } from "../../common/publish/local-folder.js";
import { causeOf, quoteWhole } from "../../common/wording.js";
import { WriteBehind } from "../../common/write-behind.js";
import { MIB } from "../../input/limits.js";
import { isUri } from "../../input/paths.js";

export type ResultFile =
  "assignments.csv" | "model.json" | "summary.json" | "report.html" | "drift.html";

/** Adds whole lines to the end of a file or stream. It resolves once it is done with the lines before. */
export type Append = (bytes: Buffer) => Promise<void> | void;

/** A long file goes to the disk in steps of this size, while the rest of it is being made. */
const SYNC_BYTES = 32 * MIB;

/** The files of `--out`, which are written to a draft until the job publishes them. */
export class OutputFolder {
  #draft: Promise<Draft> | undefined;
  readonly #written = new Set<ResultFile>();

  private constructor(
    private readonly path: string,
    private readonly names: readonly ResultFile[],
    private readonly place: LocalFolder,
  ) {}

  /** Checks that these files can be written, and creates nothing yet. */
  static async check(
    path: string,
    names: readonly ResultFile[],
    overwrite = false,
    input?: string,
  ): Promise<OutputFolder> {
    if (isUri(path)) {
      throw new InputError(
        "--out is a folder on this machine; the cluster writes to --assignments",
      );
    }
    await checkWritable(path);
    const place = new LocalFolder(path, names, overwrite);
    await tidy(place);
    const folder = new OutputFolder(path, names, place);
    // This comes first, since the other refusal suggests deleting the file.
    if (input !== undefined) await folder.protect(() => Promise.resolve([input]));
    await place.check();
    return folder;
  }

  /** Refuses to replace one of the job's inputs, under whatever name or link. */
  async protect(inputs: () => Promise<readonly string[]>): Promise<void> {
    const targets = this.names.map((name) => join(this.path, name));
    const present = await Promise.all(targets.map(identityOf));
    if (present.every((identity) => identity === undefined)) return;
    const ofInputs = new Set(await Promise.all((await inputs()).map(identityOf)));
    const at = present.findIndex((identity) => identity !== undefined && ofInputs.has(identity));
    if (at < 0) return;
    throw new InputError(`${quoteWhole(targets[at])} is an input, and is never overwritten`);
  }

  /** The folder as a server on this machine would resolve it. */
  async location(): Promise<string> {
    const present = await nearestPresent(this.path);
    return `file:${join(await realpath(present), relative(present, this.path))}`;
  }

  /** Absent until a file is written. */
  get draft(): Promise<Draft> | undefined {
    return this.#draft;
  }

  /** Where the files that were written will be. */
  get paths(): string[] {
    return this.names
      .filter((name) => this.#written.has(name))
      .map((name) => join(this.path, name));
  }

  /** Writes a file of the draft, piece by piece. */
  async stream<Result>(
    name: ResultFile,
    fill: (append: Append) => Promise<Result>,
  ): Promise<Result> {
    const draft = await (this.#draft ??= Draft.open(this.place));
    const file = await WriteBehind.create(join(draft.path, name));
    this.#written.add(name);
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
}

/** The path itself, or else the nearest one above it that exists. */
async function nearestPresent(wanted: string): Promise<string> {
  let path = resolve(wanted);
  while (path !== dirname(path) && !(await identityOf(path))) path = dirname(path);
  return path;
}

async function checkWritable(folder: string): Promise<void> {
  const refusal = (cause: string): InputError =>
    new InputError(`Cannot write to the folder ${quoteWhole(folder)}: ${cause}`);
  const path = await nearestPresent(folder);
  if (!(await stat(path)).isDirectory()) throw refusal(`${quoteWhole(path)} is a file`);
  await access(path, constants.W_OK | constants.X_OK).catch((error: unknown) => {
    throw refusal(causeOf(error));
  });
}

/** Equal for all the names of one file. Undefined where none can be seen. */
function identityOf(path: string): Promise<string | undefined> {
  return stat(path, { bigint: true }).then(
    ({ dev, ino }) => `${dev}:${ino}`,
    () => undefined,
  );
}
