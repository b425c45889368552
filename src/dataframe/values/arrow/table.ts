import type * as arrow from "apache-arrow";
import { InputError } from "../../../common/input-error.js";
import type { Row, StructType } from "../../types/index.js";
import { appendRows } from "../decode-rows.js";
import { uniqueNames } from "../field-names.js";
import { readStream } from "./ipc.js";
import { fromArrowFields } from "./types.js";

/** Joins the IPC streams of a result. Repeated column names are made unique, as in rows. */
export async function toArrowTable(
  streams: readonly Uint8Array[],
  named?: readonly { name: string }[],
): Promise<arrow.Table> {
  const { makeData, RecordBatch, Schema, Struct, Table } = await import("apache-arrow");
  const parts = streams.map(readStream);
  const original = parts.at(0)?.fields ?? [];
  const fields = uniqueNames(named ?? original).map((name, index) =>
    original[index].clone({ name }),
  );
  const schema = new Schema<arrow.TypeMap>(fields);
  const type = new Struct<arrow.TypeMap>(fields);
  const batches = parts
    .flatMap((part) => part.batches)
    .map(({ length, columns }) => makeData({ type, length, nullCount: 0, children: [...columns] }))
    .map((data) => new RecordBatch(schema, data));
  return new Table(schema, batches);
}

/** The rows of a table, and the Spark schema that holds them without loss. */
export function fromArrowTable(table: arrow.Table): { schema: StructType; rows: Row[] } {
  const schema = fromArrowFields(table.schema.fields);
  if (Object.keys(schema.byName).length < schema.fields.length) {
    // Arrow gives all columns of one name the type of the last, so they cannot be read safely.
    throw new InputError("The columns of an Arrow table must have different names");
  }
  const rows: Row[] = [];
  for (const { numRows, data } of table.batches) {
    appendRows({ length: numRows, columns: data.children }, schema, rows);
  }
  return { schema, rows };
}
