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
