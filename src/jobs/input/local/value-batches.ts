import { T, type DataType } from "../../../dataframe/index.js";
import { converterFor } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import type { CellValue, ValueType } from "../types.js";
import type { ProfiledFiles } from "./inspect.js";

export const SPARK_TYPES: Record<ValueType, DataType> = {
  number: T.double,
  string: T.string,
  boolean: T.boolean,
  array: T.array(T.double),
};

/** The values of some rows, column by column. */
export interface ValueBatch {
  readonly firstRow: number;
  readonly rowCount: number;
  readonly columns: readonly CellValue[][];
}

/** About how many bytes a row's values take in Spark. */
export function rowBytes(columns: readonly PlannedColumn[]): number {
  const bytesOf = ({ profile, tally: { words, lists } }: PlannedColumn): number => {
    if (profile.type === "array") return 8 * (1 + lists.longest);
    return profile.type === "string" ? 8 + words.characters / Math.max(1, words.count) : 8;
  };
  return columns.reduce((sum, column) => sum + bytesOf(column), 0);
}

/** Reads the chosen columns' values in batches of about `batchBytes`. */
export async function* valueBatches(
  files: ProfiledFiles,
  chosen: readonly PlannedColumn[],
  batchBytes: number,
): AsyncGenerator<ValueBatch> {
  const batchRows = batchBytes / rowBytes(chosen);
  const converters = chosen.map(converterFor);
  const emptyBatch = (firstRow: number) => ({
    firstRow,
    rowCount: 0,
    columns: chosen.map((): CellValue[] => []),
  });
  let batch = emptyBatch(0);
  for await (const { rows } of files.read({ columns: chosen.map(({ position }) => position) })) {
    for (const [at, { position }] of chosen.entries()) {
      const [values, convert] = [batch.columns[at], converters[at]];
      for (const { cells } of rows) values.push(convert(cells[position]));
    }
    batch.rowCount += rows.length;
    if (batch.rowCount < batchRows) continue;
    yield batch;
    batch = emptyBatch(batch.firstRow + batch.rowCount);
  }
  if (batch.rowCount > 0) yield batch;
}
