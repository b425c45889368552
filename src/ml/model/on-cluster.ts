// A model's file on any file system that Spark can reach.
import { InputError } from "../../common/input-error.js";
import { tidy } from "../../common/publish/draft.js";
import type { FilePlace } from "../../common/publish/file-place.js";
import { causeOf, quoteWhole } from "../../common/wording.js";
import { SparkError } from "../../connect/index.js";
import type { SparkSession } from "../../dataframe/index.js";
import { clusterFilePlace } from "../../dataframe/io/cluster-file-place.js";
import { ClusterFiles, NoFileAccessError } from "../../dataframe/io/cluster-files.js";
import { isUri, literalPath, resolvePath } from "../../dataframe/io/options.js";
import { MODEL_FILE, MODEL_NAME } from "./model-file.js";

/** Where a model is kept. */
export interface ModelStorage {
  /** With a session, the path is one of the cluster's, such as `hdfs:///models/segments.json`. */
  readonly spark?: SparkSession;
}

/** Refuses a URI, which only a session can follow. */
export function localPath(path: string): string {
  if (!isUri(path)) return path;
  throw new InputError(`${quoteWhole(path)} is on the cluster: pass the session, as { spark }`);
}

/** Finds where a model is to be saved, and repairs what a killed run left there. */
export async function placeOnCluster(
  spark: SparkSession,
  name: string,
  overwrite: boolean,
): Promise<FilePlace> {
  const place = await findPlace(spark, name, overwrite).catch((cause: unknown) => {
    if (!(cause instanceof NoFileAccessError)) throw cause;
    throw new InputError(
      `Saving to ${quoteWhole(name)} needs the kernel to put the model in place safely. ${cause.message}. Save it on this machine`,
      { cause },
    );
  });
  await tidy(place);
  return place;
}

async function findPlace(spark: SparkSession, name: string, overwrite = false): Promise<FilePlace> {
  const files = new ClusterFiles(spark);
  const [path] = await files.resolve([resolvePath(name, spark.workingFolder)]);
  return clusterFilePlace(files, path, { kind: MODEL_FILE, name, overwrite });
}

/** The text of a model's file. A folder of results stands for its model. */
export async function readOnCluster(spark: SparkSession, name: string): Promise<string> {
  try {
    return await readByKernel(spark, name).catch((error: unknown) => {
      if (error instanceof NoFileAccessError) return readByJob(spark, name);
      throw error;
    });
  } catch (cause) {
    if (!(cause instanceof InputError || cause instanceof SparkError)) throw cause;
    throw new InputError(`Cannot read the model ${quoteWhole(name)}: ${causeOf(cause)}`, { cause });
  }
}

async function readByKernel(spark: SparkSession, name: string): Promise<string> {
  const files = new ClusterFiles(spark);
  const place = await findPlace(spark, name);
  const read = async (): Promise<string> => {
    const listed = (await files.list(place.location, { depth: 1 })).map((entry) => entry.name);
    const isFile = listed.includes("");
    if (!isFile && !listed.includes(MODEL_NAME)) throw new InputError("there is no such file");
    const [bytes] = await files.read([isFile ? place.location : `${place.location}/${MODEL_NAME}`]);
    return bytes.toString();
  };
  return read().catch(async () => {
    // A save may be between its two renames, or have died there. A reader may lack the right to help.
    await tidy(place).catch(() => undefined);
    return read();
  });
}

/** Spark's own reader works on a server that takes no jars. */
async function readByJob(spark: SparkSession, name: string): Promise<string> {
  const reader = spark.read.format("binaryFile");
  const found = await reader.load(literalPath(name)).select("content").limit(2).collect();
  if (found.length !== 1) throw new InputError("it is empty, or a folder");
  return Buffer.from(found[0].content as Uint8Array).toString();
}
