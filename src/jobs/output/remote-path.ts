import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { F, type DataFrame, type SparkSession } from "../../dataframe/index.js";
import { literalPath } from "../../dataframe/io/options.js";
import { withoutSecrets } from "../../input/paths.js";
import { FORMULA } from "./csv.js";

/** A path that the cluster writes assignments to, as a folder of part files. */
export class ClusterPath {
  readonly #path: string;
  readonly #overwrite: boolean;

  constructor(path: string, overwrite = false) {
    this.#path = path;
    this.#overwrite = overwrite;
  }

  get name(): string {
    return withoutSecrets(this.#path);
  }

  /** Spark overwrites by deleting all that is there, so that must be an earlier result only. */
  async check(
    data: DataFrame,
    localFiles: readonly string[],
    options: ActionOptions,
  ): Promise<void> {
    const present = await listFiles(data.sparkSession, this.#path, options);
    if (!present) return;
    const name = quoteWhole(this.name);
    if (!this.#overwrite) throw new InputError(`${name} already exists; --overwrite replaces it`);

    const inputs = new Set([...(await data.inputFiles(options)).map(pathOf), ...localFiles]);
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

  /** Writes Parquet, unless the path ends in `.csv`, `.json` or `.orc`. */
  async write(rows: DataFrame, options: ActionOptions): Promise<void> {
    const format = /\.(csv|json|orc)\/?$/i.exec(this.#path)?.[1].toLowerCase() ?? "parquet";
    const writer = format === "csv" ? (await asText(rows, options)).write.options(CSV) : rows.write;
    const mode = this.#overwrite ? "overwrite" : "error";
    await writer
      .format(format)
      .mode(mode)
      .save(this.#path, { ...options });
  }
}

const CSV = { header: true, escape: '"' };

/** Lists become JSON, and text that a spreadsheet would run stays text. */
async function asText(rows: DataFrame, options: ActionOptions): Promise<DataFrame> {
  const { fields } = await rows.schema(options);
  const columns = fields.map(({ name, type }) => {
    const column = named(name);
    if (type.kind === "string") return F.regexp_replace(column, FORMULA, "'");
    return ["array", "map", "struct"].includes(type.kind) ? F.to_json(column) : column;
  });
  const names = fields.map(({ name }) => name.replace(new RegExp(FORMULA), "'"));
  return rows.select(...columns).toDF(...names);
}

/** The files under a path, or undefined if there is no such path. */
async function listFiles(
  spark: SparkSession,
  path: string,
  options: ActionOptions,
): Promise<string[] | undefined> {
  const files = spark.read
    .format("binaryFile")
    .load(literalPath(path), { recursiveFileLookup: true });
  try {
    return (await files.inputFiles(options)).map(pathOf);
  } catch (error) {
    if (error instanceof SparkError && error.errorClass === "PATH_NOT_FOUND") return undefined;
    throw error;
  }
}

/** One file has many URIs, with and without a host or a port, so only paths are compared. */
export function pathOf(uri: string): string {
  return decodeURIComponent(uri.replace(/^[^/]*:(\/\/[^/]*)?/, ""));
}
