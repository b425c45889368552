import type { ColumnChunk, RowGroup } from "hyparquet";
import type { SchemaElement } from "hyparquet-writer";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeColumn } from "hyparquet-writer/src/column.js";
import { encodeNestedValues } from "hyparquet-writer/src/dremel.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { WriteBehind } from "../../common/write-behind.js";
import { MIB } from "../limits.js";
import type { Block } from "../block.js";
import type { CellValue } from "../types.js";
import { encodeBundles, encodeDoubles, type Encoded } from "./plain-pages.js";
import { rowBytes, valueBatches, type SentColumn, type SentType } from "./value-batches.js";

const MAGIC = Buffer.from("PAR1");
/** Each column of each row group costs Spark some setting up, so a wide table gets larger groups. */
const ROW_GROUP = { leastBytes: 8 * MIB, rows: 5000, mostBytes: 32 * MIB };

type SchemaTree = Parameters<typeof encodeNestedValues>[0][number];

/**
 * Writes values as Parquet, for a server that sees this disk. Columns are named by position. The
 * file is read once and deleted, so packing and statistics would only cost time.
 */
export async function stageAsParquet(
  source: AsyncIterable<Block>,
  sent: readonly SentColumn[],
  path: string,
  mostRows = Infinity,
): Promise<void> {
  const { leastBytes, rows: leastRows, mostBytes } = ROW_GROUP;
  const groupBytes = Math.min(mostBytes, Math.max(leastBytes, leastRows * rowBytes(sent)));
  const batches = valueBatches(source, sent, { bytes: groupBytes, rows: mostRows });
  const types = sent.map(({ type }) => type);
  const elements = types.map((type, at) => elementsOf(String(at), type));
  const schema = [{ name: "root", num_children: types.length }, ...elements.flat()];
  const groups: RowGroup[] = [];

  async function* contents(): AsyncGenerator<Uint8Array[]> {
    yield [MAGIC];
    let offset = BigInt(MAGIC.length);
    for await (const { columns, rowCount } of batches) {
      const start = offset;
      const encoded = columns.map((values, at) => {
        const names = elements[at].map(({ name }) => name);
        if (values instanceof Float64Array) return encodeDoubles(values, names);
        if (types[at] === "bundle") return encodeBundles(values as Float64Array[], names);
        return encodeOthers(values as CellValue[], pathToLeaf(elements[at]));
      });
      const chunks = encoded.map(({ meta }) => {
        const chunk = placed(meta, offset);
        offset += meta.total_compressed_size;
        return chunk;
      });
      groups.push({ columns: chunks, num_rows: BigInt(rowCount), total_byte_size: offset - start });
      yield encoded.flatMap(({ parts }) => parts);
    }
    const footer = new ByteWriter();
    const rows = groups.reduce((sum, group) => sum + group.num_rows, 0n);
    writeMetadata(footer, {
      version: 2,
      created_by: "sparkwright",
      schema,
      num_rows: rows,
      row_groups: groups,
      metadata_length: 0,
    });
    yield [footer.getBytes(), MAGIC];
  }

  const file = await WriteBehind.create(path);
  try {
    for await (const parts of contents()) await file.append(parts);
    await file.flush();
  } finally {
    await file.close();
  }
}

function placed(meta: Encoded["meta"], offset: bigint): ColumnChunk {
  const { data_page_offset: data, dictionary_page_offset: dictionary } = meta;
  return {
    file_offset: offset,
    meta_data: {
      ...meta,
      data_page_offset: offset + data,
      dictionary_page_offset: dictionary === undefined ? undefined : offset + dictionary,
    },
  };
}

function encodeOthers(values: readonly CellValue[], path: SchemaTree[]): Encoded {
  const writer = new ByteWriter();
  const schemaPath = path.map(({ element }) => element);
  const element = schemaPath[schemaPath.length - 1];
  const { chunk } = writeColumn({
    writer,
    column: {
      columnName: schemaPath[1].name,
      element,
      schemaPath,
      codec: "UNCOMPRESSED",
      compressors: {},
      stats: false,
      pageSize: MIB,
      columnIndex: false,
      offsetIndex: false,
      encoding: element.type === "BYTE_ARRAY" ? undefined : "PLAIN",
    },
    pageData: encodeNestedValues(path, values as CellValue[]),
  });
  return { parts: [writer.getBytes()], meta: chunk.meta_data as Encoded["meta"] };
}

/** From the root to a column's values. Each of its elements is the only child of the one before. */
function pathToLeaf(elements: readonly SchemaElement[]): SchemaTree[] {
  return [{ name: "root", num_children: 1 }, ...elements].reduceRight<SchemaTree[]>(
    (below, element, depth) => {
      const path = elements.slice(0, depth).map(({ name }) => name);
      return [{ element, children: below.slice(0, 1), count: below.length + 1, path }, ...below];
    },
    [],
  );
}

function elementsOf(name: string, type: SentType): SchemaElement[] {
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
    case "bundle":
      return [
        { name, repetition_type: "REQUIRED", converted_type: "LIST", num_children: 1 },
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        { name: "element", repetition_type: "REQUIRED", type: "DOUBLE" },
      ];
  }
}
