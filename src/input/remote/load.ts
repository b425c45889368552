import { writeFile } from "node:fs/promises";
import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../../common/input-error.js";
import { firstWarnings } from "../../common/wording.js";
import { withOrigin } from "../../dataframe/frame/origin.js";
import { isColumnar } from "../files/detect-format.js";
import type { Scratch } from "../files/scratch.js";
import { sourceFile } from "../files/source-file.js";
import { MIB } from "../limits.js";
import type { LocalFiles, Location } from "../listing/locate.js";
import { inspectFiles } from "../local/inspect.js";
import { loadFiles } from "../local/load.js";
import { serverSees } from "../files/shared-disk.js";
import type { LoadedInput, LoadOptions } from "../types.js";
import { asInputError, namedFormat, openFiles, openTable } from "./open.js";
import { profileRemote } from "./profile.js";
import type { RawFrame } from "./raw-frame.js";
import { AS_LISTED, FILE, withFile, type ListedSource, type RemoteSource } from "./source.js";
import { listOnCluster } from "./store.js";

/** What people make by hand, with titles, totals and notes, is nearly always within this. */
const MOST_FETCHED = { bytes: 8 * MIB, files: 100 };

type Loaded = Omit<LoadedInput, "local" | "close">;

/** Reads a path or a table on the cluster, with the client's listing and its judgement of columns. */
export async function loadRemote(
  location: Location,
  source: RemoteSource,
  options: LoadOptions,
  scratch: Scratch,
): Promise<Loaded> {
  const inSpark = async (raw: Promise<RawFrame>, from = source): Promise<Loaded> =>
    readInSpark(from, await raw, options);
  try {
    if (location.kind === "table") return await inSpark(openTable(source));
    if (location.kind === "folder") {
      if (!(await serverSees(source.spark, location.files.slice(0, 1), scratch, source.action))) {
        throw new InputError(
          `${source.label} is a ${location.format} table, which only a server can read, and this one ` +
            `cannot see the folder. Put it where the cluster reads it, such as hdfs://`,
        );
      }
      const loaded = await inSpark(
        openTable({ ...source, input: `file://${location.path}` }, location.format),
      );
      return { ...loaded, uris: location.files.map(({ path }) => pathToFileURL(path).href) };
    }

    const listed = await listOnCluster(source);
    const uris = listed.files.map(({ uri }) => uri);
    if (listed.table) return { ...(await inSpark(openTable(source, listed.table))), uris };
    const copies = isColumnar(namedFormat(listed))
      ? undefined
      : await fetchIfSmall(listed, scratch);
    if (!copies) return { ...(await inSpark(openFiles(listed), listed)), uris };

    const settings = { ...source.context.options, ...source.action };
    const files = await inspectFiles(copies, settings, scratch, source.context.warnings);
    const { format, columns, warnings } = files.description;
    // Only Spark's own reading keeps the types in which these are stored.
    if (isColumnar(format) || (format === "json" && options.storedPrefix !== undefined)) {
      const typed = await inSpark(openFiles(listed), listed).catch((error: unknown) => {
        if (!(asInputError(error, source) instanceof InputError)) throw error;
      });
      if (typed) return { ...typed, warnings, uris };
    }
    const data = await loadFiles(source.spark, files, scratch, { ...options, ...source.action });
    return { format, data, columns, warnings, uris };
  } catch (error) {
    throw asInputError(error, source);
  }
}

/** Copies a small input from the cluster, so that it is read by the very code that reads a local one. */
async function fetchIfSmall(
  { spark, files, patterns, action }: ListedSource,
  scratch: Scratch,
): Promise<LocalFiles | undefined> {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (files.length > MOST_FETCHED.files || bytes > MOST_FETCHED.bytes) return undefined;
  const frame = withFile(spark.read.format("binaryFile").load(patterns, AS_LISTED));
  const rows = await frame.select(FILE, "content").collect(action);
  const copies = files.map(async ({ uri, label, folders }) => {
    // The extensions tell the format where the content leaves a doubt.
    const path = scratch.file(posix.basename(uri).split(".").slice(1).slice(-2).join("."));
    await writeFile(path, rows.find((row) => row[FILE] === uri)?.content as Uint8Array);
    return { ...(await sourceFile(path, label)), folders };
  });
  return { kind: "files", files: await Promise.all(copies), copied: true };
}

/** Leaves the input where it is. */
export async function readInSpark(
  source: RemoteSource,
  raw: RawFrame,
  options: LoadOptions,
): Promise<Loaded> {
  const { planned, values, rowCount } = await profileRemote(source, raw, options);
  const { storedPrefix } = options;
  if (storedPrefix !== undefined) {
    for (const { position, profile } of planned) {
      values.push(raw.columns[position].stored.alias(storedPrefix + profile.name));
    }
  }
  const data = raw.frame.select(...values);
  return {
    format: raw.format,
    data: rowCount === undefined ? data : withOrigin(data, { rowCount }),
    columns: planned.map((column) => column.profile),
    warnings: firstWarnings(source.context.warnings),
  };
}
