import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { lit } from "../column/index.js";
import { filesUnder, ifPathExists, listFiles } from "../io/list-files.js";
import type { SparkSession } from "../session/spark-session.js";

/** Holds one folder, named after the models that label the query's rows. Spark ignores it. */
const MODELS = "sparkwright-models";

/** The folder in which Spark notes how far a query has come, and the checks that Spark leaves out. */
export class Checkpoint {
  constructor(
    private readonly session: SparkSession,
    private readonly path: string,
    private readonly action: ActionOptions,
  ) {}

  /**
   * A folder of files remembers the numbers of its batches. A new checkpoint counts from 0 again,
   * and Spark would silently drop each batch whose number the folder knows.
   */
  async checkOutput(output: string): Promise<void> {
    if ((await this.hasBatches()) || !(await this.isOutputOfQuery(output))) return;
    throw new InputError(
      `${quoteWhole(output)} was written under another checkpoint than ${quoteWhole(this.path)}, so Spark would drop rows: use that checkpoint, or a new folder for the output`,
    );
  }

  /** Notes which models label the rows, and refuses others than those of the earlier batches. */
  async bindModels(fingerprints: readonly string[], mayChange: boolean): Promise<void> {
    if (fingerprints.length === 0) return;
    const [folder, models] = [`${this.path}/${MODELS}`, fingerprints.join("-")];
    const noted = await this.list(folder);
    if (noted.some((file) => file.includes(`/${MODELS}/models=${models}/`))) return;
    if (noted.length > 0 && !mayChange && (await this.hasBatches())) {
      throw new InputError(
        `The checkpoint ${quoteWhole(this.path)} was made with another model, whose cluster ids mean something else: use that model, a new checkpoint and output, or the option allowModelChange`,
      );
    }
    // The name holds the answer, so that a restart needs only a listing and no job.
    await this.session
      .range(0, 1, 1, 1)
      .select({ value: lit(models), models: lit(models) })
      .write.options({ partitionOverwriteMode: "static" })
      .text(folder, { ...this.action, mode: "overwrite", partitionBy: "models" });
  }

  private async hasBatches(): Promise<boolean> {
    return (await this.list(`${this.path}/offsets`)).length > 0;
  }

  /** Spark lists no file of the folder's own log, but a plan that reads the folder names the log. */
  private async isOutputOfQuery(output: string): Promise<boolean> {
    const plan = await ifPathExists(
      filesUnder(this.session, output).explainString("formatted", this.action),
    );
    return plan?.includes("MetadataLogFileIndex") ?? false;
  }

  private async list(path: string): Promise<string[]> {
    return (await listFiles(this.session, path, this.action)) ?? [];
  }
}
