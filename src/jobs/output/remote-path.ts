import { InputError } from "../../common/input-error.js";
import { maskSecrets } from "../../common/secrets.js";
import { quoteWhole } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import {
  F,
  isNested,
  T,
  type DataFrame,
  type DataFrameWriter,
  type SparkSession,
} from "../../dataframe/index.js";
import { listFiles } from "../../dataframe/io/list-files.js";
import { pathInUri } from "../../input/paths.js";
import { FORMULA } from "./csv.js";

/** What a job needs of the place where the cluster writes its assignments. */
export type RemoteOutput = Pick<RemotePath, "name" | "check" | "write">;

/** A path that the cluster writes assignments to, as a folder of part files. */
export class RemotePath {
  readonly #path: string;
  readonly #overwrite: boolean;

  constructor(path: string, overwrite = false) {
    this.#path = path;
    this.#overwrite = overwrite;
  }

  get name(): string {
    return maskSecrets(this.#path);
  }

  /** Parquet, unless the path ends in `.csv`, `.json` or `.orc`. */
  get format(): string {
    return /\.(csv|json|orc)\/?$/i.exec(this.#path)?.[1].toLowerCase() ?? "parquet";
  }

  /** Spark overwrites by deleting all that is there, so that must be an earlier result only. */
  async check(
    data: DataFrame,
    localFiles: readonly string[],
    options: ActionOptions,
  ): Promise<void> {
    const present = await listFiles(data.sparkSession, this.#path, options);
    if (!present) return;
    const inputs = (await data.inputFiles(options)).map(pathInUri);
    this.#checkReplaceable(present, [...inputs, ...localFiles]);
  }

  async write(rows: DataFrame, options: ActionOptions): Promise<void> {
    const mode = this.#overwrite ? "overwrite" : "error";
    await (await this.#writer(rows, options)).save(this.#path, { ...options, mode });
  }

  /** Makes sure that the folder is missing or empty, by emptying it if that is allowed. */
  async prepareForParts(
    spark: SparkSession,
    inputs: readonly string[],
    options: ActionOptions,
  ): Promise<void> {
    const present = await listFiles(spark, this.#path, options);
    if (present?.length) this.#checkReplaceable(present, inputs);
    if (!present || !this.#overwrite) return;
    // No rows make no file, if they are written by partition.
    const nothing = spark.emptyDataFrame({ value: T.string, part: T.string });
    await nothing.write
      .partitionBy("part")
      .option("partitionOverwriteMode", "static")
      .text(this.#path, { ...options, mode: "overwrite" });
  }

  /** Writes a folder for each value of a column, in place of any of that name. Others stay. */
  async replaceParts(rows: DataFrame, column: string, options: ActionOptions): Promise<void> {
    const writer = await this.#writer(rows, options);
    await writer
      .partitionBy(column)
      .option("partitionOverwriteMode", "dynamic")
      .save(this.#path, { ...options, mode: "overwrite" });
  }

  #checkReplaceable(uris: readonly string[], inputFiles: readonly string[]): void {
    const name = quoteWhole(this.name);
    if (!this.#overwrite) throw new InputError(`${name} already exists; --overwrite replaces it`);

    const [present, inputs] = [uris.map(pathInUri), new Set(inputFiles)];
    if (present.some((file) => inputs.has(file))) {
      throw new InputError(`${name} holds the input, which is never overwritten`);
    }
    const foreign = present.find((file) => !/\/part-[^/]*$/.test(file));
    if (foreign !== undefined) {
      throw new InputError(
        `${name} is not overwritten: ${quoteWhole(foreign)} is no earlier result`,
      );
    }
  }

  async #writer(rows: DataFrame, options: ActionOptions): Promise<DataFrameWriter> {
    const { format } = this;
    const writer = format === "csv" ? (await asText(rows, options)).write.options(CSV) : rows.write;
    return writer.format(format);
  }
}

const CSV = { header: true, escape: '"' };

/** Lists become JSON, and text that a spreadsheet would run stays text. */
async function asText(rows: DataFrame, options: ActionOptions): Promise<DataFrame> {
  const { fields } = await rows.schema(options);
  const columns = fields.map(({ name, type }) => {
    const column = named(name);
    if (type.kind === "string") return F.regexp_replace(column, FORMULA, "'");
    return isNested(type) ? F.to_json(column) : column;
  });
  const names = fields.map(({ name }) => name.replace(new RegExp(FORMULA), "'"));
  return rows.select(...columns).toDF(...names);
}
