import { DataType, Precision, Vector, type Data } from "apache-arrow";
import { damaged } from "../../common/packing/damaged.js";
import type { RawCell } from "../table.js";
import { clockText, dayText, decimalCell, timeText, type Cells } from "./columnar.js";

/** A column of nulls has no buffer that would show its length to be false. */
const MOST_BARE_NULLS = 2 ** 20;

export function cellsOf(data: Data): Cells {
  const { type, length } = data;
  // The library pads a column to its batch's length with nulls, so their bits prove nothing.
  const bits = 8 * (data.byteLength - ((data.nullBitmap as Uint8Array | undefined) ?? []).length);
  if (length > Math.max(bits, MOST_BARE_NULLS)) throw damaged();
  const isPlain =
    DataType.isInt(type) || (DataType.isFloat(type) && type.precision !== Precision.HALF);
  if (isPlain && data.nullCount === 0) return (data.values as Float64Array).subarray(0, length);
  const read = cellReader(data);
  return Array.from({ length }, (_, row) => (data.getValid(row) ? read(row) : null));
}

/** The library's own getters round times and decimals, and wrap what is nested. */
function cellReader(data: Data): (row: number) => RawCell {
  const { type, stride } = data;
  const listOf = (part: Data): RawCell[] => Array.from(cellsOf(part));
  const children = data.children.map(listOf);
  const [values, offsets] = [data.values, data.valueOffsets] as ArrayLike<number | bigint>[];
  if (DataType.isDictionary(type)) {
    const entries = data.dictionary?.data.flatMap(listOf) ?? [];
    return (row) => entries[Number(values[row])];
  }
  if (DataType.isList(type) || DataType.isLargeList(type) || DataType.isMap(type)) {
    return (row) => children[0].slice(Number(offsets[row]), Number(offsets[row + 1]));
  }
  if (DataType.isFixedSizeList(type)) {
    return (row) => children[0].slice(row * stride, (row + 1) * stride);
  }
  if (DataType.isStruct(type)) {
    return (row) =>
      Object.fromEntries(type.children.map(({ name }, at) => [name, children[at][row]]));
  }
  if (DataType.isDecimal(type)) {
    const words = type.bitWidth / 32;
    return (row) => {
      let bits = 0n;
      for (let at = words - 1; at >= 0; at--)
        bits = (bits << 32n) | BigInt(values[row * words + at]);
      return decimalCell(BigInt.asIntN(type.bitWidth, bits), type.scale);
    };
  }
  // The units are numbered from seconds to nanoseconds, so each has three digits more.
  if (DataType.isTime(type)) return (row) => clockText(BigInt(values[row]), 3 * type.unit);
  if (DataType.isTimestamp(type)) {
    return (row) => timeText(BigInt(values[row]), 3 * type.unit, Boolean(type.timezone));
  }
  const vector = new Vector([data]);
  if (DataType.isDate(type)) return (row) => dayText(Number(vector.get(row)) / 86_400_000);
  return (row) => vector.get(row) as RawCell;
}
