// Parquet pages that hold an array's own bytes. The library would visit each value several times.
import type { ColumnChunk } from "hyparquet";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";

/** A column of one row group. Its offsets count from its own start. */
export interface Encoded {
  readonly parts: readonly Uint8Array[];
  readonly meta: NonNullable<ColumnChunk["meta_data"]>;
}

interface Page {
  readonly rows: number;
  /** The missing ones included. */
  readonly values: number;
  readonly repetition: Uint8Array;
  readonly definition: Uint8Array;
  readonly present: Float64Array;
}

/** An optional column, in which NaN becomes null. `path` names it in the schema. */
export function encodeDoubles(values: Float64Array, path: string[]): Encoded {
  const page = { rows: values.length, values: values.length, repetition: new Uint8Array() };
  if (!values.includes(NaN)) {
    return encodePage({ ...page, definition: runs([[values.length, 1]]), present: values }, path);
  }
  const present = new Float64Array(values.length);
  const isPresent = new Uint8Array(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    isPresent[row] = 1;
    present[count++] = values[row];
  }
  const levels = new ByteWriter(16);
  writeRleBitPackedHybrid(levels, isPresent, 1);
  const definition = levels.getBytes();
  return encodePage({ ...page, definition, present: present.subarray(0, count) }, path);
}

/** A required list of required doubles. The rows have one length, of 2 or more. */
export function encodeBundles(rows: readonly Float64Array[], path: string[]): Encoded {
  const width = rows[0].length;
  const present = new Float64Array(rows.length * width);
  rows.forEach((row, at) => present.set(row, at * width));
  // The level 0 starts a row, and 1 continues it.
  const oneRow = runs([
    [1, 0],
    [width - 1, 1],
  ]);
  const repetition = Buffer.alloc(rows.length * oneRow.length, oneRow);
  const definition = runs([[present.length, 1]]);
  const counts = { rows: rows.length, values: present.length };
  return encodePage({ ...counts, repetition, definition, present }, path);
}

function runs(lengthsAndLevels: readonly [number, number][]): Uint8Array {
  const writer = new ByteWriter(16);
  for (const [length, level] of lengthsAndLevels) {
    writer.appendVarInt(2 * length);
    writer.appendUint8(level);
  }
  return writer.getBytes();
}

function encodePage(page: Page, path: string[]): Encoded {
  const { repetition, definition, present } = page;
  const pageBytes = repetition.length + definition.length + present.byteLength;
  const header = new ByteWriter(64);
  writePageHeader(header, {
    type: "DATA_PAGE_V2",
    uncompressed_page_size: pageBytes,
    compressed_page_size: pageBytes,
    data_page_header_v2: {
      num_values: page.values,
      num_nulls: page.values - present.length,
      num_rows: page.rows,
      encoding: "PLAIN",
      definition_levels_byte_length: definition.length,
      repetition_levels_byte_length: repetition.length,
      is_compressed: false,
    },
  });
  const size = BigInt(header.offset + pageBytes);
  header.appendBytes(repetition);
  header.appendBytes(definition);
  return {
    parts: [
      header.getBytes(),
      new Uint8Array(present.buffer, present.byteOffset, present.byteLength),
    ],
    meta: {
      type: "DOUBLE",
      encodings: ["PLAIN"],
      path_in_schema: path,
      codec: "UNCOMPRESSED",
      num_values: BigInt(page.values),
      total_compressed_size: size,
      total_uncompressed_size: size,
      data_page_offset: 0n,
    },
  };
}
