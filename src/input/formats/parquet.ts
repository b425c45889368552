import { parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import type { ColumnChunk, Compressors, SchemaElement, SchemaTree } from "hyparquet";
import { compressors as libraryDecoders } from "hyparquet-compressors";
import { InputError } from "../../common/input-error.js";
import { damaged } from "../../common/packing/damaged.js";
import { zstdFrameDecoder } from "../../common/packing/zstd.js";
import { quote } from "../../common/wording.js";
import type { Block } from "../block.js";
import { readRange, unreadable, type SourceFile } from "../files/source-file.js";
import { checkColumnCount, checkUnpackedSize } from "../limits.js";
import type { RawCell, ReadContext, Table, TablePart } from "../table.js";
import { blocksOf, numbersAmong, timeText, type Cells } from "./columnar.js";
import { checkPages } from "./parquet-pages.js";
import { sparkType, takeOverConversion } from "./parquet-types.js";

/** A larger row group is decoded in parts, so that memory does not grow with it. */
const PART_CELLS = 12_000_000;
/** Pages are decoded whole, and so many rows seldom fill more than one. */
const PAGE_ROWS = 20_000;

/** For each input, the short group that it read last. A job reads a small, wide file three times. */
const latest = new WeakMap<ReadContext, { part: object; columns: (Cells | undefined)[] }>();

export async function openParquet(source: SourceFile, context: ReadContext): Promise<Table> {
  const { label, size } = source;
  const slice = (start: number, end = size): ArrayBuffer =>
    readRange(source, start, end).buffer as ArrayBuffer;
  if (readRange(source, size - 4, size).toString() !== "PAR1") throw damaged();
  const metadata = await parquetMetadataAsync({ byteLength: size, slice }, { geoparquet: false });
  const { element: root, children: fields } = parquetSchema(metadata);
  const names = fields.map(({ element }) => element.name);
  checkColumnCount(names.length, label);
  // The format finds a column's data by its name.
  if (new Set(names).size < names.length)
    throw new Error("two of its columns have one name. Rename one");
  const types = fields.map(sparkType);
  const converters = fields.map(takeOverConversion);
  const compressors = await limitedDecoders(source);

  const obstacles = new Map<string, string>();
  const parts = metadata.row_groups.flatMap((group) => {
    const chunks = new Map<string, ColumnChunk[]>(names.map((name) => [name, []]));
    for (const chunk of group.columns) {
      const name = chunk.meta_data?.path_in_schema[0] ?? "";
      const obstacle = obstacleIn(chunk, compressors);
      if (obstacle) obstacles.set(name, obstacle);
      chunks.get(name)?.push(chunk);
    }
    const [rows, step] = [Number(group.num_rows), Math.ceil(PART_CELLS / names.length)];
    if (group.columns.some(({ meta_data: chunk }) => Number(chunk?.num_values) < rows))
      throw damaged();
    return Array.from({ length: Math.ceil(rows / step) }, (_, at) => {
      return { group, chunks, rowStart: at * step, rowCount: Math.min(step, rows - at * step) };
    });
  });

  /** The library is shown one column of one group, since its work grows with all that it is shown. */
  const readColumn = async (
    { group, chunks, rowStart }: (typeof parts)[number],
    position: number,
    rowCount: number,
  ): Promise<Cells> => {
    const column = names[position];
    const schema = [{ ...root, num_children: 1 }, ...elementsOf(fields[position])];
    const groups = [{ ...group, columns: chunks.get(column) ?? [] }];
    const checked = (start: number, end = size): ArrayBuffer => {
      const bytes = slice(start, end);
      for (const { meta_data: chunk } of groups[0].columns) {
        // Some writers give 0 for a dictionary that is not there.
        const at = Number(chunk?.dictionary_page_offset ?? 0) || Number(chunk?.data_page_offset);
        if (at >= start && at < end)
          checkPages(Buffer.from(bytes, at - start), Number(chunk?.num_values));
      }
      return bytes;
    };
    const pages: Cells[] = [];
    await parquetRead({
      file: { byteLength: size, slice: checked },
      useOffsetIndex: false,
      metadata: { ...metadata, schema, row_groups: groups },
      compressors,
      utf8: false,
      parsers: { timestampFromNanoseconds: (nanos) => timeText(nanos, 9, true) },
      rowStart,
      rowEnd: rowStart + rowCount,
      // Pages of numbers come as typed arrays, which the library would join into a slow list.
      onChunk({ columnData, rowStart: start }) {
        const [from, to] = [Math.max(0, rowStart - start), rowStart + rowCount - start];
        const page = columnData as Float64Array;
        if (to > 0) pages.push(from === 0 && to >= page.length ? page : page.slice(from, to));
      },
    });
    if (pages.reduce((sum, { length }) => sum + length, 0) < rowCount) throw damaged();
    const convert = converters[position];
    const isBare = !convert && fields[position].children.length === 0;
    const numbers = isBare && joinNumbers(pages, rowCount);
    if (numbers) return numbers;
    const cells = ([] as RawCell[]).concat(...pages.map((page) => Array.from(page)));
    return convert ? cells.map(convert) : cells;
  };

  return {
    names,
    hasHeader: true,
    declared: new Map([...obstacles].map(([name, leftOut]) => [name, { leftOut }])),
    stored: { types, rowCount: parts.reduce((sum, { rowCount }) => sum + rowCount, 0) },
    async *read({
      columns = [...names.keys()],
      rowLimit = Infinity,
    }: TablePart = {}): AsyncGenerator<Block> {
      let rowsBefore = 0;
      for (const part of parts) {
        const count = Math.min(part.rowCount, rowLimit - rowsBefore);
        if (count === 0) return;
        const [isShort, kept] = [part.rowCount <= PAGE_ROWS, latest.get(context)];
        const cells = kept?.part === part ? kept.columns : names.map(() => undefined);
        if (isShort) latest.set(context, { part, columns: cells });
        for (const position of columns) {
          const obstacle = obstacles.get(names[position]);
          if (obstacle === undefined) {
            cells[position] ??= await readColumn(
              part,
              position,
              isShort ? part.rowCount : count,
            ).catch((error: unknown) => {
              throw unreadable(label, error);
            });
          } else if (rowLimit < Infinity) {
            // In the sample that columns are judged from, it is one of unknown records.
            cells[position] = new Array<object>(count).fill({});
          } else {
            throw new InputError(
              `Cannot read column ${quote(names[position])} of ${label}: ${obstacle}. Save a copy with Snappy and no encryption`,
            );
          }
        }
        yield* blocksOf(cells, count, rowsBefore, { label, unit: "row" });
        rowsBefore += count;
      }
    },
  };
}

/** Undefined unless every cell is a number that a double holds. */
function joinNumbers(pages: readonly Cells[], length: number): Float64Array | undefined {
  let joined: Float64Array | undefined;
  let start = 0;
  for (const page of pages) {
    // These are copied natively, which is several times as fast.
    const isPlain = Array.isArray(page)
      ? typeof page[0] === "number" && !page.includes(null)
      : typeof page[0] === "number";
    const numbers = isPlain ? (page as ArrayLike<number>) : numbersAmong(page);
    if (!numbers || (numbers !== page && (numbers as Float64Array).includes(NaN))) return undefined;
    (joined ??= new Float64Array(length)).set(numbers, start);
    start += page.length;
  }
  return joined;
}

function elementsOf({ element, children }: SchemaTree): SchemaElement[] {
  return [element, ...children.flatMap(elementsOf)];
}

/** Why a column cannot be read, if it cannot. */
function obstacleIn(chunk: ColumnChunk, decoders: Compressors): string | undefined {
  if (chunk.file_path) throw new Error("it only lists other files. Give their folder");
  if (chunk.crypto_metadata) return "it is encrypted";
  const codec = chunk.meta_data?.codec ?? "UNCOMPRESSED";
  return codec === "UNCOMPRESSED" || codec in decoders ? undefined : `it is packed with ${codec}`;
}

/** The library's own Zstandard is slower than ours, and takes whatever memory a page asks for. */
async function limitedDecoders({ size, label }: SourceFile): Promise<Compressors> {
  const decoders = Object.entries({ ...libraryDecoders, ZSTD: await zstdFrameDecoder() });
  return Object.fromEntries(
    decoders.map(([codec, decode]) => [
      codec,
      (bytes: Uint8Array, unpackedSize: number) => {
        checkUnpackedSize(unpackedSize, size, label);
        return decode(bytes, unpackedSize);
      },
    ]),
  );
}
