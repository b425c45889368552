// What Parquet's annotations mean: for Spark's types, and for the client's cells.
import type { SchemaElement, SchemaTree } from "hyparquet";
import { T, type DataType } from "../../dataframe/types/index.js";
import type { RawCell } from "../table.js";
import { clockText, dayText, decimalCell, timeText } from "./columnar.js";

type Convert = (cell: RawCell) => RawCell;

const DIGITS: Partial<Record<string, number>> = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** By annotation, or else by physical type. */
const SPARK_TYPES: Partial<Record<string, DataType>> = {
  ...{ BOOLEAN: T.boolean, INT32: T.int, INT64: T.long, FLOAT: T.float, DOUBLE: T.double },
  ...{ INT_8: T.byte, INT_16: T.short, INT_32: T.int, INT_64: T.long },
  ...{ UINT_8: T.short, UINT_16: T.int, UINT_32: T.long, UINT_64: T.decimal(20) },
  ...{ UTF8: T.string, STRING: T.string, ENUM: T.string, JSON: T.string, DATE: T.date },
  ...{ BYTE_ARRAY: T.binary, FIXED_LEN_BYTE_ARRAY: T.binary, INT96: T.timestamp },
};

function annotationOf({ converted_type: older, logical_type: type }: SchemaElement): string {
  return (type && "unit" in type ? `${type.type}_${type.unit}` : (older ?? type?.type)) ?? "";
}

function isUtc({ logical_type: type }: SchemaElement): boolean {
  return type?.type !== "TIMESTAMP" || type.isAdjustedToUTC;
}

/** Undefined for a record, and for what Spark cannot hold, such as nanoseconds. */
export function sparkType({ element, children }: SchemaTree): DataType | undefined {
  const annotation = annotationOf(element);
  if (element.repetition_type === "REPEATED") return undefined;
  if (annotation === "LIST") {
    const item = children.at(0)?.children.at(0);
    const itemType = item && sparkType(item);
    return itemType && T.array(itemType);
  }
  const { precision = Infinity, scale } = element;
  if (annotation === "DECIMAL") return precision <= 38 ? T.decimal(precision, scale) : undefined;
  if (/^TIMESTAMP_M/.test(annotation)) return isUtc(element) ? T.timestamp : T.timestampNtz;
  return SPARK_TYPES[annotation || (element.type ?? "")];
}

/**
 * The library rounds times and decimals, and refuses intervals. So this takes those annotations
 * off the schema, and returns the function that gives the bare values their meaning, if any must.
 */
export function takeOverConversion({ element, children }: SchemaTree): Convert | undefined {
  const annotation = annotationOf(element);
  let convert = children.length === 0 ? leafConverter(element) : undefined;
  if (convert ?? /^(INTERVAL|BSON|ENUM|JSON)$/.test(annotation)) {
    element.converted_type = /ENUM|JSON/.test(annotation) ? "UTF8" : undefined;
    element.logical_type = undefined;
  }
  // The values of a list or a map lie one level further down, where Parquet repeats a group.
  const inner = /^(LIST|MAP)/.test(annotation) && children[0].children.length > 0;
  const fields = inner ? children[0].children : children;
  const converters = new Map(
    fields.map((field) => [field.element.name, takeOverConversion(field)]),
  );
  if ([...converters.values()].some(Boolean)) {
    const last = [...converters.values()].at(-1);
    const ofField = (key: string): Convert | undefined =>
      annotation.startsWith("MAP") ? last : converters.get(key);
    const ofRecord: Convert = (record) =>
      Object.fromEntries(
        Object.entries(record as Record<string, RawCell>).map(([key, cell]) => [
          key,
          ofField(key)?.(cell) ?? cell,
        ]),
      );
    convert = annotation === "LIST" && fields.length === 1 ? last : ofRecord;
  }
  const deep: Convert = (cell) =>
    Array.isArray(cell)
      ? cell.map(deep)
      : cell === null || cell === undefined
        ? null
        : convert?.(cell);
  return convert && deep;
}

function leafConverter(element: SchemaElement): Convert | undefined {
  const [kind, unit] = annotationOf(element).split("_");
  const [digits = 0, inUtc] = [DIGITS[unit], isUtc(element)];
  if (kind === "DATE") return (cell) => dayText(Number(cell));
  if (kind === "TIME") return (cell) => clockText(wholeNumber(cell), digits);
  if (kind === "TIMESTAMP") return (cell) => timeText(wholeNumber(cell), digits, inUtc);
  if (kind === "DECIMAL") return (cell) => decimalCell(wholeNumber(cell), element.scale ?? 0);
  return undefined;
}

/** Bytes are a big-endian number in two's complement. */
function wholeNumber(cell: RawCell): bigint {
  if (!(cell instanceof Uint8Array)) return BigInt(cell as number | bigint);
  return BigInt.asIntN(8 * cell.length, BigInt(`0x0${Buffer.from(cell).toString("hex")}`));
}
