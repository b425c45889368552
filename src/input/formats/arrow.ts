// Arrow IPC files and streams. Feather, since its second version, is the file form.
import * as arrow from "apache-arrow";
import { damaged } from "../../common/packing/damaged.js";
import type { DataType } from "../../dataframe/types/index.js";
import { bufferUnpacker, unpackedSize } from "../../dataframe/values/arrow/packed-buffers.js";
import { fromArrowType } from "../../dataframe/values/arrow/types.js";
import type { Block } from "../block.js";
import { readRange, unreadable, type SourceFile } from "../files/source-file.js";
import { checkColumnCount, checkUnpackedSize } from "../limits.js";
import { cellText, type Table, type TablePart } from "../table.js";
import { cellsOf } from "./arrow-cells.js";
import { checkedHeader } from "./arrow-header.js";
import { blocksOf } from "./columnar.js";

const { DataType: Arrow, CompressionType, compressionRegistry, RecordBatchReader } = arrow;

export async function openArrow(file: SourceFile): Promise<Table> {
  await registerCodecs();
  const headers = [...messagesOf(file)].map(({ header }) => header);
  const [schema] = headers;
  if (!(schema instanceof arrow.Schema)) throw damaged();
  const fields = schema.fields as arrow.Field<arrow.DataType>[];
  const rowCount = headers.reduce(
    (sum, header) => sum + ("length" in header && !("id" in header) ? header.length : 0),
    0,
  );
  checkColumnCount(fields.length, file.label);
  // A dictionary of whole numbers is how pandas stores categories that are codes.
  const codes = fields.filter(
    ({ type }) => Arrow.isDictionary(type) && Arrow.isInt(type.dictionary),
  );
  return {
    names: fields.map(({ name }) => cellText(name)),
    hasHeader: true,
    declared: new Map(codes.map(({ name }) => [name, { forcing: "categorical" }])),
    stored: { rowCount, types: fields.map(({ type }) => sparkType(type)) },
    async *read({ columns, rowLimit = Infinity }: TablePart = {}): AsyncGenerator<Block> {
      const wanted = new Set(columns ?? fields.keys());
      let rowsBefore = 0;
      try {
        for (const { data, numRows } of RecordBatchReader.from(streamOf(file))) {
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

type Header = ReturnType<arrow.Message["header"]>;

/** Each message is a length, a header and a body. A file is a stream between a mark and a footer. */
function* messagesOf(file: SourceFile): Generator<{ header: Header; start: number; end: number }> {
  const int32At = (at: number): number => readRange(file, at, at + 4).readInt32LE();
  const isMark = (at: number): boolean => readRange(file, at, at + 6).toString() === "ARROW1";
  if (isMark(0) && !isMark(file.size - 6)) throw damaged();
  const last = isMark(0) ? file.size - 10 - int32At(file.size - 10) : file.size;
  for (let start = isMark(0) ? 8 : 0, end; start < last; start = end) {
    // Since Arrow 0.15, -1 comes before the length. A length of 0 is padding or a stream's end.
    const at = start + (int32At(start) === -1 ? 8 : 4);
    end = at + int32At(at - 4);
    if (end === at) continue;
    const message = arrow.Message.decode(checkedHeader(readRange(file, at, end)));
    const [header, bodyLength] = [message.header(), message.bodyLength];
    if (bodyLength < 0 || (end += bodyLength) > last) throw damaged();
    const batch = "data" in header ? header.data : header;
    if ("nodes" in batch) {
      const isSound = batch.variadicBufferCounts.every((count) => count <= batch.buffers.length);
      if (!isSound || batch.length !== (batch.nodes.at(0) ?? batch).length) throw damaged();
    }
    yield { header, start, end };
  }
}

function* streamOf(file: SourceFile): Generator<Uint8Array> {
  for (const { start, end } of messagesOf(file)) yield readRange(file, start, end);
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
