import { fileWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import type { Block } from "../block.js";
import { MIB } from "../limits.js";
import { valueBatches, type SentColumn, type SentType } from "./value-batches.js";

/** The library's working lists stay cheap while they are short. */
const GROUP_BYTES = { flat: 8 * MIB, withLists: MIB };

/**
 * Writes values as Parquet, for a server that sees this disk. Columns are named by position, and a
 * missing number is NaN. The file is read once, so packing and statistics would only cost time.
 */
export async function stageAsParquet(
  blocks: AsyncIterable<Block>,
  sent: readonly SentColumn[],
  path: string,
): Promise<void> {
  const elements = sent.map(({ type }, at) => elementsOf(String(at), type));
  const schema = [{ name: "root", num_children: sent.length }, ...elements.flat()];
  const settings = { schema, codec: "UNCOMPRESSED", statistics: false } as const;
  const file = new ParquetWriter({ writer: fileWriter(path), ...settings });
  const bytes = GROUP_BYTES[elements.some(({ length }) => length > 1) ? "withLists" : "flat"];
  for await (const { columns, rowCount } of valueBatches(blocks, sent, bytes)) {
    const columnData = columns.map((data, at) => ({
      name: String(at),
      data: data as unknown[],
      encoding: sent[at].type === "string" ? undefined : ("PLAIN" as const),
    }));
    await file.write({ columnData, rowGroupSize: rowCount, pageSize: 0 });
  }
  await file.finish();
}

function elementsOf(name: string, type: SentType): SchemaElement[] {
  const optional = { name, repetition_type: "OPTIONAL" } as const;
  if (type === "number") return [{ name, repetition_type: "REQUIRED", type: "DOUBLE" }];
  if (type === "string") return [{ ...optional, type: "BYTE_ARRAY", converted_type: "UTF8" }];
  if (type === "boolean") return [{ ...optional, type: "BOOLEAN" }];
  const repetition = type === "bundle" ? "REQUIRED" : "OPTIONAL";
  return [
    { name, repetition_type: repetition, converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: repetition, type: "DOUBLE" },
  ];
}
