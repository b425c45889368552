/*
 * Readers of the non-null values in a column without children. Spark sends one Arrow type for each
 * of its own, but a user's table may hold other widths and units, so the readers accept those too.
 */
import { isAscii } from "node:buffer";
import type { Data } from "apache-arrow/data";
import { DateUnit, Precision, TimeUnit, Type } from "apache-arrow/enum";
import { DataType as Arrow } from "apache-arrow/type";
import { uint16ToFloat64 } from "apache-arrow/util/math";
import type { CalendarInterval, ScalarKind } from "../types/index.js";
import { formatDate, formatDateTime, formatTime, MICROS_PER_DAY } from "./calendar.js";
import { formatDecimal, readWideInt } from "./decimal.js";
import { Timestamp } from "./timestamp.js";
import { ValueError } from "./value-error.js";

export type Reader<V = unknown> = (index: number) => V;

/**
 * Cutting values out of one string is several times faster than decoding each. A value keeps the
 * string that it was cut from alive, so that string is short.
 */
const TEXT_WINDOW = 1024;

const VIEW_BYTES = 16;
const MAX_INLINE_VIEW_BYTES = 12;

export function scalarReader(data: Data, kind: Exclude<ScalarKind, "variant"> | "decimal"): Reader {
  switch (kind) {
    case "null":
      return () => null;
    case "boolean":
      return bitReader(data.values as Uint8Array, data.offset);
    case "byte":
    case "short":
    case "int":
    case "float":
    case "double":
    case "yearMonthInterval":
      return numberReader(data);
    case "long":
      return bigintReader(data);
    case "decimal":
      return decimalReader(data);
    case "string":
      return stringReader(data);
    case "binary":
      // A copy is aligned for any typed array, and lets the batch be freed.
      return mapped(bytesReader(data), (bytes) => new Uint8Array(bytes));
    case "date":
      return mapped(daysReader(data), formatDate);
    case "timestamp":
      return mapped(microsReader(data), (micros) => new Timestamp(micros));
    case "timestampNtz":
      return mapped(microsReader(data), formatDateTime);
    case "time":
      return mapped(microsReader(data), (micros) => formatTime(Number(micros)));
    case "dayTimeInterval":
      return data.typeId === Type.Interval ? dayAndMillisReader(data) : microsReader(data);
    case "calendarInterval":
      return calendarIntervalReader(data);
  }
}

export function bitReader(bits: Uint8Array, offset: number): Reader<boolean> {
  return (index) => (bits[(offset + index) >> 3] & (1 << ((offset + index) & 7))) !== 0;
}

/** Where each value starts, and where the last ends. */
export function offsetsOf(data: Data): ArrayLike<number> {
  if (data.typeId === Type.FixedSizeList || data.typeId === Type.FixedSizeBinary) {
    return Int32Array.from({ length: data.length + 1 }, (_, index) => index * data.stride);
  }
  const offsets = data.valueOffsets as Int32Array | BigInt64Array;
  return offsets.BYTES_PER_ELEMENT === 4
    ? (offsets as Int32Array)
    : Array.from(offsets as BigInt64Array, Number);
}

/** Gives views of the column's own memory. */
export function bytesReader(data: Data): Reader<Buffer> {
  const bytes = asBuffer(data.values as Uint8Array);
  if (data.typeId !== Type.Utf8View && data.typeId !== Type.BinaryView) {
    const offsets = offsetsOf(data);
    return (index) => bytes.subarray(offsets[index], offsets[index + 1]);
  }
  const outOfLine = data.variadicBuffers.map(asBuffer);
  return (index) => {
    const at = index * VIEW_BYTES;
    const length = bytes.readInt32LE(at);
    if (length <= MAX_INLINE_VIEW_BYTES) return bytes.subarray(at + 4, at + 4 + length);
    const start = bytes.readInt32LE(at + 12);
    return outOfLine[bytes.readInt32LE(at + 8)].subarray(start, start + length);
  };
}

function stringReader(data: Data): Reader<string> {
  if (data.typeId === Type.Utf8View) return mapped(bytesReader(data), String);
  const bytes = asBuffer(data.values as Uint8Array);
  const offsets = offsetsOf(data);
  if (!isAscii(bytes)) return (i) => bytes.toString("utf8", offsets[i], offsets[i + 1]);

  let [text, from] = ["", 0];
  return (i) => {
    const start = offsets[i];
    const end = offsets[i + 1];
    if (start < from || end > from + text.length) {
      from = start;
      text = bytes.toString("latin1", start, Math.max(end, start + TEXT_WINDOW));
    }
    return text.slice(start - from, end - from);
  };
}

function numberReader(data: Data): Reader<number> {
  const values = data.values as ArrayLike<number>;
  const isHalf = Arrow.isFloat(data.type) && data.type.precision === Precision.HALF;
  return isHalf ? (index) => uint16ToFloat64(values[index]) : (index) => values[index];
}

function bigintReader(data: Data): Reader<bigint> {
  const values = data.values as BigInt64Array;
  return values.BYTES_PER_ELEMENT === 8
    ? (index) => values[index]
    : mapped(numberReader(data), BigInt);
}

function decimalReader(data: Data): Reader<string> {
  if (!Arrow.isDecimal(data.type)) return mapped(bigintReader(data), String);
  const { scale, bitWidth } = data.type;
  const view = viewOf(data);
  const width = bitWidth / 8;
  return (index) => formatDecimal(readWideInt(view, index * width, width), scale);
}

function daysReader(data: Data): Reader<number> {
  if (Arrow.isDate(data.type) && data.type.unit === DateUnit.DAY) return numberReader(data);
  return mapped(bigintReader(data), (millis) => Math.floor(Number(millis) / 86_400_000));
}

function microsReader(data: Data): Reader<bigint> {
  const read = bigintReader(data);
  const { type } = data;
  const hasUnit = Arrow.isTimestamp(type) || Arrow.isTime(type) || Arrow.isDuration(type);
  switch (hasUnit ? type.unit : TimeUnit.MICROSECOND) {
    case TimeUnit.SECOND:
      return (index) => read(index) * 1_000_000n;
    case TimeUnit.MILLISECOND:
      return (index) => read(index) * 1000n;
    case TimeUnit.MICROSECOND:
      return read;
    case TimeUnit.NANOSECOND:
      return mapped(read, nanosToMicros);
  }
}

function dayAndMillisReader(data: Data): Reader<bigint> {
  const values = data.values as Int32Array;
  return (i) => BigInt(values[2 * i]) * MICROS_PER_DAY + BigInt(values[2 * i + 1]) * 1000n;
}

function calendarIntervalReader(data: Data): Reader<CalendarInterval> {
  const view = viewOf(data);
  return (index) => ({
    months: view.getInt32(index * 16, true),
    days: view.getInt32(index * 16 + 4, true),
    microseconds: nanosToMicros(view.getBigInt64(index * 16 + 8, true)),
  });
}

function nanosToMicros(nanos: bigint): bigint {
  if (nanos % 1000n === 0n) return nanos / 1000n;
  throw new ValueError("in whole microseconds, not nanoseconds", nanos);
}

function mapped<A, B>(read: Reader<A>, convert: (value: A) => B): Reader<B> {
  return (index) => convert(read(index));
}

function viewOf(data: Data): DataView {
  const values = data.values as ArrayBufferView;
  return new DataView(values.buffer, values.byteOffset, values.byteLength);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
