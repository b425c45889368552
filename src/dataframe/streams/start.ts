import { unlessAborted } from "../../common/abort.js";
import type { ActionOptions } from "../../connect/index.js";
import type { DataFrame } from "../frame/dataframe.js";
import { resolvePath } from "../io/options.js";
import type { StreamSettings, StreamTarget } from "../plan/command.js";
import type { StringOptions } from "../plan/operation.js";
import type { SparkSession } from "../session/spark-session.js";
import { Checkpoint } from "./checkpoint.js";
import { modelsIn } from "./model-marks.js";
import { StreamingQuery } from "./query.js";

const CHECKPOINT = "checkpointlocation";
const PATH = "path";
const ALLOW_MODEL_CHANGE = "allowmodelchange";
/** A query with a name and no checkpoint of its own keeps one in this folder, if it is set. */
const CHECKPOINTS_KEY = "spark.sql.streaming.checkpointLocation";
const FILE_SINK = /^(parquet|orc|csv|json|text|xml|avro)$/i;

/** Starts a query, unless its checkpoint shows that it would lose rows or mix two models' ids. */
export async function startQuery(
  frame: DataFrame,
  given: StreamSettings,
  target: StreamTarget,
  action: ActionOptions,
): Promise<StreamingQuery> {
  const session = frame.sparkSession;
  const options = withResolvedPaths(given.options, session.workingFolder);
  const settings = { ...given, options: without(options, ALLOW_MODEL_CHANGE) };
  // A mistake in the plan is found before anything is written.
  await frame.schema(action);

  const checkpoint = await checkpointOf(session, settings, action);
  if (FILE_SINK.test(settings.format ?? "parquet") && !("table" in target)) {
    const path = target.path ?? optionOf(options, PATH);
    if (path !== undefined) await checkpoint?.checkOutput(path);
  }
  const mayChange = optionOf(options, ALLOW_MODEL_CHANGE)?.toLowerCase() === "true";
  await checkpoint?.bindModels(modelsIn(session, frame.plan), mayChange);

  // The server may start the query although the call is cancelled, so the call is left to finish.
  const { signal, ...rest } = action;
  signal?.throwIfAborted();
  const starting = session.runner
    .answer(
      { kind: "writeStream", input: frame.plan, settings, target },
      "writeStreamOperationStartResult",
      rest,
    )
    .then(({ queryId, name }) => new StreamingQuery(session, queryId, name));
  return unlessAborted(starting, signal).catch((error: unknown) => {
    starting.then((query) => query.stop()).catch(() => undefined);
    throw error;
  });
}

async function checkpointOf(
  session: SparkSession,
  { options, queryName }: StreamSettings,
  action: ActionOptions,
): Promise<Checkpoint | undefined> {
  const own = optionOf(options, CHECKPOINT);
  if (own !== undefined) return new Checkpoint(session, own, action);
  if (queryName === undefined) return undefined;
  const folder = await session.conf.get(CHECKPOINTS_KEY, "");
  return folder ? new Checkpoint(session, `${folder}/${queryName}`, action) : undefined;
}

function withResolvedPaths(options: StringOptions, folder: string | undefined): StringOptions {
  const entries = Object.entries(options).map(([name, value]): [string, string] => [
    name,
    [CHECKPOINT, PATH].includes(name.toLowerCase()) ? resolvePath(value, folder) : value,
  ]);
  return Object.fromEntries(entries);
}

/** Spark ignores the case of option names. */
function optionOf(options: StringOptions, key: string): string | undefined {
  return Object.entries(options).find(([name]) => name.toLowerCase() === key)?.[1];
}

function without(options: StringOptions, key: string): StringOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name.toLowerCase() !== key));
}
