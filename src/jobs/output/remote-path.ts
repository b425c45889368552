import { InputError } from "../../common/input-error.js";
import { Draft, tidy } from "../../common/publish/draft.js";
import { maskSecrets } from "../../common/secrets.js";
import type { ActionOptions } from "../../connect/index.js";
import type { DataFrame, SparkSession } from "../../dataframe/index.js";
import { ClusterFiles, NoFileAccessError } from "../../dataframe/io/cluster-files.js";
import { ClusterFolder, type FolderRules } from "../../dataframe/io/cluster-folder.js";
import { literalPath, resolvePath } from "../../dataframe/io/options.js";
import { checkFolder, type InputPaths } from "./holds-input.js";
import { formatOf, writeRows } from "./write-rows.js";

/** The place where the cluster writes a job's assignments. */
export interface RemoteOutput {
  readonly name: string;
  /** Absent until the rows are written. */
  readonly draft: Promise<Draft> | undefined;
  /** Fails before the work is done if the result could not be published. */
  check(spark: SparkSession, job: JobPaths): Promise<void>;
  write(rows: DataFrame, action: ActionOptions): Promise<void>;
  /** The rows that were written, if their format lets a column be read without the others. */
  written?(spark: SparkSession): Promise<DataFrame | undefined>;
}

/** What else a job reads and writes. */
export interface JobPaths {
  readonly inputs: () => Promise<InputPaths>;
  /** The input's name, if it is a table or a view. */
  readonly inputTable?: string;
  /** The resolved paths of the other results, by their flags. */
  readonly results: ReadonlyMap<string, string>;
}

/** The folder of `--assignments`, whose rows are written to a draft until the job publishes them. */
export class RemotePath implements RemoteOutput {
  #folder: Promise<ClusterFolder> | undefined;
  #draft: Promise<Draft> | undefined;

  constructor(
    private readonly path: string,
    private readonly overwrite = false,
  ) {}

  get name(): string {
    return maskSecrets(this.path);
  }

  get draft(): Promise<Draft> | undefined {
    return this.#draft;
  }

  async check(spark: SparkSession, { inputs, results }: JobPaths): Promise<void> {
    const folder = await this.#open(spark);
    for (const [flag, path] of results) {
      if (!`${path}/`.startsWith(`${folder.path}/`)) continue;
      throw new InputError(
        `${flag} lies inside --assignments, which is replaced as a whole. Give it another path`,
      );
    }
    await checkFolder(new ClusterFiles(spark), folder, inputs);
  }

  async write(rows: DataFrame, action: ActionOptions): Promise<void> {
    this.#draft = Draft.open(await this.#open(rows.sparkSession));
    await writeRows(rows, formatOf(this.path), (await this.#draft).path, action);
  }

  async written(spark: SparkSession): Promise<DataFrame | undefined> {
    const [draft, format] = [await this.#draft, formatOf(this.path)];
    if (!draft || !["parquet", "orc"].includes(format)) return undefined;
    return spark.read.format(format).load(literalPath(draft.path));
  }

  #open(spark: SparkSession): Promise<ClusterFolder> {
    const rules = { name: this.path, overwrite: this.overwrite };
    return (this.#folder ??= openClusterFolder(spark, rules));
  }
}

/** Finds a result's folder, and repairs what a killed run left there. */
export async function openClusterFolder(
  spark: SparkSession,
  rules: FolderRules,
): Promise<ClusterFolder> {
  // It takes no signal: a swap that has begun must finish, and a cancelled job must clean up.
  const files = new ClusterFiles(spark);
  const [path] = await files
    .resolve([resolvePath(rules.name, spark.workingFolder)])
    .catch((cause: unknown) => {
      if (!(cause instanceof NoFileAccessError)) throw cause;
      throw new InputError(
        `--assignments needs the kernel to put a result in place safely. ${cause.message}. Use --out for a local input, or write the rows of model.transform yourself`,
        { cause },
      );
    });
  const folder = new ClusterFolder(files, path, rules);
  await tidy(folder);
  return folder;
}
