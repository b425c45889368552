// Where a write under Spark's defaults would lose or change rows without a word.
import { realpath } from "node:fs/promises";
import { posix } from "node:path";
import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { inOrderOf } from "../frame/by-name.js";
import type { DataFrame } from "../frame/dataframe.js";
import type { WriteSettings } from "../plan/command.js";
import { settle } from "../plan/deferred.js";
import type { StringOptions } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import { nodesOf } from "../session/plan-nodes.js";
import type { SparkSession } from "../session/spark-session.js";
import { fileFormatOf, literalPath, mergeOptions, optionOf } from "./options.js";
import { anyMatch, describeTable, hasEntries, qualified, SINK_LOG } from "./server-paths.js";

const READERS: readonly string[] = ["read", "table", "sql", "withReferences"];
const OVERWRITE_MODE_KEY = "spark.sql.sources.partitionOverwriteMode";

/** Spark's own formats for text stop at milliseconds. */
export const WHOLE_TIMES: StringOptions = {
  timestampFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
  timestampNTZFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
};
const WHOLE_VALUES: Partial<Record<string, StringOptions>> = {
  csv: { ...WHOLE_TIMES, ignoreLeadingWhiteSpace: "false", ignoreTrailingWhiteSpace: "false" },
  json: WHOLE_TIMES,
  xml: WHOLE_TIMES,
};

/** The options for writing files, with defaults that keep microseconds and the spaces around text. */
export function withWholeValues(format: string | undefined, options: StringOptions): StringOptions {
  return mergeOptions(WHOLE_VALUES[fileFormatOf(format) ?? ""] ?? {}, options);
}

/** The frame's plan, with its columns in the order of the table's. */
export async function inTableOrder(
  frame: DataFrame,
  table: string,
  action: ActionOptions,
): Promise<Plan> {
  const [columns, own] = await Promise.all([
    frame.sparkSession.table(table).schema(action),
    frame.schema(action),
  ]);
  return inOrderOf(columns, frame.plan, own);
}

/** Refuses a write to a folder that would delete the frame's own input, or that nobody would see. */
export async function checkFolderWrite(
  frame: DataFrame,
  settings: WriteSettings,
  folder: string,
  action: ActionOptions,
): Promise<void> {
  const { format = "parquet", mode } = settings;
  if (!fileFormatOf(format)) return;
  if (mode === "append") await refuseStreamOutput(frame.sparkSession, folder, folder, action);
  if (mode !== "overwrite" || !(await readsFrom(frame, folder, action))) return;
  const overwriteMode =
    optionOf(settings.options, "partitionOverwriteMode") ??
    (await frame.sparkSession.conf.get(OVERWRITE_MODE_KEY, "", action));
  // That mode writes aside, and deletes only once all is written.
  if (settings.partitionBy?.length && overwriteMode.toLowerCase() === "dynamic") return;
  throw new InputError(
    `The frame reads ${quoteWhole(folder)}, which Spark would delete before reading it: write to another folder`,
  );
}

/** Refuses to replace a table if that would delete the frame's own input. */
export async function checkTableOverwrite(
  frame: DataFrame,
  settings: WriteSettings,
  table: string,
  action: ActionOptions,
): Promise<void> {
  const { provider, location, isManaged } =
    (await describeTable(frame.sparkSession, table, action)) ?? {};
  const path = optionOf(settings.options, "path");
  if (path) await checkFolderWrite(frame, settings, path, action);
  if (!isManaged || !location || !fileFormatOf(provider)) return;
  // The table is dropped first, with all its partitions.
  await checkFolderWrite(
    frame,
    { ...settings, format: provider, partitionBy: [] },
    location,
    action,
  );
}

/** Refuses to add rows to a table if nobody would see them. */
export async function checkTableAppend(
  session: SparkSession,
  table: string,
  action: ActionOptions,
): Promise<void> {
  const { provider, location } = (await describeTable(session, table, action)) ?? {};
  if (location && fileFormatOf(provider))
    await refuseStreamOutput(session, table, location, action);
}

async function refuseStreamOutput(
  session: SparkSession,
  name: string,
  folder: string,
  action: ActionOptions,
): Promise<void> {
  if (!(await anyMatch(session, `${literalPath(folder)}/${SINK_LOG}`, action))) return;
  throw new InputError(
    `${quoteWhole(name)} is a stream's output, where Spark reads only what the stream wrote: write these rows elsewhere`,
  );
}

async function readsFrom(
  frame: DataFrame,
  folder: string,
  action: ActionOptions,
): Promise<boolean> {
  const session = frame.sparkSession;
  await settle(frame.plan, action);
  const readers = nodesOf(frame.plan).filter(({ operation }) => READERS.includes(operation.kind));
  if (readers.length === 0 || !(await hasEntries(session, folder, action))) return false;
  const target = await asPrefix(await qualified(session, literalPath(folder), action));
  for (const reader of readers) {
    // A large input's files are many, and a cached one lists none, so its folder is asked first.
    const root = await rootOf(session, reader, action);
    if (root?.startsWith(target)) return true;
    if (root !== undefined && !target.startsWith(root)) continue;
    const files = await session.analyzer.inputFiles(reader, action).catch((error: unknown) => {
      // A part of a statement or subquery cannot be analysed alone. A real fault recurs in the write.
      if (error instanceof SparkError) return [];
      throw error;
    });
    for (const parent of new Set(files.map((file) => posix.dirname(decodeURIComponent(file))))) {
      if ((await asPrefix(parent)).startsWith(target)) return true;
    }
  }
  return false;
}

/** The one folder that holds all that a node reads, if it names one. */
async function rootOf(
  session: SparkSession,
  { operation }: Plan,
  action: ActionOptions,
): Promise<string | undefined> {
  let path = operation.kind === "read" && operation.paths.length === 1 && operation.paths[0];
  if (operation.kind === "table") {
    const { location } = (await describeTable(session, operation.name, action)) ?? {};
    path = location !== undefined && literalPath(location);
  }
  return path ? asPrefix(await qualified(session, path, action)) : undefined;
}

/** The server's disk may be this machine's, where a link gives a folder a second path. */
async function asPrefix(uri: string): Promise<string> {
  const path = uri.replace(/\\(.)/g, "$1").replace(":///", ":/");
  const local = /^file:(\/.*)$/s.exec(path)?.[1];
  const real = local && (await realpath(local).catch(() => undefined));
  return real ? `file:${real}/` : `${path}/`;
}
