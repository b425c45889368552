import fc from "fast-check";
import { T, type DataType, type StructType } from "../../../src/dataframe/index.js";
import { formatDate, formatDateTime } from "../../../src/dataframe/values/calendar.js";
import { formatDecimal } from "../../../src/dataframe/values/decimal.js";
import { Timestamp } from "../../../src/dataframe/values/index.js";

const NAMES = ["a", "b.c", "d e", "`f`", "__proto__", "constructor", "2024", "é😀", '"', "key"];

const text = fc.oneof(fc.string({ maxLength: 40 }), fc.string({ unit: "binary" }));
const int64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const micros = fc.oneof(int64, fc.bigInt(-(10n ** 16n), 10n ** 16n));

const decimalType = fc
  .tuple(fc.integer({ min: 1, max: 38 }), fc.nat(38))
  .map(([precision, scale]) => T.decimal(precision, scale % (precision + 1)));

const keyType = fc.constantFrom<DataType>(T.int, T.long, T.string, T.date, T.boolean);

const scalarType = fc.constantFrom<DataType>(
  ...[T.boolean, T.byte, T.short, T.int, T.long, T.float, T.double, T.string, T.binary, T.date],
  ...[T.timestamp, T.timestampNtz, T.yearMonthInterval, T.dayTimeInterval, T.calendarInterval],
  ...[T.variant, T.null],
);

function typeOfDepth(depth: number): fc.Arbitrary<DataType> {
  const options: fc.Arbitrary<DataType>[] = [scalarType, scalarType, scalarType, decimalType];
  if (depth > 0) {
    const inner = typeOfDepth(depth - 1);
    options.push(
      inner.map((element) => T.array(element)),
      fc.tuple(keyType, inner).map(([key, value]) => T.map(key, value)),
      structOf(inner, 0, 3),
    );
  }
  return fc
    .tuple(fc.oneof(...options), fc.boolean())
    .map(([type, nullable]) => (nullable || type.kind === "null" ? type : T.notNull(type)));
}

function structOf(type: fc.Arbitrary<DataType>, minLength: number, maxLength: number) {
  const field = fc.record({ name: fc.constantFrom(...NAMES), type });
  return fc
    .uniqueArray(field, { selector: ({ name }) => name, minLength, maxLength })
    .map((fields) => T.struct(fields));
}

function valueOf(type: DataType): fc.Arbitrary<unknown> {
  return type.nullable ? fc.option(presentValueOf(type), { freq: 4 }) : presentValueOf(type);
}

function presentValueOf(type: DataType): fc.Arbitrary<unknown> {
  switch (type.kind) {
    case "boolean":
      return fc.boolean();
    case "byte":
      return fc.integer({ min: -128, max: 127 });
    case "short":
      return fc.integer({ min: -32768, max: 32767 });
    case "int":
    case "yearMonthInterval":
      return fc.integer();
    case "long":
    case "dayTimeInterval":
      return int64;
    case "float":
      return fc.float();
    case "double":
      return fc.double();
    case "decimal": {
      const largest = 10n ** BigInt(type.precision) - 1n;
      return fc.bigInt(-largest, largest).map((unscaled) => formatDecimal(unscaled, type.scale));
    }
    case "string":
      return text;
    case "binary":
      return fc.uint8Array();
    case "date":
      return fc.integer().map(formatDate);
    case "timestamp":
      return micros.map((value) => new Timestamp(value));
    case "timestampNtz":
      return micros.map(formatDateTime);
    case "calendarInterval": {
      const microseconds = fc.bigInt(-(10n ** 15n), 10n ** 15n);
      return fc.record({ months: fc.integer(), days: fc.integer(), microseconds });
    }
    case "variant":
      return fc.jsonValue({ maxDepth: 3, stringUnit: "grapheme" });
    case "array":
      return fc.array(valueOf(type.element), { maxLength: 4 });
    case "map":
      return fc
        .array(fc.tuple(valueOf(type.key), valueOf(type.value)), { maxLength: 3 })
        .map((entries) => new Map(entries));
    case "struct":
      return rowOf(type);
    default:
      return fc.constant(null);
  }
}

function rowOf({ fields }: StructType) {
  return fc
    .tuple(...fields.map(({ type }) => valueOf(type)))
    .map((values) => Object.fromEntries(fields.map(({ name }, i) => [name, values[i]])));
}

/** A random schema, nested up to four levels, with random rows. */
export const table = structOf(typeOfDepth(3), 5, 9).chain((schema) =>
  fc.record({ schema: fc.constant(schema), rows: fc.array(rowOf(schema), { maxLength: 12 }) }),
);

/** Jest compares Dates to the millisecond and treats some names specially, so spell values out. */
export function exactly(value: unknown): unknown {
  if (value instanceof Timestamp) return { micros: value.epochMicroseconds };
  if (value instanceof Map) return { map: [...value].map(exactly) };
  if (ArrayBuffer.isView(value)) return { bytes: [...(value as Uint8Array)] };
  if (Array.isArray(value)) return value.map(exactly);
  if (typeof value !== "object" || value === null) return value;
  const fields = Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1));
  return { fields: fields.map(exactly) };
}
