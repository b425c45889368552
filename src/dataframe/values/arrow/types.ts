import { DateUnit, IntervalUnit, Precision, TimeUnit, Type } from "apache-arrow/enum";
import { Field } from "apache-arrow/schema";
import * as arrow from "apache-arrow/type";
import { InputError } from "../../../input-error.js";
import { T, withNullability } from "../../types/index.js";
import type { DataType, ScalarKind, StructType } from "../../types/index.js";
import { wireNames } from "../field-names.js";

/** Spark marks the struct that holds a variant by this key on its `metadata` field. */
const VARIANT_KEY = "variant";

const SCALAR_TYPES: Record<ScalarKind, arrow.DataType> = {
  boolean: new arrow.Bool(),
  byte: new arrow.Int8(),
  short: new arrow.Int16(),
  int: new arrow.Int32(),
  long: new arrow.Int64(),
  float: new arrow.Float32(),
  double: new arrow.Float64(),
  string: new arrow.Utf8(),
  binary: new arrow.Binary(),
  date: new arrow.Date_(DateUnit.DAY),
  timestamp: new arrow.Timestamp(TimeUnit.MICROSECOND, "UTC"),
  timestampNtz: new arrow.Timestamp(TimeUnit.MICROSECOND),
  time: new arrow.TimeNanosecond(),
  yearMonthInterval: new arrow.Interval(IntervalUnit.YEAR_MONTH),
  dayTimeInterval: new arrow.Duration(TimeUnit.MICROSECOND),
  calendarInterval: new arrow.Interval(IntervalUnit.MONTH_DAY_NANO),
  variant: new arrow.Struct([
    new Field("value", new arrow.Binary(), false),
    new Field("metadata", new arrow.Binary(), false, new Map([[VARIANT_KEY, "true"]])),
  ]),
  null: new arrow.Null(),
};

export function toArrowFields({ fields }: StructType): Field[] {
  return wireNames(fields).map((name, index) => toArrowField(name, fields[index].type));
}

function toArrowField(name: string, type: DataType): Field {
  return new Field(name, toArrowType(name, type), type.nullable || type.kind === "null");
}

function toArrowType(name: string, type: DataType): arrow.DataType {
  switch (type.kind) {
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision);
    case "array":
      return new arrow.List(toArrowField("element", type.element));
    case "map": {
      const entry = [toArrowField("key", type.key), toArrowField("value", type.value)];
      return new arrow.Map_(new Field("entries", new arrow.Struct(entry), false));
    }
    case "struct":
      return new arrow.Struct(toArrowFields(type));
    case "unknown":
      throw new InputError(`${JSON.stringify(name)} needs a type other than T.unknown to be sent`);
    default:
      return SCALAR_TYPES[type.kind];
  }
}

export function fromArrowFields(fields: readonly Field[]): StructType {
  return T.struct(fields.map((field) => ({ name: field.name, type: fromArrowField(field) })));
}

function fromArrowField(field: Field): DataType {
  // Arrow's own table builders mark columns as non-null whether or not they hold nulls.
  return withNullability(fromArrowType(field.type as arrow.DataType), true);
}

/** The narrowest Spark type that holds every value of an Arrow type. */
export function fromArrowType(type: arrow.DataType): DataType {
  const children = (type.children as Field[] | null) ?? [];
  switch (type.typeId) {
    case Type.Null:
      return T.null;
    case Type.Bool:
      return T.boolean;
    case Type.Int:
      return fromArrowInt(type as arrow.Int);
    case Type.Float:
      return (type as arrow.Float).precision === Precision.DOUBLE ? T.double : T.float;
    case Type.Decimal:
      return T.decimal((type as arrow.Decimal).precision, (type as arrow.Decimal).scale);
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return T.string;
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return T.binary;
    case Type.Date:
      return T.date;
    case Type.Time:
      return T.time;
    case Type.Timestamp:
      return (type as arrow.Timestamp).timezone ? T.timestamp : T.timestampNtz;
    case Type.Duration:
      return T.dayTimeInterval;
    case Type.Interval:
      return fromArrowInterval(type as arrow.Interval);
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
      return T.array(fromArrowField(children[0]));
    case Type.Map: {
      const [key, value] = (children[0].type as arrow.Struct).children;
      return T.map(fromArrowField(key), fromArrowField(value));
    }
    case Type.Struct:
      return children.at(1)?.metadata.has(VARIANT_KEY) ? T.variant : fromArrowFields(children);
    case Type.Dictionary:
      return fromArrowType((type as arrow.Dictionary<arrow.DataType>).dictionary);
    default:
      throw new InputError(`Spark has no type for an Arrow ${Type[type.typeId]}`);
  }
}

function fromArrowInt({ bitWidth, isSigned }: arrow.Int): DataType {
  const signedBits = isSigned ? bitWidth : bitWidth * 2;
  if (signedBits > 64) return T.decimal(20);
  if (signedBits === 64) return T.long;
  if (signedBits === 32) return T.int;
  return signedBits === 16 ? T.short : T.byte;
}

function fromArrowInterval({ unit }: arrow.Interval): DataType {
  if (unit === IntervalUnit.YEAR_MONTH) return T.yearMonthInterval;
  return unit === IntervalUnit.DAY_TIME ? T.dayTimeInterval : T.calendarInterval;
}
