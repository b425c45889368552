import { posix } from "node:path";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import type { DataFrame } from "../frame/dataframe.js";
import type { SparkSession } from "../session/spark-session.js";
import { literalPath } from "./options.js";

/** A row for each file under a path, but for names below it that start with a dot or an underscore. */
export function filesUnder(spark: SparkSession, path: string): DataFrame {
  const options = { recursiveFileLookup: true, ignoreMissingFiles: true };
  return spark.read.format("binaryFile").load(literalPath(path), options);
}

/** The URIs of those files, or undefined if there is no such path. It runs no job. */
export function listFiles(
  spark: SparkSession,
  path: string,
  options: ActionOptions,
): Promise<string[] | undefined> {
  return ifPathExists(filesUnder(spark, path).inputFiles(options));
}

/** The result of an action, or undefined if the path that it reads is not there. */
export async function ifPathExists<Result>(action: Promise<Result>): Promise<Result | undefined> {
  try {
    return await action;
  } catch (error) {
    if (error instanceof SparkError && error.errorClass === "PATH_NOT_FOUND") return undefined;
    throw error;
  }
}

/** Spark goes through a glob's alternatives one by one, so more folders than this are shared out. */
const FOLDERS_AT_ONCE = 64;
const NOT_THERE = /PATH_NOT_FOUND|URISyntax|AccessControl|AccessDenied|Permission denied|Forbidden/;

/**
 * Those of the folders in which one of the globs matches something. Spark lists no hidden name, but
 * it does say whether a glob matches any. So it is asked about all at once, and then about halves.
 * A folder that may not be looked into holds nothing. `origin` is the scheme and host of the folders.
 */
export async function foldersHolding(
  spark: SparkSession,
  origin: string,
  folders: readonly string[],
  globs: readonly string[],
  options: ActionOptions,
): Promise<string[]> {
  if (folders.length === 0 || globs.length === 0) return [];
  if (folders.length <= FOLDERS_AT_ONCE) {
    // Hadoop drops the escapes between braces, so any one character stands in for a special one.
    const plain = folders.map((folder) => folder.replace(/[\\*[\]{},]/g, "?"));
    const paths = plain.flatMap((folder) => globs.map((glob) => posix.join(folder, glob).slice(1)));
    try {
      await spark.read
        .format("binaryFile")
        .load(`${origin}/{${paths.join()}}`, { recursiveFileLookup: true })
        .schema(options);
      if (folders.length === 1) return [...folders];
    } catch (error) {
      if (!(error instanceof SparkError && NOT_THERE.test(error.message))) throw error;
      if (folders.length === 1 || error.message.includes("PATH_NOT_FOUND")) return [];
    }
  }
  const half = Math.ceil(folders.length / 2);
  const halves = [folders.slice(0, half), folders.slice(half)];
  const found = halves.map((some) => foldersHolding(spark, origin, some, globs, options));
  return (await Promise.all(found)).flat();
}
