import { SparkError } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { isNested, T, type DataFrame, type Field } from "../../dataframe/index.js";
import type { SparkSession } from "../../dataframe/index.js";
import { isColumnar } from "../files/detect-format.js";
import type { Scratch } from "../files/scratch.js";
import { hadoopPath } from "../paths.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { sparkValue } from "../frame/convert.js";
import type { Table } from "../table.js";
import type { LoadOptions } from "../types.js";
import type { ProfiledFiles } from "./inspect.js";
import { serverSees } from "../files/shared-disk.js";

/** Has Spark read Parquet or ORC files where they are. Undefined if that is not possible or safe. */
export async function readInPlace(
  spark: SparkSession,
  { table, format, files, planned }: ProfiledFiles,
  chosen: readonly PlannedColumn[],
  scratch: Scratch,
  { storedPrefix, signal }: LoadOptions,
): Promise<DataFrame | undefined> {
  if (!isColumnar(format)) return undefined;
  const fields = chosen.flatMap((column) => storedField(table, column) ?? []);
  if (fields.length < chosen.length) return undefined;
  if (!(await serverSees(spark, files, scratch, { signal }))) return undefined;

  // Giving the schema spares Spark a job, and the types that it cannot read in other columns.
  const reader = spark.read.format(format);
  const paths = files.map(({ path }) => hadoopPath(path));
  const frame = (storedPrefix === undefined ? reader.schema(T.struct(fields)) : reader)
    .load(paths)
    .untyped();
  const values = chosen.map((column, at) =>
    sparkValue(named(fields[at].name), fields[at].type, column).alias(column.profile.name),
  );
  if (storedPrefix === undefined) return frame.select(...values);

  const stored = planned.map(({ position, profile }) =>
    named(table.names[position]).alias(storedPrefix + profile.name),
  );
  const whole = frame.select(...values, ...stored);
  try {
    const read = (await whole.schema({ signal })).fields.slice(values.length);
    const isExact = planned.every(
      ({ position }, at) => table.stored?.types[position] ?? isNested(read[at].type),
    );
    return isExact ? whole : undefined;
  } catch (error) {
    // Spark lacks a column that a folder's name gives, or a type such as nanoseconds.
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** How the files store a column, if Spark would read the same values from it as the client. */
function storedField(
  { names, stored }: Table,
  { position, profile, tally }: PlannedColumn,
): Field | undefined {
  const [name, type] = [names[position], stored?.types[position]];
  if (!type || tally.untidy || (type.kind === "array") !== (profile.type === "array")) return;
  // Spark would spell a date or a decimal otherwise, were it to become a category.
  if (profile.type === "string" && /^(decimal|date|time|binary)/.test(type.kind)) return;
  const spellings = names.filter((other) => other.toLowerCase() === name.toLowerCase());
  return spellings.length === 1 ? { name, type } : undefined;
}
