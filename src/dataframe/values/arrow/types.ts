import { DateUnit, IntervalUnit, Precision, TimeUnit, Type } from "apache-arrow/enum";
import { Field } from "apache-arrow/schema";
import * as arrow from "apache-arrow/type";
import { InputError } from "../../../common/input-error.js";
import { T } from "../../types/index.js";
import type { DataType, ScalarKind, StructType } from "../../types/index.js";
import { wireNames } from "../field-names.js";
import type { TypedField } from "./ipc.js";

/** Spark marks the struct that holds a variant by this key on its `metadata` field. */
const VARIANT_KEY = "variant";

type MapEntry = Record<"key" | "value", arrow.DataType>;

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

const PLAIN_TYPES: Partial<Record<Type, DataType>> = {
  [Type.Null]: T.null,
  [Type.Bool]: T.boolean,
  [Type.Utf8]: T.string,
  [Type.LargeUtf8]: T.string,
  [Type.Utf8View]: T.string,
  [Type.Binary]: T.binary,
  [Type.LargeBinary]: T.binary,
  [Type.BinaryView]: T.binary,
  [Type.FixedSizeBinary]: T.binary,
  [Type.Date]: T.date,
  [Type.Time]: T.time,
  [Type.Duration]: T.dayTimeInterval,
};

export function toArrowFields({ fields }: Pick<StructType, "fields">): TypedField[] {
  return wireNames(fields).map((name, index) => toArrowField(name, fields[index].type));
}

function toArrowField(name: string, type: DataType): TypedField {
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
      return new arrow.Map_(new Field("entries", new arrow.Struct<MapEntry>(entry), false));
    }
    case "struct":
      return new arrow.Struct(toArrowFields(type));
    case "unknown":
      throw new InputError(`${JSON.stringify(name)} needs a type other than T.unknown to be sent`);
    default:
      return SCALAR_TYPES[type.kind];
  }
}

/** All are nullable: Arrow's table builders mark columns as non-null even when they hold nulls. */
export function fromArrowFields(fields: readonly TypedField[]): StructType {
  return T.struct(fields.map(({ name, type }) => ({ name, type: fromArrowType(type) })));
}

/** The narrowest Spark type that holds every value of an Arrow type. */
export function fromArrowType(type: arrow.DataType): DataType {
  const Arrow = arrow.DataType;
  if (Arrow.isInt(type)) return fromArrowInt(type);
  if (Arrow.isFloat(type)) return type.precision === Precision.DOUBLE ? T.double : T.float;
  if (Arrow.isDecimal(type)) return T.decimal(type.precision, type.scale);
  if (Arrow.isTimestamp(type)) return type.timezone ? T.timestamp : T.timestampNtz;
  if (Arrow.isInterval(type)) return fromArrowInterval(type);
  if (Arrow.isDictionary(type)) return fromArrowType(type.dictionary as arrow.DataType);

  const children = type.children as TypedField[];
  switch (type.typeId) {
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
      return T.array(fromArrowType(children[0].type));
    case Type.Map: {
      const [key, value] = children[0].type.children as TypedField[];
      return T.map(fromArrowType(key.type), fromArrowType(value.type));
    }
    case Type.Struct:
      return children.at(1)?.metadata.has(VARIANT_KEY) ? T.variant : fromArrowFields(children);
    default:
      return PLAIN_TYPES[type.typeId] ?? unsupported(type);
  }
}

function unsupported({ typeId }: arrow.DataType): never {
  throw new InputError(`Spark has no type for an Arrow ${Type[typeId]}`);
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
