/* Writers check each value of a column without children, and lay it out in Arrow's buffers. */
import { isUint8Array } from "node:util/types";
import type { DecimalType, ScalarKind, ScalarType } from "../types/index.js";
import { toEpochDays, toLocalMicros, toTimeNanos } from "./calendar.js";
import { toUnscaled } from "./decimal.js";
import { toEpochMicros } from "./timestamp.js";
import { isRecord, ValueError } from "./value-error.js";

export interface Writer {
  /** Called for the non-null values, in rising order of index. */
  write(value: unknown, index: number): void;
  /** The buffers that follow the validity bitmap. */
  finish(): ArrayBufferView[];
}

export type FlatType = ScalarType<Exclude<ScalarKind, "variant" | "null">> | DecimalType;

/** Up to this length, copying ASCII in a loop beats a call into Node's encoder. */
const MAX_LOOPED_STRING = 32;
const MAX_COLUMN_BYTES = 2 ** 31 - 1;

export function scalarWriter(type: FlatType, length: number): Writer {
  switch (type.kind) {
    case "boolean":
      return booleanWriter(length);
    case "byte":
      return fixedWriter(new Int8Array(length), (value) => toInteger(value, 8));
    case "short":
      return fixedWriter(new Int16Array(length), (value) => toInteger(value, 16));
    case "int":
    case "yearMonthInterval":
      return fixedWriter(new Int32Array(length), (value) => toInteger(value, 32));
    case "long":
    case "dayTimeInterval":
      return fixedWriter(new BigInt64Array(length), toLong);
    case "float":
      return fixedWriter(new Float32Array(length), toFloat);
    case "double":
      return fixedWriter(new Float64Array(length), toDouble);
    case "decimal":
      return decimalWriter(type, length);
    case "string":
      return new StringWriter(length);
    case "binary":
      return new BinaryWriter(length);
    case "date":
      return fixedWriter(new Int32Array(length), toEpochDays);
    case "timestamp":
      return fixedWriter(new BigInt64Array(length), toEpochMicros);
    case "timestampNtz":
      return fixedWriter(new BigInt64Array(length), toLocalMicros);
    case "time":
      return fixedWriter(new BigInt64Array(length), toTimeNanos);
    case "calendarInterval":
      return calendarIntervalWriter(length);
  }
}

function fixedWriter<V>(
  values: ArrayBufferView & Record<number, V>,
  convert: (value: unknown) => V,
): Writer {
  return {
    write(value, index) {
      values[index] = convert(value);
    },
    finish: () => [values],
  };
}

function booleanWriter(length: number): Writer {
  const bits = new Uint8Array(Math.ceil(length / 8));
  return {
    write(value, index) {
      if (typeof value !== "boolean") throw new ValueError("true or false", value);
      if (value) bits[index >> 3] |= 1 << (index & 7);
    },
    finish: () => [bits],
  };
}

function decimalWriter({ precision, scale }: DecimalType, length: number): Writer {
  const words = new BigInt64Array(2 * length);
  return {
    write(value, index) {
      const unscaled = toUnscaled(value, precision, scale);
      words[2 * index] = unscaled;
      words[2 * index + 1] = unscaled >> 64n;
    },
    finish: () => [words],
  };
}

function calendarIntervalWriter(length: number): Writer {
  const view = new DataView(new ArrayBuffer(16 * length));
  return {
    write(value, index) {
      if (!isRecord(value)) throw new ValueError("{ months, days, microseconds }", value);
      const nanos = toLong(value.microseconds) * 1000n;
      if (BigInt.asIntN(64, nanos) !== nanos) {
        throw new ValueError("an interval with under 292 years in its microseconds", value);
      }
      view.setInt32(16 * index, toInteger(value.months, 32), true);
      view.setInt32(16 * index + 4, toInteger(value.days, 32), true);
      view.setBigInt64(16 * index + 8, nanos, true);
    },
    finish: () => [view],
  };
}

class BinaryWriter implements Writer {
  protected readonly offsets: Int32Array;
  protected bytes = Buffer.allocUnsafe(1024);
  protected end = 0;

  constructor(length: number) {
    this.offsets = new Int32Array(length + 1);
  }

  write(value: unknown, index: number): void {
    if (!isUint8Array(value)) throw new ValueError("a Uint8Array", value);
    this.reserve(value.length, value);
    this.bytes.set(value, this.end);
    this.offsets[index + 1] = this.end += value.length;
  }

  finish(): ArrayBufferView[] {
    // A null is an empty value, which ends where the one before it does.
    const { offsets } = this;
    for (let i = 1; i < offsets.length; i++) offsets[i] ||= offsets[i - 1];
    return [offsets, this.bytes.subarray(0, this.end)];
  }

  protected reserve(count: number, value: unknown): void {
    const needed = this.end + count;
    if (needed <= this.bytes.length) return;
    if (needed > MAX_COLUMN_BYTES) throw new ValueError("within 2 GiB for a batch", value);
    const grown = Buffer.allocUnsafe(Math.min(2 * needed, MAX_COLUMN_BYTES));
    this.bytes.copy(grown, 0, 0, this.end);
    this.bytes = grown;
  }
}

class StringWriter extends BinaryWriter {
  override write(value: unknown, index: number): void {
    if (typeof value !== "string") throw new ValueError("a string", value);
    this.reserve(3 * value.length, value);
    const isCopied = value.length <= MAX_LOOPED_STRING && this.#copyAscii(value);
    const size = isCopied ? value.length : this.bytes.write(value, this.end);
    // UTF-8 has no form for half of a surrogate pair, and the encoder would silently replace it.
    if (size !== value.length && /\p{Surrogate}/u.test(value)) {
      throw new ValueError("well-formed Unicode", value);
    }
    this.offsets[index + 1] = this.end += size;
  }

  #copyAscii(text: string): boolean {
    const { bytes, end } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return false;
      bytes[end + i] = code;
    }
    return true;
  }
}

function toInteger(value: unknown, bits: 8 | 16 | 32): number {
  const number = typeof value === "bigint" ? Number(value) : value;
  const unused = 32 - bits;
  if (typeof number === "number" && (number << unused) >> unused === number) return number;
  const limit = 2 ** (bits - 1);
  throw new ValueError(`a whole number from ${-limit} to ${limit - 1}`, value);
}

function toLong(value: unknown): bigint {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  throw new ValueError("a bigint of 64 bits, or a whole number below 2^53", value);
}

function toDouble(value: unknown): number {
  if (typeof value === "number") return value;
  throw new ValueError("a number", value);
}

function toFloat(value: unknown): number {
  const number = toDouble(value);
  if (Number.isFinite(Math.fround(number)) || !Number.isFinite(number)) return number;
  throw new ValueError("within the range of a float", value);
}
