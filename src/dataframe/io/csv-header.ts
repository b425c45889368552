// Given a header, Spark skips it and goes by position, so that files in another order swap values.
import { InputError } from "../../common/input-error.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { attribute } from "../column/builders.js";
import { expr, lit } from "../column/index.js";
import { placesOf } from "../frame/by-name.js";
import { DataFrame } from "../frame/dataframe.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Expression } from "../plan/expression.js";
import type { Source, StringOptions } from "../plan/operation.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { SparkSession } from "../session/spark-session.js";
import { fieldsToDdl, T, type Field } from "../types/index.js";
import { fileFormatOf, mergeOptions, optionOf, type SourceOptions } from "./options.js";

type Read = Extract<Source, { kind: "read" }>;

const CHECK_HEADERS = { enforceSchema: false };

/** Has Spark fail at a header that differs from the schema, unless the caller has decided. */
export function withHeaderCheck(format: string | undefined, options: StringOptions): StringOptions {
  return goesByHeader(format, options) ? mergeOptions(options, CHECK_HEADERS) : options;
}

/** The plan of a batch read, in which the columns of CSV files go by their header. */
export function readPlan(session: SparkSession, read: Read): Plan {
  if (!goesByHeader(read.format, read.options)) return createPlan(read);
  return deferredPlan((action) => new HeadedFiles(session, read, action).plan());
}

function goesByHeader(format: string | undefined, options: StringOptions): boolean {
  const hasHeader = optionOf(options, "header")?.toLowerCase() === "true";
  const isDecided = optionOf(options, "enforceSchema") !== undefined;
  return fileFormatOf(format) === "csv" && hasHeader && !isDecided;
}

class HeadedFiles {
  constructor(
    private readonly session: SparkSession,
    private readonly read: Read,
    private readonly action: ActionOptions,
  ) {}

  async plan(): Promise<Plan> {
    const { schema } = this.read;
    const listing = this.frame({}, { schema: schema ?? "any string" });
    const isOneFile = (await listing.inputFiles(this.action)).length === 1;
    if (isOneFile && schema === undefined) return createPlan(this.read);

    const header = await this.header();
    // Spark cannot check a header against names that it has made up.
    const sparkChecks = !header.some((_, at) => isMadeUp(header, at));
    if (!sparkChecks && !isOneFile) await this.checkHeadersAlike();
    const options = sparkChecks ? CHECK_HEADERS : {};
    if (schema === undefined || header.length === 0) return this.frame(options).plan;
    return this.byName(header, (await listing.schema(this.action)).fields, options);
  }

  /** Reads under the header's own names, and then picks the wanted columns. */
  private async byName(
    header: readonly string[],
    fields: readonly Field[],
    options: SourceOptions,
  ): Promise<Plan> {
    const corruptName =
      optionOf(this.read.options, "columnNameOfCorruptRecord") ??
      (await this.session.conf.get("spark.sql.columnNameOfCorruptRecord", "", this.action));
    const corrupt = fields.filter(({ name }) => name === corruptName);
    const wanted = fields.filter(({ name }) => name !== corruptName);
    const places = placesOf(
      wanted.map(({ name }) => name),
      header,
      "give the schema the names of the CSV header, or set the option enforceSchema to go by position",
    );
    const stored = header.map((name, at) => ({
      name,
      type: wanted.find((_, own) => places[own] === at)?.type ?? T.string,
    }));
    const columns = fields.map((field): Expression => {
      const source = corrupt.includes(field) ? field : stored.at(places[wanted.indexOf(field)]);
      const child = source ? attribute(source.name) : lit(null, field.type).node;
      return { kind: "alias", child, names: [field.name] };
    });
    const schema = fieldsToDdl(T.struct([...stored, ...corrupt]));
    return createPlan({ kind: "project", columns }, this.frame(options, { schema }).plan);
  }

  /** The names in one file's header, and then those of the partitions. With no file, none. */
  private async header(): Promise<string[]> {
    try {
      return await this.frame({ inferSchema: false }, { schema: undefined }).columns(this.action);
    } catch (error) {
      if (error instanceof SparkError && error.errorClass === "UNABLE_TO_INFER_SCHEMA") return [];
      throw error;
    }
  }

  private async checkHeadersAlike(): Promise<void> {
    const asRows = { header: false, inferSchema: false, mode: "PERMISSIVE" };
    const rows = this.frame(asRows, { schema: undefined });
    const cells = (await rows.columns(this.action)).filter((name) => /^_c\d+$/.test(name));
    const headers = await rows
      .where("_metadata.file_block_start = 0")
      .select({
        file: expr("_metadata.file_path"),
        line: expr(`to_csv(struct(${cells.join(", ")}))`),
        position: expr("monotonically_increasing_id()"),
      })
      .groupBy("file")
      .agg({ header: expr("min_by(line, position)") })
      .dropDuplicates("header")
      .take(2, this.action);
    if (headers.length < 2) return;
    const [first, second] = headers.map(({ file }) => String(file));
    throw new InputError(
      `The CSV files ${first} and ${second} have different headers: read them apart and use union, or set the option enforceSchema to go by position`,
    );
  }

  private frame(added: SourceOptions, changes: Partial<Read> = {}): DataFrame {
    const options = mergeOptions(this.read.options, added);
    return new DataFrame(this.session, createPlan({ ...this.read, ...changes, options }));
  }
}

/** Spark names a column with no heading `_c` and its place, and adds the place to a repeated one. */
function isMadeUp(header: readonly string[], at: number): boolean {
  const stemAt = (place: number): string | undefined =>
    header[place].endsWith(String(place))
      ? header[place].slice(0, -String(place).length).toLowerCase()
      : undefined;
  const stem = stemAt(at);
  if (stem === undefined) return false;
  return stem === "_c" || header.some((_, other) => other !== at && stemAt(other) === stem);
}
