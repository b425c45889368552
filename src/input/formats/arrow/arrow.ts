// Arrow IPC files and streams. Feather, since its second version, is the file form.
import type { Data } from "apache-arrow/data";
import { MetadataVersion } from "apache-arrow/enum";
import type { CompressionType } from "apache-arrow/fb/compression-type";
import { DictionaryBatch, RecordBatch, type BufferRegion } from "apache-arrow/ipc/metadata/message";
import { Schema, type Field } from "apache-arrow/schema";
import { DataType } from "apache-arrow/type";
import { CompressedVectorLoader } from "apache-arrow/visitor/vectorloader";
import { damaged } from "../../../common/packing/damaged.js";
import { bufferUnpacker, unpackedSize } from "../../../dataframe/values/arrow/packed-buffers.js";
import { readRange, type SourceFile } from "../../files/source-file.js";
import { checkUnpackedSize } from "../../limits.js";
import type { RawCell, Table } from "../../table.js";
import { columnarTable, type RowGroup } from "../columnar.js";
import { cellsOf, checkColumn } from "./cells.js";
import { readMessages, type Message } from "./messages.js";

const MOST_BARE_NULLS = 2 ** 20;

export async function openArrow(file: SourceFile): Promise<Table> {
  const [first, ...messages] = await readMessages(file);
  const schema = first.header;
  if (!(schema instanceof Schema)) throw damaged();
  const fields = schema.fields as Field<DataType>[];
  const types = fields.map(({ type }) => type);

  // A stream may replace a dictionary between two batches, so each batch has those of its time.
  let dictionaries = new Map<number, readonly RawCell[]>();
  const batches: { message: Message<RecordBatch>; dictionaries: typeof dictionaries }[] = [];
  for (const { header, ...body } of messages) {
    if (header instanceof RecordBatch) {
      batches.push({ message: { header, ...body }, dictionaries });
      continue;
    }
    const type = header instanceof DictionaryBatch && schema.dictionaries.get(header.id);
    if (!type) throw damaged();
    const [data] = await loadColumns(file, { header: header.data, ...body }, [type]);
    const cells = Array.from(cellsOf(data, data.length, (id) => dictionaries.get(id) ?? []));
    const earlier = dictionaries.get(header.id);
    if (earlier && !header.isDelta) dictionaries = new Map(dictionaries);
    dictionaries.set(header.id, earlier && header.isDelta ? earlier.concat(cells) : cells);
  }

  // Only the batch that is being read stays in memory.
  let current: { message: object; columns: Data[] } | undefined;
  const groups = batches.map(({ message, dictionaries: known }): RowGroup => ({
    rowCount: message.header.length,
    async readColumn(position, rowCount) {
      if (current?.message !== message) {
        current = { message, columns: await loadColumns(file, message, types) };
      }
      return cellsOf(current.columns[position], rowCount, (id) => known.get(id) ?? []);
    },
  }));
  const names = fields.map(({ name }) => name);
  // Spark reads no Arrow file in place, so no column has a type of Spark's.
  const table = columnarTable({
    label: file.label,
    names,
    types: names.map(() => undefined),
    groups,
  });
  // A dictionary of whole numbers is how pandas stores categories that are codes.
  const codes = fields.filter(
    ({ type }) => DataType.isDictionary(type) && DataType.isInt(type.dictionary),
  );
  return {
    ...table,
    declared: new Map(codes.map(({ name }) => [name, { forcing: "categorical" }])),
  };
}

async function loadColumns(
  file: SourceFile,
  { header, bodyStart, bodyEnd }: Message<RecordBatch>,
  types: DataType[],
): Promise<Data[]> {
  const { length, nodes, buffers: regions, compression, variadicBufferCounts } = header;
  const body = await readRange(file, bodyStart, bodyEnd);
  const stored = regions.map((region) => bufferIn(body, region));
  const buffers = compression ? await unpackBuffers(stored, compression.type, file) : stored;
  // A column of nulls has no buffer that would show its length to be false.
  const bits = 8 * buffers.reduce((sum, buffer) => sum + buffer.length, 0);
  if (nodes.some((node) => node.length > Math.max(bits, MOST_BARE_NULLS))) throw damaged();
  if (variadicBufferCounts.some((count) => count > regions.length)) throw damaged();
  const loader = new CompressedVectorLoader(
    buffers,
    nodes,
    regions,
    new Map(),
    MetadataVersion.V5,
    variadicBufferCounts,
  );
  const columns = loader.visitMany(types);
  for (const column of columns) checkColumn(column, length);
  return columns;
}

function bufferIn(body: Buffer, { offset, length }: BufferRegion): Buffer {
  if (offset < 0 || length < 0 || offset + length > body.length) throw damaged();
  return body.subarray(offset, offset + length);
}

async function unpackBuffers(
  buffers: readonly Buffer[],
  codec: CompressionType,
  file: SourceFile,
): Promise<Uint8Array[]> {
  const size = buffers.reduce((sum, buffer) => sum + unpackedSize(buffer), 0);
  checkUnpackedSize(size, file.size, file.label);
  return buffers.map(await bufferUnpacker(codec));
}
