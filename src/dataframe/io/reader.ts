import { InputError } from "../../common/input-error.js";
import { listOf } from "../checks.js";
import { DataFrame } from "../frame/dataframe.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Source, TextFormat } from "../plan/operation.js";
import { createPlan } from "../plan/plan.js";
import { requireVersion } from "../session/require-version.js";
import type { SparkSession } from "../session/spark-session.js";
import type { AnySchema, Schema, SchemaInput, SchemaLike } from "../types/index.js";
import type { AllNullable } from "../typing/schema.js";
import { readPlan, withHeaderCheck } from "./csv-header.js";
import {
  mergeOptions,
  resolvePathOption,
  resolvePattern,
  type OptionValue,
  type SourceOptions,
} from "./options.js";
import { withReadOptions, withReadSchema, type ReadSettings } from "./read-settings.js";

type Paths = string | readonly string[];

/** Reads files and tables. Each setting returns a new reader. Paths are the server's. */
export class DataFrameReader<S extends AnySchema = Schema> {
  /** @internal Use `SparkSession.read`. */
  constructor(
    private readonly session: SparkSession,
    private readonly settings: ReadSettings = { options: {} },
  ) {}

  /**
   * Chooses the data source that `load` reads.
   * @example
   * spark.read.format("avro").load("hdfs:///sales");
   */
  format(format: string): DataFrameReader<S> {
    return new DataFrameReader(this.session, { ...this.settings, format });
  }

  /**
   * Skips inference and types the frame. Spark reads every column of a file as nullable.
   * @example
   * spark.read.schema({ id: T.long, spend: T.double }).csv("hdfs:///sales");
   */
  schema<R extends SchemaLike<R>>(schema: SchemaInput<R>): DataFrameReader<AllNullable<R>>;
  schema(ddl: string): DataFrameReader;
  schema(input: SchemaInput | string): DataFrameReader {
    return new DataFrameReader(this.session, withReadSchema(this.settings, input));
  }

  /**
   * Sets an option of the data source, under Spark's name for it.
   * @example
   * spark.read.option("header", true).csv("hdfs:///sales");
   */
  option(name: string, value: OptionValue): DataFrameReader<S> {
    return this.options({ [name]: value });
  }

  /**
   * Sets several options of the data source.
   * @example
   * spark.read.options({ header: true, sep: ";" }).csv("hdfs:///sales");
   */
  options(added: SourceOptions = {}): DataFrameReader<S> {
    const options = mergeOptions(this.settings.options, added);
    return new DataFrameReader(this.session, { ...this.settings, options });
  }

  /**
   * Reads from the chosen source. The options may also hold the `format`, and a `schema` in SQL.
   * @example
   * spark.read.load("hdfs:///sales", { format: "orc" });
   */
  load(locations: Paths = [], options: SourceOptions = {}): DataFrame<S> {
    const resolve = (path: string): string => resolvePattern(path, this.session.workingFolder);
    const given = withReadOptions(this.settings, options);
    const settings = { ...given, options: resolvePathOption(given.options, resolve) };
    const read = { kind: "read", ...settings, paths: listOf(locations).map(resolve) } as const;
    return new DataFrame(this.session, readPlan(this.session, read));
  }

  /**
   * Reads CSV files, or a frame with a line of CSV in each row. With a header, columns go by name.
   * @example
   * spark.read.csv("hdfs:///sales", { header: true, inferSchema: true });
   */
  csv(source: Paths | DataFrame, options?: SourceOptions): DataFrame<S> {
    return this.parse("csv", source, options);
  }

  /**
   * Reads files of JSON lines, or a frame with a JSON object in each row.
   * @example
   * spark.read.json("hdfs:///events");
   */
  json(source: Paths | DataFrame, options?: SourceOptions): DataFrame<S> {
    return this.parse("json", source, options);
  }

  /**
   * Reads Parquet files.
   * @example
   * spark.read.parquet("hdfs:///2023", "hdfs:///2024");
   */
  parquet(paths: Paths, options?: SourceOptions): DataFrame<S>;
  parquet(...paths: string[]): DataFrame<S>;
  parquet(first: Paths, ...rest: (string | SourceOptions | undefined)[]): DataFrame<S> {
    const paths = [...listOf(first), ...rest.filter((item) => typeof item === "string")];
    const options = rest.find((item) => typeof item === "object");
    return this.format("parquet").load(paths, options);
  }

  /**
   * Reads ORC files.
   * @example
   * spark.read.orc("hdfs:///sales");
   */
  orc(paths: Paths, options?: SourceOptions): DataFrame<S> {
    return this.format("orc").load(paths, options);
  }

  /**
   * Reads XML files, or from Spark 4.2 a frame with an element in each row.
   * @example
   * spark.read.xml("hdfs:///sales", { rowTag: "sale" });
   */
  xml(source: Paths | DataFrame, options?: SourceOptions): DataFrame<S> {
    return this.parse("xml", source, options);
  }

  /**
   * A row for each line, in the column `value`.
   * @example
   * spark.read.text("hdfs:///logs");
   */
  text(paths: Paths, options?: SourceOptions): DataFrame<S> {
    return this.format("text").load(paths, options);
  }

  /**
   * A database table. Each of `predicates`, a SQL condition, selects the rows of one partition.
   * @example
   * spark.read.jdbc("jdbc:postgresql://db/shop", "sales", { user: "reader" });
   */
  jdbc(
    url: string,
    table: string,
    options?: SourceOptions,
    predicates: readonly string[] = [],
  ): DataFrame<S> {
    const { settings } = this.format("jdbc").options({ ...options, url, dbtable: table });
    return this.frame({ kind: "read", ...settings, paths: [], predicates: [...predicates] });
  }

  /**
   * A table or view, by its SQL name.
   * @example
   * spark.read.table("shop.sales");
   */
  table(name: string): DataFrame {
    if (this.settings.schema !== undefined) {
      throw new InputError("A table has a schema of its own: use table(name).as(schema)");
    }
    const byName = createPlan({ kind: "table", name, options: this.settings.options });
    return new DataFrame(this.session, this.session.views.keep(name, byName));
  }

  /**
   * The changes to the rows of a table whose catalog records them. Needs Spark 4.2.
   * @example
   * spark.read.option("startingVersion", 10).changes("shop.sales");
   */
  changes(table: string): DataFrame {
    requireVersion(this.session, 2, "read.changes");
    return this.frame({ kind: "changes", name: table, options: this.settings.options });
  }

  /** Reads files of a text format, or a frame with one record of it in each row. */
  private parse(
    format: TextFormat,
    source: Paths | DataFrame,
    added?: SourceOptions,
  ): DataFrame<S> {
    if (!(source instanceof DataFrame)) return this.format(format).load(source, added);
    if (format === "xml") requireVersion(this.session, 2, "read.xml of a frame");
    const input = this.session.planOf(source);
    const { schema: ddl, options } = withReadOptions(this.settings, added);
    const plan = deferredPlan(async (action) => {
      const schema =
        ddl === undefined ? undefined : await this.session.analyzer.parseSchema(ddl, action);
      const checked = schema ? withHeaderCheck(format, options) : options;
      return createPlan({ kind: "parse", format, schema, options: checked }, input);
    });
    return new DataFrame(this.session, plan);
  }

  private frame(source: Source): DataFrame<S> {
    return new DataFrame(this.session, createPlan(source));
  }
}
