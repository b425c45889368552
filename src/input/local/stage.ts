import { fileWriter, ParquetWriter, type ColumnSource, type SchemaElement } from "hyparquet-writer";
import type { ValueType } from "../types.js";
import type { ValueBatch } from "./value-batches.js";

/** Writes values as Parquet, for a server that sees this disk. Columns are named by position. */
export async function stageAsParquet(
  batches: AsyncIterable<ValueBatch>,
  types: readonly ValueType[],
  path: string,
): Promise<void> {
  const schema = [
    { name: "root", num_children: types.length },
    ...types.flatMap((type, at) => elementsOf(String(at), type)),
  ];
  // The file is read once and deleted, so packing and statistics would only cost time.
  const writer = new ParquetWriter({
    writer: fileWriter(path),
    schema,
    codec: "UNCOMPRESSED",
    statistics: false,
  });
  for await (const { columns, rowCount } of batches) {
    const columnData = columns.map((data, at): ColumnSource => ({
      name: String(at),
      data,
      encoding: types[at] === "string" ? undefined : "PLAIN",
      offsetIndex: false,
    }));
    await writer.write({ columnData, rowGroupSize: rowCount });
  }
  await writer.finish();
}

function elementsOf(name: string, type: ValueType): SchemaElement[] {
  const optional = { name, repetition_type: "OPTIONAL" } as const;
  switch (type) {
    case "number":
      return [{ ...optional, type: "DOUBLE" }];
    case "string":
      return [{ ...optional, type: "BYTE_ARRAY", converted_type: "UTF8" }];
    case "boolean":
      return [{ ...optional, type: "BOOLEAN" }];
    case "array":
      return [
        { ...optional, converted_type: "LIST", num_children: 1 },
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        ...elementsOf("element", "number"),
      ];
  }
}
