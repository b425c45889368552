// Questions about the server's files and tables that any server answers, with no jar and no job.
import { posix } from "node:path";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import type { SparkSession } from "../session/spark-session.js";
import { ifPathExists } from "./list-files.js";
import { literalPath } from "./options.js";

/** In a folder that a stream writes, the log of its files. Spark reads no others there. */
export const SINK_LOG = "_spark_metadata";

const ABSENT = "/sparkwright-absent";

export interface TableDetails {
  readonly provider?: string;
  readonly location?: string;
  /** Whether its files are deleted with it. */
  readonly isManaged: boolean;
}

/** Whether anything matches a glob, be it a name that Spark hides. */
export async function anyMatch(
  session: SparkSession,
  pattern: string,
  action: ActionOptions,
): Promise<boolean> {
  const matches = session.read.format("binaryFile").load(pattern);
  return (await ifPathExists(matches.inputFiles(action))) !== undefined;
}

/**
 * Whether a folder has a file or a folder that Spark does not hide. It may have millions, so an
 * absent path ends the read before they are listed. Spark tries that only after the glob.
 */
export async function hasEntries(
  session: SparkSession,
  folder: string,
  action: ActionOptions,
): Promise<boolean> {
  const paths = [`${literalPath(folder)}/[^_.]*`, folder.replace(/[\\*?[\]{}]/g, "_") + ABSENT];
  return (await absentAmong(session, paths, action))?.endsWith(ABSENT) ?? true;
}

/**
 * A path, or the folder in which a glob starts, as the server spells it: with its scheme and host.
 * No call asks for that, but the error for a path that is not there gives it.
 */
export async function qualified(
  session: SparkSession,
  pattern: string,
  action: ActionOptions,
): Promise<string> {
  const folder = pattern.replace(/\/(?:[^/\\]|\\.)*?[*?[{].*$/s, "");
  const [, host, rest] = /^([^/]+:\/\/[^/]+)(.*)$/s.exec(folder) ?? [];
  if (host) return host + posix.normalize(`/${rest}/`).slice(0, -1);
  return (await absentAmong(session, [folder + ABSENT], action))?.replace(ABSENT, "") ?? folder;
}

async function absentAmong(
  session: SparkSession,
  paths: readonly string[],
  action: ActionOptions,
): Promise<string | undefined> {
  try {
    await session.read.format("binaryFile").load(paths).schema(action);
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    if (error.errorClass === "PATH_NOT_FOUND") return error.unmaskedParameter("path");
  }
  return undefined;
}

/** A table's format and folder, or `undefined` if there is no such table. */
export async function describeTable(
  session: SparkSession,
  table: string,
  action: ActionOptions,
): Promise<TableDetails | undefined> {
  if (!(await session.catalog.tableExists(table, undefined, action))) return undefined;
  const rows = await session
    .sql("DESCRIBE TABLE EXTENDED IDENTIFIER(:table)", { table })
    .collect(action);
  // A column may have such a name too, so only the rows below the heading count.
  const details = rows.slice(
    rows.findIndex((row) => String(row.col_name).startsWith("# Detailed")),
  );
  const [provider, location, type] = ["Provider", "Location", "Type"].map(
    (name) => details.find((row) => row.col_name === name)?.data_type as string | undefined,
  );
  return { provider, location, isManaged: type === "MANAGED" };
}
