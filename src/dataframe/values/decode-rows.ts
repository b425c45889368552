import type { Data } from "apache-arrow/data";
import { Type } from "apache-arrow/enum";
import type { DataType, MapType, Row, StructType } from "../types/index.js";
import { readStream } from "./arrow/ipc.js";
import type { Batch } from "./arrow/ipc.js";
import { fromArrowType } from "./arrow/types.js";
import { uniqueNames } from "./field-names.js";
import { bitReader, bytesReader, offsetsOf, scalarReader } from "./scalar-readers.js";
import type { Reader } from "./scalar-readers.js";
import { cellError, ValueError } from "./value-error.js";
import { decodeVariant } from "./variant/decode.js";

/** Decodes an Arrow IPC stream from Spark into plain objects, which it appends to `into`. */
export function decodeRows(ipc: Uint8Array, schema: StructType, into: Row[] = []): Row[] {
  for (const batch of readStream(ipc).batches) appendRows(batch, schema, into);
  return into;
}

export function appendRows({ length, columns }: Batch, schema: StructType, rows: Row[]): void {
  const names = uniqueNames(schema.fields);
  const blank = blankRow(names);
  const first = rows.length;
  for (let index = 0; index < length; index++) rows.push({ ...blank });

  names.forEach((name, column) => {
    const read = columnReader(columns[column], schema.fields[column].type);
    let index = 0;
    try {
      for (; index < length; index++) rows[first + index][name] = read(index);
    } catch (error) {
      throw error instanceof ValueError ? cellError(name, first + index, error.problem) : error;
    }
  });
}

/**
 * Copies of this share one compact layout, as objects from a literal do. Every name is an own
 * property from the start, so assigning to `__proto__` is assigning to a field like any other.
 */
function blankRow(names: string[]): Row {
  return JSON.parse(`{${names.map((name) => `${JSON.stringify(name)}:null`).join()}}`) as Row;
}

export function columnReader(data: Data, type: DataType): Reader {
  if (data.length === 0 || data.typeId === Type.Null) return () => null;
  const read = data.typeId === Type.Dictionary ? lookupReader(data, type) : valueReader(data, type);
  if (data.nullCount === 0) return read;
  const isValid = bitReader(data.nullBitmap, data.offset);
  return (index) => (isValid(index) ? read(index) : null);
}

function valueReader(data: Data, type: DataType): Reader {
  switch (type.kind) {
    case "array":
      return listReader(data, columnReader(data.children[0], type.element));
    case "map":
      return mapReader(data, type);
    case "struct":
      return structReader(data, type);
    case "variant": {
      const [value, metadata] = data.children.map(bytesReader);
      return (index) => decodeVariant(value(index), metadata(index));
    }
    case "unknown":
      // User-defined types, geometries and the like are read as what they are stored as.
      return valueReader(data, fromArrowType(data.type));
    default:
      return scalarReader(data, type.kind);
  }
}

function listReader<V>(data: Data, readItem: Reader<V>): Reader<V[]> {
  const offsets = offsetsOf(data);
  return (index) => {
    const start = offsets[index];
    const items = new Array<V>(offsets[index + 1] - start);
    for (let item = 0; item < items.length; item++) items[item] = readItem(start + item);
    return items;
  };
}

function mapReader(data: Data, type: MapType): Reader {
  const [keys, values] = data.children[0].children;
  const readKey = columnReader(keys, type.key);
  const readValue = columnReader(values, type.value);
  const readEntries = listReader(data, (entry) => [readKey(entry), readValue(entry)] as const);
  return (index) => new Map(readEntries(index));
}

function structReader(data: Data, { fields }: StructType): Reader {
  const names = uniqueNames(fields);
  const blank = blankRow(names);
  const readers = fields.map(({ type }, field) => columnReader(data.children[field], type));
  return (index) => {
    const struct = { ...blank };
    for (let field = 0; field < names.length; field++) struct[names[field]] = readers[field](index);
    return struct;
  };
}

function lookupReader(data: Data, type: DataType): Reader {
  const chunks = (data.dictionary?.data ?? []) as readonly Data[];
  const entries = chunks.flatMap((chunk) => {
    const read = columnReader(chunk, type);
    return Array.from({ length: chunk.length }, (_, index) => read(index));
  });
  const keys = data.values as ArrayLike<number | bigint>;
  return (index) => entries[Number(keys[index])];
}
