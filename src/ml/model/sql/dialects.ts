// All that differs between engines. Every parameter and result is SQL, unless it is the user's text.
import { InputError } from "../../../common/input-error.js";
import { quote } from "../../../common/wording.js";
import { NUMERAL } from "../../features/missing-values.js";
import { TERM } from "../../features/tfidf.js";
import type { SqlDialect } from "./options.js";

export interface Dialect {
  readonly types: { readonly text: string; readonly double: string; readonly float: string };
  /** What `typeOf` calls a float, a double, and the kinds of text. */
  readonly typeNames: { float: string; double: string; texts: readonly string[] };
  /** How a replacement names a pattern's first group. */
  readonly firstGroup: string;
  column(name: string): string;
  /** A literal for text that cannot stand between quotes as it is. */
  escaped(text: string): string;
  numbers(values: readonly number[]): string;
  array(items: readonly string[]): string;
  /** The whole numbers from 0 up to `count`. */
  range(count: number): string;
  /** Counts from 0. */
  at(array: string, index: string): string;
  /** Counts from 1, and is 0 or null for an item that is not there. */
  position(array: string, item: string): string;
  size(array: string): string;
  concat(arrays: readonly string[]): string;
  map(array: string, name: string, body: string): string;
  /** Works `value` out once, however often `body` names it. */
  bind(value: string, name: string, body: string): string;
  /** Adds in order, as every path that labels rows does. `name` is free for a variable. */
  sum(array: string, name: string): string;
  least(array: string, name: string): string;
  /** The absolute value to a power. */
  power(value: string, exponent: number): string;
  log1p(value: string): string;
  typeOf(value: string): string;
  asText(value: string): string;
  /** A column of numbers or booleans as a double. */
  asDouble(column: string): string;
  asDoubles(column: string): string;
  /** Null for text that is no number. `text` is a variable. */
  tryDouble(text: string): string;
  matches(text: string, pattern: string): string;
  /** Unicode's NFC, where the engine has it. */
  readonly compose?: (text: string) => string;
  withoutNul(text: string): string;
  trim(text: string, characters: string): string;
  sha256(text: string): string;
  /** The terms of a text, in lower case. */
  terms(text: string, pattern: string): string;
  /** Fails the query where it is reached. `variable` keeps a planner from reaching it sooner. */
  fail(message: string, variable: string, type: string): string;
}

/**
 * What must not stand in a literal: its delimiters, what cannot be seen, and what Spark's variables
 * and a template engine such as dbt's would expand.
 */
const UNSAFE = /['\\]|[\p{C}\p{M}]|[^\P{Z} ]|\$\{|\{[{%#]/u;

export function literal(dialect: Dialect, text: string): string {
  return UNSAFE.test(text) ? dialect.escaped(text) : `'${text}'`;
}

/** Java, RE2 and PostgreSQL read this alike, and it needs no backslash. */
export function portable({ source }: RegExp): string {
  return source.replaceAll("\\d", "[0-9]").replaceAll("\\.", "[.]");
}

const hexOf = (text: string): string => Buffer.from(text).toString("hex");

function doubleQuoted(name: string): string {
  if (name === "" || name.includes("\0")) {
    throw new InputError(`This dialect has no way to name the column ${quote(name)}`);
  }
  return `"${name.replaceAll('"', '""')}"`;
}

const spark: Dialect = {
  types: { text: "STRING", double: "DOUBLE", float: "FLOAT" },
  typeNames: { float: "float", double: "double", texts: ["string"] },
  firstGroup: "$1",
  column(name) {
    const quoted = `\`${name.replaceAll("`", "``")}\``;
    // Spark expands ${...} before it parses, between quotes too.
    return name.includes("${") ? `IDENTIFIER(${spark.escaped(quoted)})` : quoted;
  },
  // A setting decides what a backslash means, so none is used.
  escaped: (text) => `CAST(X'${hexOf(text)}' AS STRING)`,
  numbers: (values) => `CAST(split('${values.join()}', ',') AS ARRAY<DOUBLE>)`,
  array: (items) => `array(${items.join(", ")})`,
  range: (count) => `sequence(0, ${count - 1})`,
  at: (array, index) => `get(${array}, CAST(${index} AS INT))`,
  position: (array, item) => `array_position(${array}, ${item})`,
  size: (array) => `size(${array})`,
  concat: (arrays) => `concat(${arrays.join(", ")})`,
  map: (array, name, body) => `transform(${array}, ${name} -> ${body})`,
  bind: (value, name, body) => `transform(array(${value}), ${name} -> ${body})[0]`,
  sum: (array, name) => `aggregate(${array}, 0e0, (${name}s, ${name}) -> ${name}s + ${name})`,
  least: (array) => `array_min(${array})`,
  power: (value, exponent) => `power(abs(${value}), ${exponent})`,
  log1p: (value) => `log1p(${value})`,
  typeOf: (value) => `typeof(${value})`,
  asText: (value) => `CAST(${value} AS STRING)`,
  asDouble: (column) => `CAST(${column} AS DOUBLE)`,
  asDoubles: (column) => `CAST(${column} AS ARRAY<DOUBLE>)`,
  tryDouble: (text) => `try_cast(${text} AS DOUBLE)`,
  matches: (text, pattern) => `rlike(${text}, '${pattern}')`,
  withoutNul: (text) => `replace(${text}, chr(0), '')`,
  trim: (text, characters) => `btrim(${text}, ${characters})`,
  sha256: (text) => `sha2(${text}, 256)`,
  terms: (text, pattern) => `regexp_extract_all(lower(${text}), ${spark.escaped(pattern)}, 0)`,
  fail: (message, _, type) => `CAST(raise_error(${message}) AS ${type})`,
};

const duckdb: Dialect = {
  types: { text: "VARCHAR", double: "DOUBLE", float: "FLOAT" },
  typeNames: { float: "FLOAT", double: "DOUBLE", texts: ["VARCHAR"] },
  firstGroup: "\\1",
  column: doubleQuoted,
  escaped: (text) => `decode(unhex('${hexOf(text)}'))`,
  numbers: (values) => `CAST('[${values.join()}]' AS DOUBLE[])`,
  array: (items) => `[${items.join(", ")}]`,
  range: (count) => `range(${count})`,
  at: (array, index) => `(${array})[CAST(${index} AS INT) + 1]`,
  position: (array, item) => `list_position(${array}, ${item})`,
  size: (array) => `len(${array})`,
  concat: (arrays) => `(${arrays.join(" || ")})`,
  map: (array, name, body) => `list_transform(${array}, lambda ${name}: ${body})`,
  bind: (value, name, body) => `list_transform([${value}], lambda ${name}: ${body})[1]`,
  sum: (array) => `coalesce(list_sum(${array}), 0e0)`,
  least: (array) => `list_min(${array})`,
  power: (value, exponent) => `power(abs(${value}), ${exponent})`,
  log1p: (value) => `ln(1 + ${value})`,
  typeOf: (value) => `typeof(${value})`,
  asText: (value) => `CAST(${value} AS VARCHAR)`,
  asDouble: (column) => `CAST(${column} AS DOUBLE)`,
  asDoubles: (column) => `CAST(${column} AS DOUBLE[])`,
  tryDouble: (text) => `try_cast(${text} AS DOUBLE)`,
  matches: (text, pattern) => `regexp_matches(${text}, '${pattern}')`,
  compose: (text) => `nfc_normalize(${text})`,
  withoutNul: (text) => `replace(${text}, chr(0), '')`,
  trim: (text, characters) => `trim(${text}, ${characters})`,
  sha256: (text) => `sha256(${text})`,
  terms(text, pattern) {
    // Its `lower` takes one letter at a time, and so lacks Unicode's rules for İ and a final Σ.
    const dotted = `replace(${text}, chr(304), 'i' || chr(775))`;
    const finalSigma = duckdb.escaped(String.raw`([\p{Lu}\p{Ll}]\pM*)Σ($|[^\p{Lu}\p{Ll}\pM])`);
    const ended = `regexp_replace(${dotted}, ${finalSigma}, ${duckdb.escaped("\\1ς\\2")}, 'g')`;
    const braced = pattern.replace(/\\u(\w{4})/g, "\\x{$1}");
    return `regexp_extract_all(lower(${ended}), ${duckdb.escaped(braced)})`;
  },
  fail: (message, variable, type) =>
    `CAST(error(concat(${message}, left(CAST(${variable} AS VARCHAR), 0))) AS ${type})`,
};

/** A power below this is an error in PostgreSQL, and 0 elsewhere. */
const LEAST_POWER = 1e-300;

const postgresql: Dialect = {
  types: { text: "text", double: "float8", float: "float4" },
  typeNames: {
    float: "real",
    double: "double precision",
    texts: ["text", "character varying", "character"],
  },
  firstGroup: "\\1",
  column: doubleQuoted,
  // Its text cannot hold a NUL, so such a value need only differ from every other.
  escaped: (text) =>
    `convert_from(decode('${hexOf(text.replaceAll("\0", "\uffff"))}', 'hex'), 'UTF8')`,
  numbers: (values) => `CAST('{${values.join()}}' AS float8[])`,
  array: (items) => `ARRAY[${items.join(", ")}]`,
  range: (count) => `ARRAY(SELECT generate_series(0, ${count - 1}))`,
  at: (array, index) => `(${array})[${index} + 1]`,
  position: (array, item) => `array_position(${array}, ${item})`,
  size: (array) => `cardinality(${array})`,
  concat: (arrays) => `(${arrays.join(" || ")})`,
  map: (array, name, body) => `ARRAY(SELECT ${body} FROM unnest(${array}) AS ${name})`,
  // Without OFFSET, the planner would copy the value to each place that names it.
  bind: (value, name, body) =>
    `(SELECT ${body} FROM (SELECT ${value} AS ${name} OFFSET 0) AS ${name}s)`,
  sum: (array, name) => `(SELECT coalesce(sum(${name}), 0) FROM unnest(${array}) AS ${name})`,
  least: (array, name) => `(SELECT min(${name}) FROM unnest(${array}) AS ${name})`,
  power: (value, exponent) =>
    `power(greatest(abs(${value}), ${(LEAST_POWER ** (1 / exponent)).toExponential(0)}), ${exponent})`,
  log1p: (value) => `ln(1 + ${value})`,
  typeOf: (value) => `CAST(pg_typeof(${value}) AS text)`,
  asText: (value) => `(CAST(${value} AS text) COLLATE "default")`,
  // Every branch must suit every type, and only text can be cast from them all.
  asDouble: (column) =>
    `CASE pg_typeof(${column}) WHEN 'boolean'::regtype THEN ${column}::text::boolean::int::float8 ` +
    `WHEN 'real'::regtype THEN ${column}::text::float4::float8 ELSE ${column}::text::float8 END`,
  asDoubles: (column) => `CAST(${column} AS float8[])`,
  tryDouble: (text) =>
    `CASE WHEN ${text} ~ '${portable(NUMERAL)}' AND ${text} !~ '[eE][+-]?[0-9]{5}' THEN ` +
    `CASE WHEN abs(${text}::numeric) < 3e-324 THEN 0 ` +
    `WHEN abs(${text}::numeric) < 1.7976931348623158e308 THEN ${text}::float8 END END`,
  matches: (text, pattern) => `(${text} ~ '${pattern}')`,
  compose: (text) => `normalize(${text})`,
  withoutNul: (text) => text,
  trim: (text, characters) => `btrim(${text}, ${characters})`,
  sha256: (text) => `encode(sha256(convert_to(${text}, 'UTF8')), 'hex')`,
  terms: (text, pattern) =>
    `ARRAY(SELECT (regexp_matches(lower(${text} COLLATE "und-x-icu") COLLATE "default", ` +
    `${postgresql.escaped(pattern === TERM ? termsByRanges() : pattern)}, 'g'))[1])`,
  // No function raises an error, but a failed cast shows its text.
  fail: (message, variable, type) =>
    `CAST(CAST(concat(${message}, left(CAST(${variable} AS text), 0)) AS int) AS ${type})`,
};

/** `TERM` for an engine without Unicode's classes, which are spelt out as ranges. */
function termsByRanges(): string {
  const classes = /(?:\\p\{\w\})+/;
  const isListed = new RegExp(`[${classes.exec(TERM)?.[0] ?? ""}]`, "u");
  const escape = (code: number): string => `\\U${code.toString(16).padStart(8, "0")}`;
  let ranges = "";
  for (let code = 1, start = 1; code <= 0x110000; code++) {
    if (code < 0x110000 && isListed.test(String.fromCodePoint(code))) continue;
    if (start < code) ranges += `${escape(start)}-${escape(code - 1)}`;
    start = code + 1;
  }
  return TERM.replace(classes, ranges);
}

export const DIALECTS: Readonly<Record<SqlDialect, Dialect>> = { spark, postgresql, duckdb };
