// Arrow IPC files and streams. Feather, since its second version, is the file form.
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import * as arrow from "apache-arrow";
import { InputError } from "../../common/input-error.js";
import { damaged } from "../../common/packing/damaged.js";
import type { DataType } from "../../dataframe/types/index.js";
import { bufferUnpacker, unpackedSize } from "../../dataframe/values/arrow/packed-buffers.js";
import { fromArrowType } from "../../dataframe/values/arrow/types.js";
import type { Block } from "../block.js";
import { readRange, unreadable, type SourceFile } from "../files/source-file.js";
import { checkColumnCount, checkUnpackedSize } from "../limits.js";
import type { Table, TablePart } from "../table.js";
import { cellsOf } from "./arrow-cells.js";
import { blocksOf } from "./columnar.js";

const { DataType: Arrow, CompressionType, compressionRegistry, RecordBatchReader } = arrow;

export async function openArrow(file: SourceFile): Promise<Table> {
  await registerCodecs();
  let fields: arrow.Field<arrow.DataType>[] = [];
  let rowCount = 0;
  for await (const batch of batchesOf(file)) {
    fields = batch.schema.fields;
    rowCount += batch.numRows;
  }
  checkColumnCount(fields.length, file.label);
  // A dictionary of whole numbers is how pandas stores categories that are codes.
  const codes = fields.filter(
    ({ type }) => Arrow.isDictionary(type) && Arrow.isInt(type.dictionary),
  );
  return {
    names: fields.map(({ name }) => name),
    hasHeader: true,
    declared: new Map(codes.map(({ name }) => [name, { forcing: "categorical" }])),
    stored: { rowCount, types: fields.map(({ type }) => sparkType(type)) },
    async *read({ columns, rowLimit = Infinity }: TablePart = {}): AsyncGenerator<Block> {
      const wanted = new Set(columns ?? fields.keys());
      let rowsBefore = 0;
      try {
        for await (const { data, numRows } of batchesOf(file)) {
          const cells = data.children.map((column, at) =>
            wanted.has(at) ? cellsOf(column) : undefined,
          );
          if (cells.some((column) => column && column.length < numRows)) throw damaged();
          const count = Math.min(numRows, rowLimit - rowsBefore);
          yield* blocksOf(cells, count, rowsBefore, { label: file.label, unit: "row" });
          if ((rowsBefore += count) >= rowLimit) return;
        }
      } catch (error) {
        throw unreadable(file.label, error);
      }
    },
  };
}

/** A stream may be followed by others of the same schema, as in a result of Spark's. */
async function* batchesOf(file: SourceFile): AsyncGenerator<arrow.RecordBatch<arrow.TypeMap>> {
  const isFile = readRange(file, 0, 6).toString() === "ARROW1";
  const source = isFile ? await open(file.path) : createReadStream(file.path);
  try {
    if ("stat" in source) yield* await RecordBatchReader.from(source);
    else for await (const stream of RecordBatchReader.readAll(source)) yield* stream;
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const type = /Unrecognized type: "([A-Z]\w+)"/.exec(String(cause))?.[1];
    throw type ? new Error(`it has a column of the type ${type}. Save it as Parquet`) : damaged();
  } finally {
    await source.close();
  }
}

/** The library has no decoders of its own. Any that the program has given it stay. */
async function registerCodecs(): Promise<void> {
  const unpackedFrom = new WeakMap<ArrayBufferLike, number>();
  for (const codec of [CompressionType.LZ4_FRAME, CompressionType.ZSTD]) {
    if (compressionRegistry.get(codec)?.decode) continue;
    const unpack = await bufferUnpacker(codec);
    const decode = ({ buffer: body, byteOffset, length }: Uint8Array): Uint8Array => {
      // The format puts the unpacked size in the eight bytes before the packed ones.
      const sized = new Uint8Array(body, byteOffset - 8, length + 8);
      const total = (unpackedFrom.get(body) ?? 0) + unpackedSize(sized);
      unpackedFrom.set(body, total);
      checkUnpackedSize(total, body.byteLength, "A batch of the Arrow file");
      return unpack(sized);
    };
    compressionRegistry.set(codec, { ...compressionRegistry.get(codec), decode });
  }
}

function sparkType(type: arrow.DataType): DataType | undefined {
  const isTooFine = Arrow.isTimestamp(type) && type.unit === arrow.TimeUnit.NANOSECOND;
  const isTooLong = Arrow.isDecimal(type) && type.precision > 38;
  try {
    return isTooFine || isTooLong ? undefined : fromArrowType(type);
  } catch {
    // Spark has no such type, so the column travels as text.
    return undefined;
  }
}
