import { realpath } from "node:fs/promises";
import { basename } from "node:path";
import { InputError } from "../../common/input-error.js";
import { Draft, tidy } from "../../common/publish/draft.js";
import { quoteWhole } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import type { DataFrame, SparkSession } from "../../dataframe/index.js";
import { ClusterFiles, NoFileAccessError } from "../../dataframe/io/cluster-files.js";
import { CatalogTable } from "./catalog-table.js";
import { overlaps } from "./holds-input.js";
import type { JobPaths, RemoteOutput } from "./remote-path.js";

const NAME_PART = /\w+|`(?:[^`]|``)+`/g;

/** The table of `--assignments-table`, whose rows go to a draft until the job publishes them. */
export class RemoteTable implements RemoteOutput {
  readonly #parts: readonly string[];
  #table: Promise<CatalogTable> | undefined;
  #draft: Promise<Draft> | undefined;

  constructor(
    private readonly given: string,
    private readonly overwrite = false,
  ) {
    this.#parts = partsOf(given);
    if (this.#parts.length > 0) return;
    throw new InputError(
      `--assignments-table must be a name such as shop.segments, got ${quoteWhole(given)}`,
    );
  }

  get name(): string {
    return `the table ${this.given}`;
  }

  get draft(): Promise<Draft> | undefined {
    return this.#draft;
  }

  async check(spark: SparkSession, job: JobPaths): Promise<void> {
    const table = await this.#open(spark);
    // This comes first, since the other refusals suggest dropping the table.
    if ((await table.exists()) && (await this.#holdsInput(spark, table, job))) {
      throw new InputError(`${table.label} holds the input, which is never overwritten`);
    }
    await table.check();
  }

  async write(rows: DataFrame, action: ActionOptions): Promise<void> {
    const table = await this.#open(rows.sparkSession);
    this.#draft = Draft.open(table);
    await rows.writeTo(table.tableAt((await this.#draft).path)).create(action);
  }

  #open(spark: SparkSession): Promise<CatalogTable> {
    return (this.#table ??= (async () => {
      const rules = { name: this.given, overwrite: this.overwrite };
      const table = new CatalogTable(spark, await qualified(spark, this.#parts), rules);
      await tidy(table);
      return table;
    })());
  }

  /** The input may be the table by any name, a view of it, or some of its files. */
  async #holdsInput(spark: SparkSession, table: CatalogTable, job: JobPaths): Promise<boolean> {
    const [own, input] = await Promise.all(
      [this.#parts, partsOf(job.inputTable ?? "")].map((parts) => qualified(spark, parts)),
    );
    if (own.join(".").toLowerCase() === input.join(".").toLowerCase()) return true;

    const { local, onCluster } = await job.inputs();
    const read = [...onCluster, ...(await Promise.all(local.map(resolvedOrEmpty)))];
    const held = await pathsOfTable(spark, table.name);
    // One file has many paths, but Spark gives each that it writes a name of its own.
    const names = new Set(read.map((path) => basename(path)));
    const isFolder = (path: string): boolean => !basename(path).includes(".");
    const folders = held.filter(isFolder);
    return (
      held.some((path) => !isFolder(path) && names.has(basename(path))) ||
      folders.some((folder) => read.some((path) => path !== "" && overlaps(path, folder)))
    );
  }
}

function resolvedOrEmpty(path: string): Promise<string> {
  return realpath(path).catch(() => "");
}

/** The files and folders behind a table or a view, as far as the server tells. */
export async function pathsOfTable(
  spark: SparkSession,
  table: string,
  action: ActionOptions = {},
): Promise<string[]> {
  const files = (await spark.table(table).inputFiles(action)).map(decodeURIComponent);
  const located = await new ClusterFiles(spark, action)
    .locationsOf(table)
    .catch((error: unknown) => {
      if (error instanceof NoFileAccessError) return [];
      throw error;
    });
  return [...files, ...located];
}

/** The parts of a table's name, without their quotes. None if it is no such name. */
function partsOf(name: string): string[] {
  const parts = name.match(NAME_PART) ?? [];
  if (parts.join(".") !== name) return [];
  return parts.map((part) => part.replace(/^`|`$/g, "").replaceAll("``", "`"));
}

/** With its namespace, a name cannot stand for a temporary view. */
async function qualified(spark: SparkSession, parts: readonly string[]): Promise<string[]> {
  return parts.length === 1 ? [await spark.catalog.currentDatabase(), ...parts] : [...parts];
}
