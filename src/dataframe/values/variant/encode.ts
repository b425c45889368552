import { isDate, isUint8Array } from "node:util/types";
import { toUnscaled } from "../decimal.js";
import { toEpochMicros } from "../timestamp.js";
import { isRecord, ValueError } from "../value-error.js";
import { BasicType, Primitive, VERSION } from "./format.js";

const MAX_SHORT_STRING_BYTES = 63;

/** Also what stops a value that contains itself. */
const MAX_DEPTH = 1000;

/** Ids of object keys, in order of first use. */
type Keys = Map<string, number>;

export function encodeVariant(input: unknown): { value: Uint8Array; metadata: Uint8Array } {
  const keys: Keys = new Map();
  const value = writeValue(input, keys, 0);
  const names = [...keys.keys()].map((key) => Buffer.from(key));
  const offsets = offsetsOf(names);
  const width = widthOf(Math.max(names.length, offsets[names.length]));
  const header = Buffer.of(VERSION | ((width - 1) << 6));
  return {
    value,
    metadata: Buffer.concat([header, packInts([names.length, ...offsets], width), ...names]),
  };
}

function writeValue(value: unknown, keys: Keys, depth: number): Buffer {
  if (depth > MAX_DEPTH) throw new ValueError(`nested at most ${MAX_DEPTH} levels deep`, value);
  if (Array.isArray(value)) {
    return writeContainer(Array.from(value, (item) => writeValue(item, keys, depth + 1)));
  }
  if (!isRecord(value)) return writeScalar(value);

  // Spark finds a key by binary search.
  const names = Object.keys(value)
    .filter((name) => value[name] !== undefined)
    .sort();
  const ids = names.map((name) => {
    const id = keys.get(name) ?? keys.size;
    keys.set(name, id);
    return id;
  });
  const items = names.map((name) => writeValue(value[name], keys, depth + 1));
  return writeContainer(items, { ids, width: widthOf(keys.size) });
}

function writeContainer(items: Buffer[], keyIds?: { ids: number[]; width: number }): Buffer {
  const offsets = offsetsOf(items);
  const offsetWidth = widthOf(offsets[items.length]);
  const large = items.length > 255 ? 1 : 0;
  const header = keyIds
    ? headerByte(BasicType.object, (large << 4) | ((keyIds.width - 1) << 2) | (offsetWidth - 1))
    : headerByte(BasicType.array, (large << 2) | (offsetWidth - 1));
  return Buffer.concat([
    header,
    packInts([items.length], large ? 4 : 1),
    keyIds ? packInts(keyIds.ids, keyIds.width) : Buffer.of(),
    packInts(offsets, offsetWidth),
    ...items,
  ]);
}

function writeScalar(value: unknown): Buffer {
  if (value === null || value === undefined) return primitive(Primitive.null);
  if (typeof value === "boolean") return primitive(value ? Primitive.true : Primitive.false);
  if (typeof value === "bigint") return writeInteger(value);
  if (typeof value === "number") {
    const isInteger = Number.isSafeInteger(value) && !Object.is(value, -0);
    if (isInteger) return writeInteger(BigInt(value));
    return primitive(Primitive.double, new Uint8Array(Float64Array.of(value).buffer));
  }
  if (typeof value === "string") {
    const text = Buffer.from(value);
    return text.length <= MAX_SHORT_STRING_BYTES
      ? Buffer.concat([headerByte(BasicType.shortString, text.length), text])
      : primitive(Primitive.string, packInts([text.length], 4), text);
  }
  if (isDate(value)) return primitive(Primitive.timestamp, littleEndian(toEpochMicros(value), 8));
  if (isUint8Array(value)) return primitive(Primitive.binary, packInts([value.length], 4), value);
  throw new ValueError("made of JSON values, bigints, Dates and Uint8Arrays", value);
}

function writeInteger(value: bigint): Buffer {
  const sizeClass = [8, 16, 32, 64].findIndex((bits) => BigInt.asIntN(bits, value) === value);
  return sizeClass >= 0
    ? primitive(Primitive.int8 + sizeClass, littleEndian(value, 2 ** sizeClass))
    : primitive(Primitive.decimal16, Buffer.of(0), littleEndian(toUnscaled(value, 38, 0), 16));
}

function primitive(type: number, ...content: Uint8Array[]): Buffer {
  return Buffer.concat([headerByte(BasicType.primitive, type), ...content]);
}

function headerByte(basicType: number, info: number): Buffer {
  return Buffer.of((info << 2) | basicType);
}

function littleEndian(value: bigint, width: number): Uint8Array {
  return new Uint8Array(BigInt64Array.of(value, value >> 64n).buffer, 0, width);
}

function packInts(values: number[], width: number): Buffer {
  const bytes = Buffer.allocUnsafe(values.length * width);
  values.forEach((value, index) => bytes.writeUIntLE(value, index * width, width));
  return bytes;
}

/** Where each part starts, and where the last ends. */
function offsetsOf(parts: Buffer[]): number[] {
  let end = 0;
  return [0, ...parts.map((part) => (end += part.length))];
}

/** How many bytes an unsigned integer needs. */
function widthOf(largest: number): number {
  return Math.max(1, Math.ceil((32 - Math.clz32(largest)) / 8));
}
