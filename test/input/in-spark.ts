import type { SparkSession } from "../../src/dataframe/index.js";
import type { InspectOptions } from "../../src/input/index.js";
import { readInSpark } from "../../src/input/remote/load.js";

/** Reads a file in the way of an input that is too large to copy to the client. */
export function readAsLarge(spark: SparkSession, path: string, options: InspectOptions = {}) {
  const context = { options, warnings: new Set<string>() };
  const source = { spark, input: `file://${path}`, label: "it", context, action: {} };
  return readInSpark({ ...source, kind: "uri" }, options, {});
}
