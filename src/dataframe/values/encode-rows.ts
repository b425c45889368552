import { isMap, isTypedArray } from "node:util/types";
import { InputError } from "../../common/input-error.js";
import { T } from "../types/index.js";
import type { ArrayType, DataType, MapType, ScalarType, StructType } from "../types/index.js";
import { writeStream } from "./arrow/ipc.js";
import type { EncodedColumn } from "./arrow/ipc.js";
import { toArrowFields } from "./arrow/types.js";
import { uniqueNames } from "./field-names.js";
import { scalarWriter } from "./scalar-writers.js";
import type { FlatType } from "./scalar-writers.js";
import { cellError, isRecord, show, ValueError } from "./value-error.js";
import { encodeVariant } from "./variant/encode.js";

/** Fills the fields of a null struct, where even a non-null field has no value. */
const ABSENT = Symbol("absent");

const VARIANT_STORAGE = T.struct({ value: T.binary, metadata: T.binary });

/** Where a column's values came from, for error messages. */
interface Place {
  path: string;
  rowOf: (index: number) => number;
}

type Validity = Pick<EncodedColumn, "length" | "nullCount" | "buffers">;
type Struct = Readonly<Record<string, unknown>>;

/**
 * Checks rows against a schema and encodes them as an Arrow IPC stream. Where they are a piece of
 * a larger input, `firstRow` is the index of the first, so that errors name the right row.
 */
export function encodeRows(rows: readonly unknown[], schema: StructType, firstRow = 0): Uint8Array {
  const fields = toArrowFields(schema);
  const columns = encodeFields(checkRows(rows, firstRow), schema, "", (index) => firstRow + index);
  return writeStream(fields, rows.length, columns);
}

export function checkRows(rows: readonly unknown[], firstRow = 0): readonly Struct[] {
  const bad = rows.findIndex((row) => !isRecord(row));
  if (bad < 0) return rows as readonly Struct[];
  throw new InputError(`Row ${firstRow + bad + 1} must be an object, got ${show(rows[bad])}`);
}

function encodeFields(
  structs: readonly (Struct | undefined)[],
  { fields }: StructType,
  prefix: string,
  rowOf: Place["rowOf"],
): EncodedColumn[] {
  return uniqueNames(fields).map((name, field) => {
    // A missing "constructor" is null, not the function that every object inherits.
    const ownOnly = name in Object.prototype;
    const values = structs.map((struct) => {
      if (!struct) return ABSENT;
      return ownOnly && !Object.hasOwn(struct, name) ? undefined : struct[name];
    });
    return encodeColumn(values, fields[field].type, { path: prefix + name, rowOf });
  });
}

export function encodeColumn(
  values: readonly unknown[],
  type: DataType,
  place: Place,
): EncodedColumn {
  switch (type.kind) {
    case "array":
      return encodeArrays(values, type, place);
    case "map":
      return encodeMaps(values, type, place);
    case "struct":
      return encodeStructs(values, type, place);
    case "variant":
      return encodeVariants(values, type, place);
    case "null":
    case "unknown":
      visit(values, T.null, place, (value) => {
        throw new ValueError("null", value);
      });
      return { length: values.length, nullCount: values.length, buffers: [], children: [] };
    default: {
      const writer = scalarWriter(type as FlatType, values.length);
      const validity = visit(values, type, place, (value, index) => writer.write(value, index));
      return assemble(validity, writer.finish(), []);
    }
  }
}

/** Calls `write` for each non-null value, and notes which values are null. */
function visit(
  values: readonly unknown[],
  { nullable }: DataType,
  place: Place,
  write: (value: unknown, index: number) => void,
): Validity {
  const bitmap = new Uint8Array(Math.ceil(values.length / 8));
  let nullCount = 0;
  let index = 0;
  try {
    for (; index < values.length; index++) {
      const value = values[index];
      if (value !== null && value !== undefined && value !== ABSENT) {
        write(value, index);
        bitmap[index >> 3] |= 1 << (index & 7);
      } else if (nullable || value === ABSENT) {
        nullCount++;
      } else {
        throw new ValueError("non-null", value);
      }
    }
  } catch (error) {
    if (error instanceof ValueError) throw cellError(place.path, place.rowOf(index), error.problem);
    throw error;
  }
  return { length: values.length, nullCount, buffers: [bitmap] };
}

function assemble(
  validity: Validity,
  buffers: ArrayBufferView[],
  children: EncodedColumn[],
): EncodedColumn {
  return { ...validity, buffers: [...validity.buffers, ...buffers], children };
}

function encodeStructs(values: readonly unknown[], type: StructType, place: Place): EncodedColumn {
  const structs = values.map((value) => (isRecord(value) ? value : undefined));
  const validity = visit(values, type, place, (value, index) => {
    if (!structs[index]) throw new ValueError("an object", value);
  });
  return assemble(validity, [], encodeFields(structs, type, `${place.path}.`, place.rowOf));
}

function encodeVariants(values: readonly unknown[], type: ScalarType, place: Place): EncodedColumn {
  const structs = values.map((): Struct | undefined => undefined);
  // Where SQL's null is ruled out, null can only mean JSON's.
  const jsonNull = Symbol("null");
  const inputs = type.nullable
    ? values
    : values.map((value) => (value === null ? jsonNull : value));
  const validity = visit(inputs, type, place, (value, index) => {
    structs[index] = encodeVariant(value === jsonNull ? null : value);
  });
  return assemble(validity, [], encodeFields(structs, VARIANT_STORAGE, "", place.rowOf));
}

function encodeArrays(values: readonly unknown[], type: ArrayType, place: Place): EncodedColumn {
  const items: unknown[] = [];
  const sizes = new Int32Array(values.length);
  const validity = visit(values, type, place, (value, index) => {
    if (!Array.isArray(value) && !isTypedArray(value)) throw new ValueError("an array", value);
    for (const item of value) items.push(item);
    sizes[index] = value.length;
  });
  const offsets = toOffsets(sizes);
  const child = encodeColumn(items, type.element, placeOfItems(place, "[]", offsets));
  return assemble(validity, [offsets], [child]);
}

function encodeMaps(values: readonly unknown[], type: MapType, place: Place): EncodedColumn {
  const entries: Struct[] = [];
  const sizes = new Int32Array(values.length);
  const validity = visit(values, type, place, (map, index) => {
    if (!isMap(map) && !isRecord(map)) throw new ValueError("a Map", map);
    for (const [key, value] of isMap(map) ? map : Object.entries(map)) {
      entries.push({ key, value });
      sizes[index]++;
    }
  });
  const offsets = toOffsets(sizes);
  const entry = T.struct({ key: type.key, value: type.value });
  const child = encodeStructs(entries, entry, placeOfItems(place, "", offsets));
  return assemble(validity, [offsets], [child]);
}

function toOffsets(sizes: Int32Array): Int32Array {
  const offsets = new Int32Array(sizes.length + 1);
  sizes.forEach((size, index) => (offsets[index + 1] = offsets[index] + size));
  return offsets;
}

function placeOfItems(parent: Place, suffix: string, offsets: Int32Array): Place {
  return {
    path: parent.path + suffix,
    rowOf: (item) => parent.rowOf(offsets.findLastIndex((start) => start <= item)),
  };
}
