import { randomUUID } from "node:crypto";
import { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { F, T, type SparkSession } from "../../dataframe/index.js";
import { ifPathExists, listFiles } from "../../dataframe/io/list-files.js";
import { literalPath } from "../../dataframe/io/options.js";
import { pathInUri } from "../../input/paths.js";

/** Spark and other readers of the assignments pass over a folder whose name starts like this. */
const FOLDER = "_checkpoint";
const VERSION = 1;

const labelledFile = z.object({
  name: z.string(),
  size: z.number(),
  modifiedMs: z.number(),
  head: z.object({ bytes: z.number(), hash: z.string() }),
  /** The part of the assignments that has its rows. */
  part: z.string(),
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
  /** By part. It also has the files whose names others have since taken. */
  readonly parts = new Map<string, LabelledFile>();
  columns: readonly OutputColumn[] = [];
  readonly #runId = randomUUID();
  #serial = 0;
  #appending: Promise<void> = Promise.resolve();

  constructor(
    private readonly spark: SparkSession,
    private readonly assignments: string,
    private readonly model: string,
    private readonly action: ActionOptions,
  ) {}

  /** Reads what earlier runs noted, and says whether there were any. */
  async resume(): Promise<boolean> {
    const lines = this.spark.read.text(literalPath(this.#path("entries")), {
      recursiveFileLookup: true,
    });
    const rows = (await ifPathExists(lines.collect(this.action))) ?? [];
    const entries = rows.map(({ value }) => this.#parse(String(value)));
    if (entries.some(({ model }) => model !== this.model)) {
      throw new InputError(
        `${this.#label} was labelled by another model, whose cluster ids mean something else. Give that model or a new path, or label every file anew with --overwrite`,
      );
    }
    entries.sort((left, right) => left.serial - right.serial).forEach((one) => this.#apply(one));
    return entries.length > 0;
  }

  /**
   * Makes this run the one that writes, as Spark does when a query is started twice. A lock would
   * outlive a run that was killed. Gives the absolute path of the assignments.
   */
  async takeOver(): Promise<string> {
    await this.spark
      .range(0, 1, 1, 1)
      .select({ value: F.lit(this.#runId), run: F.lit(this.#runId) })
      .write.options({ partitionOverwriteMode: "static" })
      .text(this.#path("writer"), { ...this.action, mode: "overwrite", partitionBy: "run" });
    if (this.#serial === 0) await this.append({});
    const marker = pathInUri(await this.checkIsWriter());
    return marker.slice(0, marker.lastIndexOf(`/${FOLDER}/`));
  }

  /** Throws if another run has taken over. Gives the URI of this run's marker. */
  async checkIsWriter(): Promise<string> {
    const markers = (await listFiles(this.spark, this.#path("writer"), this.action)) ?? [];
    // Two runs that start together may both leave a marker, and then agree on the last.
    const last = markers.sort().at(-1);
    if (last?.includes(this.#runId)) return last;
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
    // Two jobs that add to one folder would share a temporary one, so each run has its own.
    const folder = this.#path(`entries/${this.#runId}`);
    const line = this.spark.createDataFrame([{ value: JSON.stringify(added) }], {
      value: T.string,
    });
    this.#appending = this.#appending.then(() =>
      line.write.text(folder, { ...this.action, mode: "append" }),
    );
    return this.#appending;
  }

  /** Resolves when all that has been appended is on the disk. */
  flush(): Promise<void> {
    return this.#appending;
  }

  get #label(): string {
    return quoteWhole(this.assignments);
  }

  #path(name: string): string {
    return `${this.assignments}/${FOLDER}/${name}`;
  }

  #apply({ serial, files, columns }: Entry): void {
    this.#serial = serial + 1;
    this.columns = columns ?? this.columns;
    for (const file of files) {
      this.files.set(file.name, file);
      this.parts.set(file.part, file);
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
