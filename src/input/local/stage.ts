import { fileWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import type { Block } from "../block.js";
import { MIB } from "../limits.js";
import { rowBytes, type SentColumn, type SentType, type SentValues } from "./sent-columns.js";

/** The library's working lists stay cheap while they are short. */
const GROUP_BYTES = { flat: 8 * MIB, withLists: MIB / 2 };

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
  const hasLists = elements.some(({ length }) => length > 1);
  const groupRows = Math.ceil(GROUP_BYTES[hasLists ? "withLists" : "flat"] / rowBytes(sent));
  let [parts, rowCount]: [SentValues[][], number] = [sent.map(() => []), 0];
  const writeGroup = async (): Promise<void> => {
    const columnData = sent.map(({ type }, at) => ({
      name: String(at),
      data:
        type === "number" ? joinNumbers(parts[at] as Float64Array[], rowCount) : parts[at].flat(),
      encoding: type === "string" ? undefined : ("PLAIN" as const),
    }));
    await file.write({ columnData, rowGroupSize: hasLists ? groupRows : rowCount, pageSize: 0 });
    [parts, rowCount] = [sent.map(() => []), 0];
  };
  for await (const block of blocks) {
    sent.forEach(({ values }, at) => parts[at].push(values(block)));
    if ((rowCount += block.rowCount) >= groupRows) await writeGroup();
  }
  await writeGroup();
  await file.finish();
}

function joinNumbers(parts: readonly Float64Array[], length: number): Float64Array {
  const joined = new Float64Array(length);
  parts.reduce((start, part) => (joined.set(part, start), start + part.length), 0);
  return joined;
}

function elementsOf(name: string, type: SentType): SchemaElement[] {
  const optional = { name, repetition_type: "OPTIONAL" } as const;
  if (type === "number") return [{ name, repetition_type: "REQUIRED", type: "DOUBLE" }];
  if (type === "string") return [{ ...optional, type: "BYTE_ARRAY", converted_type: "UTF8" }];
  if (type === "boolean") return [{ ...optional, type: "BOOLEAN" }];
  if (type === "binary") return [{ name, repetition_type: "REQUIRED", type: "BYTE_ARRAY" }];
  return [
    { ...optional, converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: "OPTIONAL", type: "DOUBLE" },
  ];
}
