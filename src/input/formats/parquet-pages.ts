import { closeSync, openSync, readSync } from "node:fs";
import type { ColumnMetaData, DecodedArray, PageHeader } from "hyparquet";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert } from "hyparquet/src/convert.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import { readPlain } from "hyparquet/src/plain.js";
import type { ColumnDecoder, DataReader } from "hyparquet/src/types.js";
import { damaged } from "../../common/packing/damaged.js";
import { type SourceFile } from "../files/source-file.js";
import type { RawCell } from "../table.js";
import { sliceCells, type Cells, type ColumnCursor } from "./columnar.js";

/** Enough for a page's header, unless its statistics quote long values. */
const HEADER_BYTES = 256;

/** A decoded page. One that refers to a dictionary stays in that form, which is much smaller. */
type Page =
  | { readonly cells: Cells; readonly dictionary?: undefined }
  | { readonly cells: Uint8Array | Uint16Array | Int32Array; readonly dictionary: Float64Array };

/**
 * Reads a column that is not nested one page at a time, so that memory does not grow with the row
 * group. Pages of numbers with no gaps go straight to typed arrays, and the library reads the rest.
 */
export class PageCursor implements ColumnCursor {
  readonly #file: SourceFile;
  readonly #decoder: ColumnDecoder;
  readonly #end: number;
  readonly #valueCount: number;
  #offset: number;
  /** Turns false at the first page that is otherwise, since trying costs an extra unpacking. */
  #isPlainNumbers: boolean;
  #dictionary: DecodedArray | undefined;
  #numberDictionary: Float64Array | undefined;
  #page: Page = { cells: [] };
  #taken = 0;

  constructor(file: SourceFile, chunk: ColumnMetaData, decoder: ColumnDecoder, isNumber: boolean) {
    this.#file = file;
    this.#decoder = decoder;
    this.#isPlainNumbers = isNumber;
    this.#valueCount = Number(chunk.num_values);
    // Some writers give 0 for a dictionary that is not there.
    this.#offset = Number(chunk.dictionary_page_offset ?? 0) || Number(chunk.data_page_offset);
    this.#end = Math.min(file.size, this.#offset + Number(chunk.total_compressed_size));
  }

  next(count: number): Cells {
    const parts: Cells[] = [];
    for (let left = count; left > 0;) {
      while (this.#taken === this.#page.cells.length) this.#turnPage();
      const end = Math.min(this.#page.cells.length, this.#taken + left);
      parts.push(cellsOf(this.#page, this.#taken, end));
      left -= end - this.#taken;
      this.#taken = end;
    }
    return parts.length === 1 ? parts[0] : joined(parts, count);
  }

  #turnPage(): void {
    const header = this.#readHeader();
    if (!isSound(header, this.#valueCount)) throw damaged();
    const bytes = this.#read(header.compressed_page_size);
    this.#offset += bytes.length;
    if (header.type === "DICTIONARY_PAGE") {
      this.#dictionary = convert(this.#decode(header, bytes), this.#decoder);
      if (this.#isPlainNumbers) this.#numberDictionary = asDoubles(this.#dictionary);
      return;
    }
    const numbers = this.#isPlainNumbers ? this.#decodeNumbers(header, bytes) : undefined;
    this.#isPlainNumbers = numbers !== undefined;
    this.#page = numbers ?? { cells: this.#decode(header, bytes) as Cells };
    this.#taken = 0;
  }

  #readHeader(): PageHeader {
    for (let size = HEADER_BYTES; ; size *= 16) {
      const isAll = size >= this.#end - this.#offset;
      const reader = readerOf(this.#read(isAll ? Math.max(1, this.#end - this.#offset) : size));
      try {
        const header = parquetHeader(reader);
        if (reader.offset >= size && !isAll) continue;
        this.#offset += reader.offset;
        return header;
      } catch (error) {
        if (isAll) throw error;
      }
    }
  }

  /** Pages are small and many, so waiting for the thread pool would cost more than the read. */
  #read(size: number): Uint8Array {
    if (!(size >= 0 && this.#offset >= 0 && this.#offset + size <= this.#end)) throw damaged();
    const bytes = Buffer.allocUnsafeSlow(size);
    const descriptor = openSync(this.#file.path, "r");
    try {
      if (readSync(descriptor, bytes, 0, size, this.#offset) < size) throw damaged();
      return bytes;
    } finally {
      closeSync(descriptor);
    }
  }

  #decode(header: PageHeader, bytes: Uint8Array): DecodedArray {
    const page = readPage(readerOf(bytes), header, this.#decoder, this.#dictionary, undefined, 0);
    return page.data ?? [];
  }

  #decodeNumbers(header: PageHeader, bytes: Uint8Array): Page | undefined {
    const { encoding, num_values: count = 0 } =
      header.data_page_header ?? header.data_page_header_v2 ?? {};
    const dictionary = encoding?.endsWith("_DICTIONARY") ? this.#numberDictionary : undefined;
    const reader = (dictionary ?? encoding === "PLAIN") && this.#valuesWithoutGaps(header, bytes);
    if (!reader) return undefined;
    if (!dictionary) {
      const cells = asDoubles(readPlain(reader, this.#decoder.type, count, undefined));
      return cells && { cells };
    }
    const bits = reader.view.getUint8(reader.offset++);
    const cells = new (bits <= 8 ? Uint8Array : bits <= 16 ? Uint16Array : Int32Array)(count);
    const length = reader.view.byteLength - reader.offset;
    if (bits > 0) readRleBitPackedHybrid(reader, bits, cells as DecodedArray, length);
    return { cells, dictionary };
  }

  /** Stands at the page's first value. Undefined if some row has none. */
  #valuesWithoutGaps(header: PageHeader, bytes: Uint8Array): DataReader | undefined {
    const { codec, compressors, element } = this.#decoder;
    const { data_page_header: first, data_page_header_v2: second } = header;
    if (second) {
      const levels = second.definition_levels_byte_length + second.repetition_levels_byte_length;
      const size = header.uncompressed_page_size - levels;
      if (second.num_nulls > 0 || size === 0) return undefined;
      const used = second.is_compressed === false ? "UNCOMPRESSED" : codec;
      return readerOf(decompressPage(bytes.subarray(levels), size, used, compressors));
    }
    const size = header.uncompressed_page_size;
    const reader = readerOf(decompressPage(bytes, size, codec, compressors));
    if (element.repetition_type === "REQUIRED") return reader;
    const isPresent = new Uint8Array(first?.num_values ?? 0);
    readRleBitPackedHybrid(reader, 1, isPresent);
    return Buffer.from(isPresent.buffer).includes(0) ? undefined : reader;
  }
}

/** The library makes room for a page's values before it reads them, and a lost length stalls it. */
function isSound(header: PageHeader, valuesInChunk: number): boolean {
  const {
    data_page_header: first,
    data_page_header_v2: second,
    uncompressed_page_size: size,
  } = header;
  const isUpTo = (most: number, ...counts: unknown[]): boolean =>
    counts.every((count) => typeof count === "number" && count >= 0 && count <= most);
  if (first) return isUpTo(valuesInChunk, first.num_values);
  if (!second) return isUpTo(8 * size, header.dictionary_page_header?.num_values ?? 0);
  return (
    isUpTo(valuesInChunk, second.num_values, second.num_nulls) &&
    isUpTo(size, second.definition_levels_byte_length, second.repetition_levels_byte_length)
  );
}

function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Undefined if a long is too large for a double to hold exactly. */
function asDoubles(numbers: DecodedArray): Float64Array | undefined {
  if (numbers instanceof Float64Array) return numbers;
  if (!(numbers instanceof BigInt64Array)) return new Float64Array(numbers as ArrayLike<number>);
  const halves = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
  const doubles = new Float64Array(numbers.length);
  for (let at = 0; at < doubles.length; at++) {
    doubles[at] = halves[2 * at + 1] * 2 ** 32 + (halves[2 * at] >>> 0);
    if (Math.abs(doubles[at]) > Number.MAX_SAFE_INTEGER) return undefined;
  }
  return doubles;
}

function cellsOf({ cells, dictionary }: Page, start: number, end: number): Cells {
  if (!dictionary) return sliceCells(cells, start, end);
  const values = new Float64Array(end - start);
  for (let row = start; row < end; row++) values[row - start] = dictionary[cells[row]];
  return values;
}

function joined(parts: readonly Cells[], count: number): Cells {
  if (!parts.every((part) => part instanceof Float64Array)) {
    return parts.flatMap((part): RawCell[] => Array.from(part));
  }
  const values = new Float64Array(count);
  let start = 0;
  for (const part of parts) {
    values.set(part, start);
    start += part.length;
  }
  return values;
}
