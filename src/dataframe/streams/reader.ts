import { InputError } from "../../common/input-error.js";
import { DataFrame } from "../frame/dataframe.js";
import { withHeaderCheck } from "../io/csv-header.js";
import {
  fileFormatOf,
  mergeOptions,
  resolvePattern,
  type OptionValue,
  type SourceOptions,
} from "../io/options.js";
import { withReadOptions, withReadSchema, type ReadSettings } from "../io/read-settings.js";
import type { Source } from "../plan/operation.js";
import { createPlan } from "../plan/plan.js";
import { requireVersion } from "../session/require-version.js";
import type { SparkSession } from "../session/spark-session.js";
import type { AnySchema, Schema, SchemaInput, SchemaLike } from "../types/index.js";
import type { AllNullable } from "../typing/schema.js";
import type { SchemaOfFormat } from "./source-schemas.js";

/** By default Spark passes over a file whose time is a week before the newest file's. */
const EVERY_FILE = { maxFileAge: "365000d" };

/** Reads a source that grows. Each setting returns a new reader. Paths are the server's. */
export class DataStreamReader<S extends AnySchema = Schema> {
  /** @internal Use `SparkSession.readStream`. */
  constructor(
    private readonly session: SparkSession,
    private readonly settings: ReadSettings = { options: {} },
  ) {}

  /**
   * Chooses the source that `load` reads. The columns of `rate` and `kafka` are typed.
   * @example
   * spark.readStream.format("kafka").option("subscribe", "sales").load();
   */
  format<Format extends string>(format: Format): DataStreamReader<SchemaOfFormat<Format, S>> {
    return new DataStreamReader(this.session, { ...this.settings, format });
  }

  /**
   * Types the stream, which a folder of files needs. Spark reads every column as nullable.
   * @example
   * spark.readStream.schema({ id: T.long, spend: T.double }).parquet("hdfs:///arriving");
   */
  schema<R extends SchemaLike<R>>(schema: SchemaInput<R>): DataStreamReader<AllNullable<R>>;
  schema(ddl: string): DataStreamReader;
  schema(input: SchemaInput | string): unknown {
    return new DataStreamReader(this.session, withReadSchema(this.settings, input));
  }

  /**
   * Sets an option of the source, under Spark's name for it.
   * @example
   * spark.readStream.option("maxFilesPerTrigger", 10).text("hdfs:///logs");
   */
  option(name: string, value: OptionValue): DataStreamReader<S> {
    return this.options({ [name]: value });
  }

  /**
   * Sets several options of the source.
   * @example
   * spark.readStream.format("rate").options({ rowsPerSecond: 100, numPartitions: 2 }).load();
   */
  options(added: SourceOptions = {}): DataStreamReader<S> {
    const options = mergeOptions(this.settings.options, added);
    return new DataStreamReader(this.session, { ...this.settings, options });
  }

  /**
   * Names the source in the checkpoint, so that sources can come and go. Needs Spark 4.2.
   * @example
   * spark.readStream.name("ticks").format("rate").load();
   */
  name(sourceName: string): DataStreamReader<S> {
    requireVersion(this.session, 2, "readStream.name");
    return new DataStreamReader(this.session, { ...this.settings, sourceName });
  }

  /**
   * Reads from the chosen source, at a path if it takes one.
   * @example
   * spark.readStream.format("rate").load();
   */
  load(location?: string, options?: SourceOptions): DataFrame<S> {
    const { workingFolder } = this.session;
    const paths = location === undefined ? [] : [resolvePattern(location, workingFolder)];
    const settings = withReadOptions(this.settings, options);
    const isFolder = settings.format === undefined || fileFormatOf(settings.format) !== undefined;
    const checked = withHeaderCheck(settings.format, settings.options);
    const sent = isFolder ? mergeOptions(EVERY_FILE, checked) : checked;
    return this.frame({ kind: "read", ...settings, options: sent, paths, isStreaming: true });
  }

  /**
   * Reads the CSV files that arrive in a folder.
   * @example
   * spark.readStream.schema({ id: T.long }).csv("hdfs:///arriving", { header: true });
   */
  csv(path: string, options?: SourceOptions): DataFrame<S> {
    return this.load(path, { ...options, format: "csv" });
  }

  /**
   * Reads the files of JSON lines that arrive in a folder.
   * @example
   * spark.readStream.schema({ id: T.long }).json("hdfs:///arriving");
   */
  json(path: string, options?: SourceOptions): DataFrame<S> {
    return this.load(path, { ...options, format: "json" });
  }

  /**
   * Reads the Parquet files that arrive in a folder.
   * @example
   * spark.readStream.schema({ id: T.long }).parquet("hdfs:///arriving");
   */
  parquet(path: string, options?: SourceOptions): DataFrame<S> {
    return this.load(path, { ...options, format: "parquet" });
  }

  /**
   * Reads the ORC files that arrive in a folder.
   * @example
   * spark.readStream.schema({ id: T.long }).orc("hdfs:///arriving");
   */
  orc(path: string, options?: SourceOptions): DataFrame<S> {
    return this.load(path, { ...options, format: "orc" });
  }

  /**
   * Reads the XML files that arrive in a folder.
   * @example
   * spark.readStream.schema({ id: T.long }).xml("hdfs:///arriving", { rowTag: "sale" });
   */
  xml(path: string, options?: SourceOptions): DataFrame<S> {
    return this.load(path, { ...options, format: "xml" });
  }

  /**
   * A row for each line of the files that arrive in a folder, in the column `value`.
   * @example
   * spark.readStream.text("hdfs:///logs");
   */
  text(path: string, options?: SourceOptions): DataFrame<SchemaOfFormat<"text", S>> {
    return this.format("text").load(path, options);
  }

  /**
   * The rows that are added to a table, by its SQL name. `as` types them.
   * @example
   * spark.readStream.table("shop.sales").as({ id: T.long, spend: T.double });
   */
  table(name: string): DataFrame {
    return this.ofTable("table", name);
  }

  /**
   * The changes to the rows of a table whose catalog records them. Needs Spark 4.2.
   * @example
   * spark.readStream.changes("shop.sales");
   */
  changes(table: string): DataFrame {
    requireVersion(this.session, 2, "readStream.changes");
    return this.ofTable("changes", table);
  }

  private ofTable(kind: "table" | "changes", name: string): DataFrame {
    const { schema, sourceName, options } = this.settings;
    if (schema !== undefined) {
      throw new InputError(`A table has a schema of its own: use ${kind}(name).as(schema)`);
    }
    if (sourceName !== undefined) throw new InputError("A table cannot be given a source name");
    const sent = kind === "table" ? mergeOptions(EVERY_FILE, options) : options;
    const byName = createPlan({ kind, name, options: sent, isStreaming: true });
    return new DataFrame(this.session, this.session.views.keep(name, byName));
  }

  private frame(source: Source): DataFrame<S> {
    return new DataFrame(this.session, createPlan(source));
  }
}
