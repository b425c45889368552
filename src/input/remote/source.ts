import type { ActionOptions } from "../../connect/index.js";
import { F, T, type Column, type DataFrame, type SparkSession } from "../../dataframe/index.js";
import { SAMPLE_ROWS } from "../grid/layout.js";
import { CLUTTER } from "../listing/data-files.js";
import type { RawCell, ReadContext } from "../table.js";

/** The way out for whatever only the client can read. */
export const COPY_IT = "copy it to this machine";
/** The column that says which file a row is from. No folder can give such a name. */
export const FILE = "/file";
/** Spark skips every name that starts with an underscore. From 4.3 on, it can be told otherwise. */
export const AS_LISTED = { recursiveFileLookup: true, ignoredPathSegmentRegex: CLUTTER.source };
/** Of each line that comes to the client. A longer line is JSON or binary, which its start shows. */
const SAMPLED_LINE_BYTES = 1 << 19;

/** A path or a table that only the cluster can read. */
export interface RemoteSource {
  readonly spark: SparkSession;
  readonly input: string;
  /** How messages refer to it. */
  readonly label: string;
  readonly context: ReadContext;
  readonly action: ActionOptions;
  readonly files?: readonly ClusterFile[];
}

export interface ClusterFile {
  /** As Spark gives it for each row. */
  readonly uri: string;
  /** A glob that matches only this file. */
  readonly pattern: string;
  readonly label: string;
  readonly size: number;
  readonly folders: readonly string[];
}

export interface ListedSource extends RemoteSource {
  readonly files: readonly ClusterFile[];
  /** What makes Spark read just those files. */
  readonly patterns: readonly string[];
}

/** Adds the column `FILE` to a frame that was read from files. Some servers bar `input_file_name`. */
export function withFile(frame: DataFrame): DataFrame {
  return frame.withColumn(FILE, F.col("_metadata.file_path"));
}

/** Lines of text in `value`, with their `FILE` and a `place` that sorts them as they stand in it. */
export function numberedLines({ spark }: RemoteSource, patterns: readonly string[]): DataFrame {
  const place = F.struct({
    start: F.col("_metadata.file_block_start"),
    index: F.monotonically_increasing_id(),
  });
  return withFile(spark.read.text(patterns, AS_LISTED)).withColumn("place", place);
}

/** Rows as lists of cells. */
export async function collectCells(
  { action }: RemoteSource,
  frame: DataFrame,
  cells: readonly Column[],
  limit = 1,
): Promise<RawCell[][]> {
  const rows = await frame
    .select(...cells.map((cell, at) => cell.alias(`v${at}`)))
    .limit(limit)
    .collect(action);
  return rows.map((row) => Object.values(row) as RawCell[]);
}

/** The bytes of a file's first lines, or of the first whose `value` meets a condition. */
export async function readLines(
  source: RemoteSource,
  { pattern }: ClusterFile,
  condition = F.lit(true) as Column,
): Promise<Buffer> {
  const lines = source.spark.read.text(pattern, { ...AS_LISTED, lineSep: "\n" }).where(condition);
  const start = F.substring(F.col("value").cast(T.binary), 1, SAMPLED_LINE_BYTES);
  const rows = await collectCells(source, lines.untyped(), [start], SAMPLE_ROWS);
  return Buffer.concat(rows.flatMap(([line]) => [line as Uint8Array, Buffer.from("\n")]));
}
