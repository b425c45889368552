import type { DataType, ScalarKind, StructType } from "./data-type.js";

const SQL_NAMES: Record<ScalarKind, string> = {
  boolean: "boolean",
  byte: "tinyint",
  short: "smallint",
  int: "int",
  long: "bigint",
  float: "float",
  double: "double",
  string: "string",
  binary: "binary",
  date: "date",
  timestamp: "timestamp",
  timestampNtz: "timestamp_ntz",
  time: "time(6)",
  yearMonthInterval: "interval year to month",
  dayTimeInterval: "interval day to second",
  calendarInterval: "interval",
  variant: "variant",
  null: "void",
};

/** Puts a name in backticks, so that Spark reads all of it as one identifier. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

/** A type in Spark's SQL syntax, such as `array<bigint>`. Nullability is left out. */
export function toDdl(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "array":
      return `array<${toDdl(type.element)}>`;
    case "map":
      return `map<${toDdl(type.key)},${toDdl(type.value)}>`;
    case "struct":
      return `struct<${fieldsToDdl(type, ":")}>`;
    case "unknown":
      return type.name ?? "unknown";
    default:
      return SQL_NAMES[type.kind];
  }
}

/** The fields of a struct as a list of columns, such as "`a` int,`b` string". */
export function fieldsToDdl({ fields }: StructType, separator = " "): string {
  return fields.map(({ name, type }) => quoteName(name) + separator + toDdl(type)).join(",");
}
