import type { Data } from "apache-arrow/data";
import { Precision, TimeUnit } from "apache-arrow/enum";
import { DataType } from "apache-arrow/type";
import { Vector } from "apache-arrow/vector";
import { damaged } from "../../../common/packing/damaged.js";
import type { RawCell } from "../../table.js";
import { clockText, dayText, timeText } from "../columnar.js";

/** Gives the cells of a dictionary, by its id. */
export type Dictionaries = (id: number) => readonly RawCell[];

const TICKS_PER_SECOND: Record<TimeUnit, number> = {
  [TimeUnit.SECOND]: 1,
  [TimeUnit.MILLISECOND]: 1e3,
  [TimeUnit.MICROSECOND]: 1e6,
  [TimeUnit.NANOSECOND]: 1e9,
};

/** The first cells of a column, in the forms that Parquet and ORC give. */
export function cellsOf(data: Data, count: number, dictionaries: Dictionaries): ArrayLike<RawCell> {
  const { type } = data;
  const isPlain =
    DataType.isInt(type) || (DataType.isFloat(type) && type.precision !== Precision.HALF);
  if (isPlain && data.nullCount === 0) return (data.values as Float64Array).subarray(0, count);
  const read = cellReader(data, dictionaries);
  return Array.from({ length: count }, (_, row) => (data.getValid(row) ? read(row) : null));
}

function cellReader(data: Data, dictionaries: Dictionaries): (row: number) => RawCell {
  const { type, stride } = data;
  const child = (at: number): RawCell[] =>
    Array.from(cellsOf(data.children[at], data.children[at].length, dictionaries));
  const values = data.values as ArrayLike<number | bigint>;
  if (DataType.isDictionary(type)) {
    const entries = dictionaries(type.id);
    return (row) => entries[Number(values[row])];
  }
  if (DataType.isList(type) || DataType.isLargeList(type) || DataType.isMap(type)) {
    const [items, offsets] = [child(0), data.valueOffsets as ArrayLike<number | bigint>];
    return (row) => items.slice(Number(offsets[row]), Number(offsets[row + 1]));
  }
  if (DataType.isFixedSizeList(type)) {
    const items = child(0);
    return (row) => items.slice(row * stride, (row + 1) * stride);
  }
  if (DataType.isStruct(type)) {
    const fields = type.children.map(({ name }, at) => [name, child(at)] as const);
    return (row) => Object.fromEntries(fields.map(([name, cells]) => [name, cells[row]]));
  }
  if (DataType.isUnion(type)) {
    const variants = data.children.map((_, at) => child(at));
    const [ids, offsets] = [data.typeIds, data.valueOffsets] as (ArrayLike<number> | undefined)[];
    return (row) => variants[type.typeIdToChildIndex[ids?.[row] ?? 0]][offsets?.[row] ?? row];
  }
  if (DataType.isDecimal(type)) {
    const words = type.bitWidth / 32;
    return (row) => {
      let digits = 0n;
      for (let at = words - 1; at >= 0; at--)
        digits = (digits << 32n) | BigInt(values[row * words + at]);
      return Number(`${BigInt.asIntN(type.bitWidth, digits)}e${-type.scale}`);
    };
  }
  if (DataType.isTime(type)) {
    return (row) => clockText(Number(values[row]) / TICKS_PER_SECOND[type.unit]);
  }

  const vector = new Vector([data]);
  if (DataType.isDate(type)) return (row) => dayText(Number(vector.get(row)) / 86_400_000);
  if (DataType.isTimestamp(type)) return (row) => timeText(Number(vector.get(row)));
  return (row) => vector.get(row) as RawCell;
}

/** Throws unless the buffers hold as many values as the header says, so that no read runs astray. */
export function checkColumn(data: Data, leastLength: number): void {
  const { type, length, children, stride } = data;
  const [values, offsets] = [data.values, data.valueOffsets] as (
    ArrayLike<number | bigint> | undefined
  )[];
  if (length < leastLength) throw damaged();
  if (length === 0) return;
  if (data.nullCount > 0 && !DataType.isNull(type) && 8 * data.nullBitmap.length < length)
    throw damaged();

  let childLength = DataType.isUnion(type) ? 0 : length * stride;
  if (offsets && !DataType.isUnion(type)) {
    for (let row = 0; row < length; row++) if (!(offsets[row] <= offsets[row + 1])) throw damaged();
    childLength = Number(offsets[length]);
    if (offsets[0] < 0 || (values && values.length < childLength)) throw damaged();
  } else if (values && values.length * (DataType.isBool(type) ? 8 : 1) < length) {
    throw damaged();
  }
  for (const child of children) checkColumn(child, childLength);
}
