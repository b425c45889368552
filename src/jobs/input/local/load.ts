import { T, type DataFrame, type Field, type SparkSession } from "../../../dataframe/index.js";
import { InputError } from "../../../input-error.js";
import { sparkValue } from "../cluster/convert.js";
import { nameKey } from "../column-names.js";
import type { Scratch } from "../files/scratch.js";
import { checkUnchanged } from "../files/source-file.js";
import { LIMITS, MIB } from "../limits.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { selectColumns } from "../select.js";
import type { CellValue, LoadOptions, ValueType } from "../types.js";
import { byteSize, quote } from "../wording.js";
import type { ProfiledFiles } from "./inspect.js";
import { hadoopPath, serverSees } from "./shared-disk.js";
import { rowBytes, SPARK_TYPES, valueBatches, type ValueBatch } from "./value-batches.js";

/** Up to this size the values travel inside the plan, which costs no round trip at all. */
const SMALL_BYTES = MIB;
const UPLOAD_BATCH_BYTES = 2 * MIB;
const ROW_GROUP_BYTES = 4 * MIB;

interface Load {
  readonly spark: SparkSession;
  readonly files: ProfiledFiles;
  readonly chosen: readonly PlannedColumn[];
  readonly options: LoadOptions;
}

/**
 * Brings local files to Spark by the fastest way that is safe. Uploaded rows live in the driver's
 * memory, so large ones are read from disk if the server sees it: in place, or from a clean copy.
 */
export async function loadFiles(
  spark: SparkSession,
  files: ProfiledFiles,
  scratch: Scratch,
  options: LoadOptions,
): Promise<DataFrame> {
  const chosen = selectColumns(files.planned, options);
  const { rowNumber, signal } = options;
  if (
    rowNumber !== undefined &&
    chosen.some(({ profile }) => nameKey(profile.name) === nameKey(rowNumber))
  ) {
    throw new InputError(`rowNumber must not be the name of a column, got ${quote(rowNumber)}`);
  }
  const load = { spark, files, chosen, options };
  const bytes = files.description.rowCount * rowBytes(chosen);
  if (bytes <= SMALL_BYTES) return upload(load);

  const fields = rowNumber === undefined ? storedFields(load) : undefined;
  if (fields && (await serverSees(spark, files.files, scratch, { signal })))
    return readInPlace(load, fields);
  if (await serverSees(spark, [], scratch, { signal }))
    return readStaged(load, scratch.file("parquet"));
  if (bytes <= LIMITS.uploadBytes) return upload(load);
  throw new InputError(
    `The server cannot see this machine's files, and ${byteSize(bytes)} of values is over the upload ` +
      `limit of ${byteSize(LIMITS.uploadBytes)}. Put the data where the cluster reads it, such as hdfs://`,
  );
}

/** How the files store the chosen columns, if Spark would read the same values as the client. */
function storedFields({ files: { table }, chosen }: Load): Field[] | undefined {
  const fields = chosen.flatMap(({ position, profile, tally }) => {
    const [name, type] = [table.names[position], table.stored?.types[position]];
    const hasTwin = table.names.some(
      (other, at) => at !== position && other.toLowerCase() === name.toLowerCase(),
    );
    const isList = type?.kind === "array";
    const isPlain = !tally.untidy && !hasTwin && isList === (profile.type === "array");
    return type && isPlain ? [{ name, type }] : [];
  });
  return fields.length === chosen.length ? fields : undefined;
}

async function readInPlace(
  { spark, files, chosen }: Load,
  fields: readonly Field[],
): Promise<DataFrame> {
  await Promise.all(files.files.map(checkUnchanged));
  const stored = spark.read
    .format(files.format)
    .schema(T.struct(fields))
    .load(files.files.map(({ path }) => hadoopPath(path)))
    .untyped();
  return stored.select(
    ...chosen.map((column, at) =>
      sparkValue(stored.col(fields[at].name), fields[at].type, column).alias(column.profile.name),
    ),
  );
}

async function readStaged(load: Load, path: string): Promise<DataFrame> {
  const { stageAsParquet } = await import("./stage.js");
  await stageAsParquet(batchesOf(load, ROW_GROUP_BYTES), typesOf(load), path);
  const staged = load.spark.read.schema(T.struct(fieldsOf(load, "c"))).parquet(hadoopPath(path));
  return withNames(staged.untyped(), load);
}

async function upload(load: Load): Promise<DataFrame> {
  const { spark, options } = load;
  const fields = fieldsOf(load, "");
  // Fields named by position make each row a dense list, however wide it is.
  async function* rows(): AsyncGenerator<Record<string, CellValue>[]> {
    for await (const { columns, rowCount } of batchesOf(load, UPLOAD_BATCH_BYTES)) {
      yield Array.from({ length: rowCount }, (_, row) => {
        const values: Record<string, CellValue> = {};
        for (let at = 0; at < columns.length; at++) values[at] = columns[at][row];
        return values;
      });
    }
  }
  const uploaded = await spark.createDataFrame(rows(), T.struct(fields), {
    signal: options.signal,
  });
  return withNames(uploaded.untyped(), load);
}

async function* batchesOf(
  { files, chosen, options }: Load,
  batchBytes: number,
): AsyncGenerator<ValueBatch> {
  for await (const batch of valueBatches(files, chosen, batchBytes)) {
    options.signal?.throwIfAborted();
    if (options.rowNumber === undefined) {
      yield batch;
    } else {
      const numbers = Array.from({ length: batch.rowCount }, (_, row) => batch.firstRow + row);
      yield { ...batch, columns: [...batch.columns, numbers] };
    }
  }
}

function typesOf({ chosen, options }: Load): ValueType[] {
  const types = chosen.map(({ profile }) => profile.type);
  return options.rowNumber === undefined ? types : [...types, "number"];
}

function fieldsOf(load: Load, prefix: string): Field[] {
  return typesOf(load).map((type, at) => ({ name: `${prefix}${at}`, type: SPARK_TYPES[type] }));
}

function withNames(frame: DataFrame, { chosen, options: { rowNumber } }: Load): DataFrame {
  const names = chosen.map(({ profile }) => profile.name);
  return frame.toDF(...names, ...(rowNumber === undefined ? [] : [rowNumber]));
}
