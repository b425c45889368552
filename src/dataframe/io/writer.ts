import type { ActionOptions } from "../../connect/index.js";
import { checkChoice, checkCount } from "../checks.js";
import type { DataFrame } from "../frame/dataframe.js";
import type { WriteMode, WriteSettings, WriteTarget } from "../plan/command.js";
import type { AnySchema, Schema } from "../types/index.js";
import type { ColumnName } from "../typing/schema.js";
import {
  mergeOptions,
  optionOf,
  resolvePath,
  resolvePathOption,
  type OptionValue,
  type SourceOptions,
} from "./options.js";
import {
  checkFolderWrite,
  checkTableAppend,
  checkTableOverwrite,
  inTableOrder,
  withWholeValues,
} from "./safe-write.js";

const SAVE_MODES = {
  append: "append",
  overwrite: "overwrite",
  ignore: "ignore",
  error: "error",
  errorifexists: "error",
} as const satisfies Record<string, WriteMode>;

type Names<S extends AnySchema> = (ColumnName<S> | readonly ColumnName<S>[])[];

export type SaveMode = keyof typeof SAVE_MODES;

/** The action's options, the format, mode and partitioning, and any options of the data source. */
export interface WriteOptions extends ActionOptions {
  format?: string;
  mode?: SaveMode;
  partitionBy?: string | readonly string[];
  [option: string]: OptionValue | ActionOptions[keyof ActionOptions];
}

/** Writes files and tables. Each setting returns a new writer. Paths are the server's. */
export class DataFrameWriter<S extends AnySchema = AnySchema> {
  /** @internal Use `DataFrame.write`. */
  constructor(
    private readonly frame: DataFrame,
    private readonly settings: WriteSettings = { options: {} },
  ) {}

  /**
   * Chooses the data source that `save` and `saveAsTable` write.
   * @example
   * await sales.write.format("avro").save("hdfs:///sales");
   */
  format(format: string): DataFrameWriter<S> {
    return this.with({ format });
  }

  /**
   * What to do when the target exists. The default is "error".
   * @example
   * await sales.write.mode("overwrite").parquet("hdfs:///sales");
   */
  mode(mode: SaveMode): DataFrameWriter<S> {
    return this.with({ mode: checkChoice("mode", mode, SAVE_MODES) });
  }

  /**
   * Sets an option of the data source, under Spark's name for it.
   * @example
   * await sales.write.option("header", true).csv("hdfs:///sales");
   */
  option(name: string, value: OptionValue): DataFrameWriter<S> {
    return this.options({ [name]: value });
  }

  /**
   * Sets several options of the data source.
   * @example
   * await sales.write.options({ header: true, sep: ";" }).csv("hdfs:///sales");
   */
  options(added: SourceOptions): DataFrameWriter<S> {
    return this.with({ options: mergeOptions(this.settings.options, added) });
  }

  /**
   * Writes a folder for each value of these columns.
   * @example
   * await sales.write.partitionBy("day").parquet("hdfs:///sales");
   */
  partitionBy(...names: Names<S>): DataFrameWriter<S> {
    return this.with({ partitionBy: namesIn(names) });
  }

  /**
   * Has a new table keep rows that are alike in these columns together.
   * @example
   * await sales.write.clusterBy("region").saveAsTable("sales");
   */
  clusterBy(...names: Names<S>): DataFrameWriter<S> {
    return this.with({ clusterBy: namesIn(names) });
  }

  /**
   * Hashes rows into buckets, for `saveAsTable`.
   * @example
   * await sales.write.bucketBy(16, "id").saveAsTable("sales");
   */
  bucketBy(count: number, ...names: Names<S>): DataFrameWriter<S> {
    return this.with({
      bucketBy: { count: checkCount("buckets", count, 1), names: namesIn(names) },
    });
  }

  /**
   * Sorts the rows inside each bucket.
   * @example
   * await sales.write.bucketBy(16, "id").sortBy("day").saveAsTable("sales");
   */
  sortBy(...names: Names<S>): DataFrameWriter<S> {
    return this.with({ sortBy: namesIn(names) });
  }

  /**
   * Writes to the chosen source, at a path if it takes one.
   * @example
   * await sales.write.save("hdfs:///sales", { format: "orc", mode: "append" });
   */
  async save(location?: string, options?: WriteOptions): Promise<void> {
    const { workingFolder } = this.frame.sparkSession;
    const path = location === undefined ? undefined : resolvePath(location, workingFolder);
    await this.run({ path }, options);
  }

  /**
   * Writes a folder of CSV files.
   * @example
   * await sales.write.csv("hdfs:///sales", { header: true });
   */
  csv(path: string, options?: WriteOptions): Promise<void> {
    return this.format("csv").save(path, options);
  }

  /**
   * Writes a folder of files with a JSON object on each line.
   * @example
   * await sales.write.json("hdfs:///sales");
   */
  json(path: string, options?: WriteOptions): Promise<void> {
    return this.format("json").save(path, options);
  }

  /**
   * Writes a folder of Parquet files.
   * @example
   * await sales.write.parquet("hdfs:///sales");
   */
  parquet(path: string, options?: WriteOptions): Promise<void> {
    return this.format("parquet").save(path, options);
  }

  /**
   * Writes a folder of ORC files.
   * @example
   * await sales.write.orc("hdfs:///sales");
   */
  orc(path: string, options?: WriteOptions): Promise<void> {
    return this.format("orc").save(path, options);
  }

  /**
   * Writes a folder of XML files.
   * @example
   * await sales.write.xml("hdfs:///sales", { rowTag: "sale" });
   */
  xml(path: string, options?: WriteOptions): Promise<void> {
    return this.format("xml").save(path, options);
  }

  /**
   * Writes a frame of one string column, a line for each row.
   * @example
   * await regions.select("region").write.text("hdfs:///names");
   */
  text(path: string, options?: WriteOptions): Promise<void> {
    return this.format("text").save(path, options);
  }

  /**
   * Writes to a database table.
   * @example
   * await sales.write.jdbc("jdbc:postgresql://db/shop", "sales", { mode: "append" });
   */
  jdbc(url: string, table: string, options?: WriteOptions): Promise<void> {
    return this.format("jdbc").save(undefined, { ...options, url, dbtable: table });
  }

  /**
   * Writes a table of the catalog, matching columns by name.
   * @example
   * await sales.write.saveAsTable("shop.sales");
   */
  saveAsTable(table: string, options?: WriteOptions): Promise<void> {
    return this.run({ table, insert: false }, options);
  }

  /**
   * Adds the rows to an existing table, or overwrites its rows. Columns match as in `union`.
   * @example
   * await sales.write.insertInto("shop.sales", { overwrite: true });
   */
  insertInto(
    table: string,
    options: boolean | (WriteOptions & { overwrite?: boolean }) = {},
  ): Promise<void> {
    const { overwrite, ...rest } = typeof options === "object" ? options : { overwrite: options };
    const writer = overwrite === undefined ? this : this.mode(overwrite ? "overwrite" : "append");
    return writer.run({ table, insert: true }, rest);
  }

  private with(changes: Partial<WriteSettings>): DataFrameWriter<S> {
    return new DataFrameWriter(this.frame, { ...this.settings, ...changes });
  }

  private async run(target: WriteTarget, options: WriteOptions = {}): Promise<void> {
    const { signal, onProgress, tags, name, format, mode, partitionBy, ...sourceOptions } = options;
    let writer = this.options(sourceOptions as SourceOptions);
    if (format) writer = writer.format(format);
    if (mode) writer = writer.mode(mode);
    if (partitionBy) writer = writer.with({ partitionBy: namesIn([partitionBy]) });
    // Spark takes the relative path of a table from the warehouse.
    if ("path" in target) {
      const { workingFolder } = this.frame.sparkSession;
      writer = writer.options(
        resolvePathOption(writer.settings.options, (path) => resolvePath(path, workingFolder)),
      );
    }
    await write(this.frame, writer.settings, target, { signal, onProgress, tags, name });
  }
}

async function write(
  frame: DataFrame,
  settings: WriteSettings,
  target: WriteTarget,
  action: ActionOptions,
): Promise<void> {
  let input = frame.plan;
  if ("table" in target) {
    if (target.insert) input = await inTableOrder(frame, target.table, action);
    const adds = target.insert ? settings.mode !== "overwrite" : settings.mode === "append";
    if (adds) await checkTableAppend(frame.sparkSession, target.table, action);
    if (!target.insert && settings.mode === "overwrite") {
      await checkTableOverwrite(frame, settings, target.table, action);
    }
  } else {
    const folder = target.path ?? optionOf(settings.options, "path");
    if (folder !== undefined) await checkFolderWrite(frame, settings, folder, action);
    // Not for a table, which would keep these options and hold every file to them when it is read.
    settings = { ...settings, options: withWholeValues(settings.format, settings.options) };
  }
  await frame.sparkSession.runner.command({ kind: "write", input, settings, target }, action);
}

function namesIn(names: Names<Schema>): string[] {
  return names.flat();
}
