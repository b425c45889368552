import type { SparkSession } from "../../src/dataframe/index.js";
import type { InspectOptions, LoadOptions } from "../../src/input/index.js";
import { readInSpark } from "../../src/input/remote/load.js";
import { asInputError, openFiles } from "../../src/input/remote/open.js";
import { listOnCluster } from "../../src/input/remote/store.js";

/** Reads a path in the way of an input that is too large to copy to the client. */
export async function readAsLarge(
  spark: SparkSession,
  path: string,
  options: InspectOptions & LoadOptions = {},
) {
  const context = { options, warnings: new Set<string>() };
  const source = { spark, input: `file://${path}`, label: "it", context, action: {} };
  try {
    const listed = await listOnCluster(source);
    return await readInSpark(listed, await openFiles(listed), options);
  } catch (error) {
    throw asInputError(error, source);
  }
}
