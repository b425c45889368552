import { InputError } from "../../common/input-error.js";
import { byteSize } from "../../common/wording.js";
import { withOrigin } from "../../dataframe/frame/origin.js";
import {
  T,
  type DataFrame,
  type DataType,
  type SparkSession,
  type StructType,
} from "../../dataframe/index.js";
import type { Scratch } from "../files/scratch.js";
import { LIMITS, MIB } from "../limits.js";
import { hadoopPath } from "../paths.js";
import { valueAt } from "../profile/convert.js";
import { selectColumns } from "../profile/select.js";
import type { LoadOptions } from "../types.js";
import { bundleColumn, columnsToBundle, unbundle } from "./bundle.js";
import { discardEarlyCopy } from "./early-copy.js";
import { readInPlace } from "./in-place.js";
import type { ProfiledFiles } from "./inspect.js";
import { copyIfSeen } from "./parquet-copy.js";
import {
  readFor,
  rowBytes,
  sentColumns,
  valueBatches,
  type SentColumn,
  type SentType,
  type ValueBatch,
} from "./value-batches.js";

/** Up to this size the values travel inside the plan, which costs no round trip at all. */
const SMALL_BYTES = MIB;
/** Past this size, Spark's many cores read a wide table sooner than the client bundles it. */
const MOST_BUNDLED_BYTES = 256 * MIB;
const UPLOAD_BATCH_BYTES = 2 * MIB;

export const SPARK_TYPES: Record<SentType, DataType> = {
  number: T.double,
  string: T.string,
  boolean: T.boolean,
  array: T.array(T.double),
  bundle: T.array(T.double),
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
  const sent = sentColumns(files, chosen, options);
  const bundled = columnsToBundle(chosen, options);
  const bytes = rowCount * rowBytes(sent);

  const isWorthReadingInPlace = bytes > (bundled.length > 0 ? MOST_BUNDLED_BYTES : SMALL_BYTES);
  if (isWorthReadingInPlace || options.storedPrefix !== undefined) {
    const inPlace = await readInPlace(spark, files, chosen, scratch, options);
    if (inPlace) return withOrigin(inPlace, { rowCount });
  }
  const send = (columns: readonly SentColumn[]): Promise<DataFrame> =>
    sendColumns(spark, files, columns, scratch, options.signal);
  if (bundled.length === 0) return withOrigin(await send(sent), { rowCount });

  const inBundle = new Set(bundled.map(({ profile }) => profile.name));
  const others = sent.filter(({ name }) => !inBundle.has(name));
  const narrow = await send([bundleColumn(bundled), ...others]);
  const names = sent.map(({ name }) => name);
  const { whole, bundle } = unbundle(narrow, bundled, names);
  return withOrigin(whole, { rowCount, bundle });
}

async function sendColumns(
  spark: SparkSession,
  files: ProfiledFiles,
  sent: readonly SentColumn[],
  scratch: Scratch,
  signal: AbortSignal | undefined,
): Promise<DataFrame> {
  const names = sent.map(({ name }) => name);
  const { rowCount } = files.description;
  const bytes = rowCount * rowBytes(sent);
  const copy = bytes > SMALL_BYTES && (await copyIfSeen(spark, files, sent, scratch, signal));
  if (copy) {
    return spark.read
      .schema(schemaByPosition(sent, copy.places))
      .parquet(hadoopPath(copy.path))
      .untyped()
      .toDF(...names);
  }
  await discardEarlyCopy(files.takeEarlyCopy());
  if (bytes > LIMITS.uploadBytes) {
    throw new InputError(
      `The server cannot see this machine's files, and ${byteSize(bytes)} of values is over the upload ` +
        `limit of ${byteSize(LIMITS.uploadBytes)}. Put the data where the cluster reads it, such as hdfs://`,
    );
  }
  const most = { bytes: UPLOAD_BATCH_BYTES, rows: rowCount };
  const rows = asRows(valueBatches(readFor(files, sent, signal), sent, most));
  const uploaded = await spark.createDataFrame(rows, schemaByPosition(sent), { signal });
  return uploaded.untyped().toDF(...names);
}

/** Fields named 0, 1 and so on suit Parquet, and keep even a very wide row a dense list. */
function schemaByPosition(
  sent: readonly SentColumn[],
  places: readonly number[] = [...sent.keys()],
): StructType {
  return T.struct(
    sent.map(({ type }, at) => ({ name: String(places[at]), type: SPARK_TYPES[type] })),
  );
}

async function* asRows(
  batches: AsyncIterable<ValueBatch>,
): AsyncGenerator<Record<string, unknown>[]> {
  for await (const { columns, rowCount } of batches) {
    yield Array.from({ length: rowCount }, (_, row) => {
      const values: Record<string, unknown> = {};
      for (let at = 0; at < columns.length; at++) values[at] = valueAt(columns[at], row);
      return values;
    });
  }
}
