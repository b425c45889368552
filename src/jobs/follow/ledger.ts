import { randomUUID } from "node:crypto";
import { z } from "zod";
import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import type { SparkSession } from "../../dataframe/index.js";
import { ClusterFiles } from "../../dataframe/io/cluster-files.js";
import { literalPath } from "../../dataframe/io/options.js";

/** Spark and other readers of the assignments pass over a folder whose name starts like this. */
export const CHECKPOINT_FOLDER = "_checkpoint";
const VERSION = 1;

export const labelledFile = z.object({
  name: z.string(),
  size: z.number(),
  modifiedMs: z.number(),
  head: z.object({ bytes: z.number(), hash: z.string() }),
  /** The SHA-256 of its bytes. Checkpoints of the first releases have none. */
  digest: z.string().optional(),
  /** The part of the assignments that has its rows. */
  part: z.string(),
  /** Its rows were written for another file, or for an earlier copy of this one. */
  isCopy: z.boolean().optional(),
});

const outputColumn = z.object({
  name: z.string(),
  /** In SQL. */
  type: z.string(),
  /** The input's name for it, in lower case. */
  key: z.string(),
});

const entry = z.object({
  version: z.literal(VERSION),
  serial: z.number(),
  model: z.string(),
  files: z.array(labelledFile).default([]),
  columns: z.array(outputColumn).optional(),
});

export type LabelledFile = z.output<typeof labelledFile>;
export type OutputColumn = z.output<typeof outputColumn>;
type Entry = z.output<typeof entry>;

/**
 * The checkpoint of `predict --follow`: which files have been labelled, and by which model. It lies
 * among the assignments, so the two cannot part. Each entry is a file, and none is ever changed.
 */
export class Ledger {
  /** By name. */
  readonly files = new Map<string, LabelledFile>();
  /** By part: the file whose rows it has, even if another has since taken that name. */
  readonly parts = new Map<string, LabelledFile>();
  columns: readonly OutputColumn[] = [];
  readonly #runId = randomUUID();
  #serial = 0;
  #appending: Promise<void> = Promise.resolve();

  readonly #files: ClusterFiles;

  constructor(
    private readonly spark: SparkSession,
    private readonly assignments: { readonly path: string; readonly label: string },
    private readonly model: string,
    private readonly action: ActionOptions,
  ) {
    this.#files = new ClusterFiles(spark, action);
  }

  exists(): Promise<boolean> {
    return this.#files.exists(this.#path("entries"));
  }

  /** Reads what earlier runs noted. */
  async resume(): Promise<void> {
    if (!(await this.exists())) return;
    const rows = await this.spark.read
      .text(literalPath(this.#path("entries")), { recursiveFileLookup: true })
      .collect(this.action);
    const entries = rows.map(({ value }) => this.#parse(String(value)));
    if (entries.some(({ model }) => model !== this.model)) {
      throw new InputError(
        `${this.#label} was labelled by another model, whose cluster ids mean something else. Give that model or a new path, or label every file anew with --overwrite`,
      );
    }
    entries.sort((left, right) => left.serial - right.serial).forEach((one) => this.#apply(one));
  }

  /**
   * Makes this run the one that writes, as Spark does when a query is started twice. A lock would
   * outlive a run that was killed.
   */
  async takeOver(): Promise<void> {
    await this.#files.remove([this.#path("writer")]);
    await this.#files.write(this.#path(`writer/run=${this.#runId}/taken`), "");
  }

  /** Throws if another run has taken over. */
  async checkIsWriter(): Promise<void> {
    const markers = await this.#files.list(this.#path("writer"), { depth: 1 });
    const runs = markers.map(({ name }) => name).filter((name) => name.startsWith("run="));
    // Two runs that start together may both leave a marker, and then agree on the last.
    if (runs.sort().at(-1) === `run=${this.#runId}`) return;
    throw new Error(
      `Another predict --follow has taken over ${this.#label}, or its checkpoint has been deleted`,
    );
  }

  /** Takes effect here at once, and is on the cluster's disk when it resolves. */
  append({ files = [], columns }: Partial<Pick<Entry, "files" | "columns">>): Promise<void> {
    const added: Entry = {
      version: VERSION,
      serial: this.#serial,
      model: this.model,
      files,
      columns,
    };
    this.#apply(added);
    const path = this.#path(`entries/${this.#runId}/${added.serial}.txt`);
    this.#appending = this.#appending.then(() =>
      this.#files.write(path, `${JSON.stringify(added)}\n`),
    );
    return this.#appending;
  }

  /** Resolves when all that has been appended is on the disk. */
  flush(): Promise<void> {
    return this.#appending;
  }

  get #label(): string {
    return this.assignments.label;
  }

  #path(name: string): string {
    return `${this.assignments.path}/${CHECKPOINT_FOLDER}/${name}`;
  }

  #apply({ serial, files, columns }: Entry): void {
    this.#serial = serial + 1;
    this.columns = columns ?? this.columns;
    for (const file of files) {
      this.files.set(file.name, file);
      if (!file.isCopy) this.parts.set(file.part, file);
    }
  }

  #parse(line: string): Entry {
    try {
      return entry.parse(JSON.parse(line));
    } catch (cause) {
      throw new InputError(
        `The checkpoint in ${this.#label} is damaged, or is from a newer release. --overwrite labels every file anew`,
        { cause },
      );
    }
  }
}
