import { InputError } from "../../common/input-error.js";
import type {
  AnySchema,
  ArrayType,
  DataType,
  DecimalType,
  Field,
  MapType,
  ScalarKind,
  ScalarType,
  Schema,
  SchemaLike,
  StructType,
  UnknownType,
} from "./data-type.js";
import type { WithNullability } from "./nullability.js";

export const MAX_PRECISION = 38;

function scalar<K extends ScalarKind>(kind: K): ScalarType<K> {
  return Object.freeze({ kind, nullable: true });
}

function decimal(precision: number, scale = 0): DecimalType {
  if (!Number.isInteger(precision) || precision < 1 || precision > MAX_PRECISION) {
    throw new InputError(
      `precision must be a whole number from 1 to ${MAX_PRECISION}, got ${precision}`,
    );
  }
  if (!Number.isInteger(scale) || scale < 0 || scale > precision) {
    throw new InputError(`scale must be a whole number from 0 to ${precision}, got ${scale}`);
  }
  return Object.freeze({ kind: "decimal", nullable: true, precision, scale });
}

function array<E extends DataType>(element: E): ArrayType<E> {
  checkType("an array's elements", element);
  return Object.freeze({ kind: "array", nullable: true, element });
}

function map<K extends DataType, V extends DataType>(
  key: K,
  value: V,
): MapType<WithNullability<K, false>, V> {
  checkType("a map's keys", key);
  checkType("a map's values", value);
  return Object.freeze({ kind: "map", nullable: true, key: notNull(key), value });
}

function struct<S extends Schema>(schema: S): StructType<S>;
function struct(fields: readonly Field[]): StructType;
function struct<S extends SchemaLike<S>>(schema: S): StructType<{ [K in keyof S]: S[K] }>;
function struct(shape: Schema | readonly Field[]): StructType {
  const fields = isFieldList(shape)
    ? [...shape]
    : Object.entries(shape).map(([name, type]) => ({ name, type }));
  for (const { name, type } of fields) checkType(`"${name}"`, type);
  const byName = Object.fromEntries(fields.map(({ name, type }) => [name, type]));
  return Object.freeze({ kind: "struct", nullable: true, fields, byName });
}

function notNull<D extends DataType>(type: D): WithNullability<D, false> {
  return withNullability(type, false);
}

function checkType(subject: string, type: unknown): void {
  if (isDataType(type)) return;
  throw new InputError(`The type of ${subject} must come from T, such as T.string`);
}

function isFieldList(shape: Schema | readonly Field[]): shape is readonly Field[] {
  return Array.isArray(shape);
}

/** A copy of `type` with the given nullability. */
export function withNullability<D extends DataType, N extends boolean>(
  type: D,
  nullable: N,
): WithNullability<D, N> {
  const copy: DataType = { ...type, nullable };
  return Object.freeze(copy) as WithNullability<D, N>;
}

export function isDataType(value: unknown): value is DataType {
  return typeof (value as Partial<DataType> | null | undefined)?.kind === "string";
}

/** A schema as an object of types, or as a struct when the order of names like "2024" matters. */
export type SchemaInput<S extends AnySchema = Schema> = StructType<S> | S;

export function toStruct(schema: SchemaInput): StructType {
  const given: unknown = schema;
  const isSchema = isDataType(given) ? given.kind === "struct" : given && typeof given === "object";
  if (!isSchema) {
    throw new InputError("A schema must name its columns and their types, as in { id: T.int }");
  }
  return isDataType(schema) ? schema : struct(schema);
}

const unknown: UnknownType = Object.freeze({ kind: "unknown", nullable: true });

/**
 * Spark's data types. Each is nullable unless wrapped in `T.notNull`.
 * @namespace
 */
export const T = Object.freeze({
  boolean: scalar("boolean"),
  byte: scalar("byte"),
  short: scalar("short"),
  int: scalar("int"),
  /** Read as a `bigint`. */
  long: scalar("long"),
  float: scalar("float"),
  double: scalar("double"),
  /** Read as an exact string, such as "519.500". */
  decimal,
  string: scalar("string"),
  binary: scalar("binary"),
  /** Read as an ISO string, such as "2024-02-29". */
  date: scalar("date"),
  /** An instant, read as a `Date` that keeps its microseconds. */
  timestamp: scalar("timestamp"),
  /** A date and time with no zone, read as "2024-02-29T13:45:00.000000". */
  timestampNtz: scalar("timestampNtz"),
  /** A time of day, read as "13:45:00.000000". Needs Spark 4.1. */
  time: scalar("time"),
  /** Read as a number of months. */
  yearMonthInterval: scalar("yearMonthInterval"),
  /** Read as a `bigint` of microseconds. */
  dayTimeInterval: scalar("dayTimeInterval"),
  calendarInterval: scalar("calendarInterval"),
  variant: scalar("variant"),
  /** The type of a bare NULL, which Spark prints as `void`. */
  null: scalar("null"),
  /** Matches any type in `DataFrame.as`. */
  unknown,
  /** A list of one type, as in `T.array(T.double)`. */
  array,
  /** Read as a `Map`. Its keys are never null. */
  map,
  /** Named fields, from a schema or from a list of fields. Read as a plain object. */
  struct,
  /** The same type, for a column or field that is never null. */
  notNull,
});
