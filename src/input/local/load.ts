import { InputError } from "../../common/input-error.js";
import { byteSize } from "../../common/wording.js";
import { withOrigin } from "../../dataframe/frame/origin.js";
import { F, T, type Column, type DataFrame, type DataType } from "../../dataframe/index.js";
import type { SparkSession } from "../../dataframe/index.js";
import { Kernel } from "../../dataframe/session/kernel.js";
import type { Block } from "../block.js";
import type { Scratch } from "../files/scratch.js";
import { serverSees } from "../files/shared-disk.js";
import { LIMITS, MIB } from "../limits.js";
import { hadoopPath } from "../paths.js";
import { valueAt } from "../profile/convert.js";
import { selectColumns } from "../profile/plan-column.js";
import type { LoadOptions } from "../types.js";
import { bundleColumn, unbundle } from "./bundle.js";
import { placesIn } from "./early-copy.js";
import { readInPlace } from "./in-place.js";
import type { ProfiledFiles } from "./inspect.js";
import { parsedColumn, rowBytes, textColumn } from "./sent-columns.js";
import type { SentColumn, SentType } from "./sent-columns.js";

/** Up to this size the values travel inside the plan, which costs no round trip at all. */
const SMALL_BYTES = MIB;
/** Past this size, Spark's many cores read a wide table sooner than the client bundles it. */
const MOST_BUNDLED_BYTES = 256 * MIB;

export const SPARK_TYPES: Record<SentType, DataType> = {
  number: T.double,
  string: T.string,
  boolean: T.boolean,
  array: T.array(T.double),
  binary: T.binary,
};

/**
 * Brings local files to Spark by the fastest way that is safe. Uploaded rows pass through the
 * driver, so large ones are read from disk if the server sees it: in place, or from a clean copy.
 */
export async function loadFiles(
  spark: SparkSession,
  files: ProfiledFiles,
  scratch: Scratch,
  options: LoadOptions,
): Promise<DataFrame> {
  const { rowCount } = files.description;
  const chosen = selectColumns(files.planned, options);
  const { storedPrefix, signal } = options;
  const stored = files.planned.flatMap((column) =>
    storedPrefix === undefined ? [] : textColumn(column, storedPrefix, files.table),
  );
  const sent = [...chosen.map(parsedColumn), ...stored];
  const byName = new Map(chosen.map((column) => [column.profile.name, column]));
  const bundled = (options.bundled ?? []).flatMap((name) => byName.get(name) ?? []);
  const bytes = rowCount * rowBytes(sent);

  const isWorthReadingInPlace = bytes > (bundled.length > 0 ? MOST_BUNDLED_BYTES : SMALL_BYTES);
  if (isWorthReadingInPlace || stored.length > 0) {
    const inPlace = await readInPlace(spark, files, chosen, scratch, options);
    if (inPlace) return withOrigin(inPlace, { rowCount });
  }
  const send = (columns: readonly SentColumn[]): Promise<DataFrame> =>
    sendColumns(spark, files, columns, scratch, signal);
  if (bundled.length === 0) return withOrigin(await send(sent), { rowCount });
  const inBundle = new Set(options.bundled);
  const others = sent.filter(({ name }) => !inBundle.has(name));
  const frame = await send([await bundleColumn(await Kernel.of(spark), bundled), ...others]);
  const names = sent.map(({ name }) => name);
  const { whole, bundle } = unbundle(frame, bundled, names);
  return withOrigin(whole, { rowCount, bundle });
}

async function sendColumns(
  spark: SparkSession,
  files: ProfiledFiles,
  sent: readonly SentColumn[],
  scratch: Scratch,
  signal: AbortSignal | undefined,
): Promise<DataFrame> {
  const bytes = files.description.rowCount * rowBytes(sent);
  async function* read(stop: AbortSignal | undefined): AsyncGenerator<Block> {
    for await (const block of files.read({ columns: sent.flatMap(({ positions }) => positions) })) {
      stop?.throwIfAborted();
      yield block;
    }
  }
  /** A Parquet copy of the columns with the place of each, if the server can see it. */
  async function copyIfSeen(): Promise<{ path: string; places: number[] } | false> {
    const isSeen = (): Promise<boolean> => serverSees(spark, [], scratch, { signal });
    const early = files.earlyCopy && placesIn(files.earlyCopy, sent);
    if (early) return (await isSeen()) && { path: files.earlyCopy.path, places: early };
    // The copy is written while the server is being asked.
    const { stageAsParquet } = await import("./stage.js");
    const [path, unseen] = [scratch.file("parquet"), new AbortController()];
    const copying = stageAsParquet(
      read(AbortSignal.any([unseen.signal, signal ?? unseen.signal])),
      sent,
      path,
    );
    const ended = Promise.allSettled([copying]);
    try {
      return (await isSeen()) && (await copying.then(() => ({ path, places: [...sent.keys()] })));
    } finally {
      unseen.abort();
      await ended;
    }
  }

  const copy = bytes > SMALL_BYTES && (await copyIfSeen());
  // Fields named 0, 1 and so on suit Parquet, and keep even a very wide row a dense list.
  const fields = sent.map(({ type }, at) => ({
    name: String(copy ? copy.places[at] : at),
    type: SPARK_TYPES[type],
  }));
  const columns = sent.map(({ name, type, restore }, at) => {
    const field: Column = F.col(fields[at].name);
    const value = copy && type === "number" ? F.nanvl(field, F.lit(null, T.double)) : field;
    return (restore?.(value) ?? value).alias(name);
  });
  if (copy) {
    const frame = spark.read.schema(T.struct(fields)).parquet(hadoopPath(copy.path));
    return frame.untyped().select(...columns);
  }
  if (bytes > LIMITS.uploadBytes) {
    throw new InputError(
      `The server cannot see this machine's files, and ${byteSize(bytes)} of values is over the upload ` +
        `limit of ${byteSize(LIMITS.uploadBytes)}. Put the data where the cluster reads it, such as hdfs://`,
    );
  }
  const rows = asRows(read(signal), sent);
  const uploaded = await spark.createDataFrame(rows, T.struct(fields), { signal });
  return uploaded.untyped().select(...columns);
}

async function* asRows(
  blocks: AsyncIterable<Block>,
  sent: readonly SentColumn[],
): AsyncGenerator<Record<string, unknown>[]> {
  for await (const block of blocks) {
    const columns = sent.map(({ values }) => values(block));
    yield Array.from({ length: block.rowCount }, (_, row) => {
      const values: Record<string, unknown> = {};
      for (let at = 0; at < columns.length; at++) values[at] = valueAt<unknown>(columns[at], row);
      return values;
    });
  }
}
