// The shapes in which pandas' `to_json` writes a whole frame or series as one object.
import { counted } from "../../../common/wording.js";
import { isNumber } from "../../cells/exact-number.js";
import { nameKey, uniqueNames } from "../../column-names.js";
import { namedColumns } from "../../options.js";
import { cellText, type DeclaredColumn, type RawCell, type ReadContext } from "../../table.js";
import { isList, isRecord, orderedKey, writtenKey, type JsonRecord } from "./values.js";

const INDEX = "index";
const INDEX_COLUMN: DeclaredColumn = { leftOut: "it is the index that pandas wrote" };
/** What an index holds and a column is seldom named: numbers and dates. */
const ROW_LABEL = /^(-?\d+(\.\d+)?$|\d{4}-\d\d)/;

/** Rows that were found inside a value. */
export interface Frame {
  readonly rows: readonly RawCell[];
  /** By column name. */
  readonly declared?: ReadonlyMap<string, DeclaredColumn>;
}

/** Undefined if the value has none of the shapes. */
export function pandasFrame(
  value: JsonRecord,
  label: string,
  context: ReadContext,
): Frame | undefined {
  return (
    splitFrame(value) ??
    tableFrame(value) ??
    nestedFrame(value, label, context) ??
    series(value, context)
  );
}

/** `orient="split"`. A series has a `name` in place of `columns`. */
function splitFrame(value: JsonRecord): Frame | undefined {
  const { columns, name, index, data } = value;
  if (!isList(data)) return undefined;
  const labels = isList(index) && index.length === data.length ? index : [];
  if (isList(columns) && data.every(isList)) return frameOf(columns.map(labelText), labels, data);
  const isSeries =
    "name" in value && Object.keys(value).every((key) => /^(name|index|data)$/.test(key));
  if (!isSeries || data.some(isRecord)) return undefined;
  return frameOf(
    [labelText(name) || "value"],
    labels,
    data.map((cell) => [cell]),
  );
}

/** `orient="table"`, whose schema tells the index and the categories. */
function tableFrame({ schema, data }: JsonRecord): Frame | undefined {
  if (!isRecord(schema) || !isList(schema.fields) || !isList(data)) return undefined;
  const keys = "pandas_version" in schema && isList(schema.primaryKey) ? schema.primaryKey : [];
  const declared = new Map<string, DeclaredColumn>();
  for (const { name, constraints } of schema.fields.filter(isRecord)) {
    const codes = isRecord(constraints) && isList(constraints.enum) ? constraints.enum : [];
    // An index that was given a name may well be a feature.
    if (keys.includes(name) && /^(index|level_\d+)$/.test(cellText(name)))
      declared.set(cellText(name), INDEX_COLUMN);
    else if (codes.some((code) => typeof code === "number"))
      declared.set(cellText(name), { forcing: "categorical" });
  }
  return { rows: data, declared };
}

/** An object of objects: the default, with the columns outside, or `orient="index"`. */
function nestedFrame(value: JsonRecord, label: string, context: ReadContext): Frame | undefined {
  const [outer, members] = [Object.keys(value), Object.values(value)];
  if (outer.length === 0 || !members.every(isRecord)) return undefined;
  const inner = Object.keys(members[0]);
  const isRegular = members.every(
    (member) =>
      Object.keys(member).length === inner.length &&
      inner.every((key) => Object.hasOwn(member, key)),
  );
  // One member is more often a wrapper around a list of rows than a column.
  const wraps =
    outer.length === 1 &&
    !areRowLabels(inner) &&
    Object.values(members[0]).some((cell) => typeof cell === "object");
  if (!isRegular || wraps) return undefined;

  const grid = members.map((member) => inner.map((key) => member[key]));
  const turned = inner.map((_, at) => grid.map((cells) => cells[at]));
  let columnsAreOuter = outerAreColumns(
    { outer, inner, grid, turned },
    namedColumns(context.options),
  );
  if (columnsAreOuter === undefined) {
    columnsAreOuter = inner.length > outer.length;
    const [rows, columns] = [outer.length, inner.length].sort((a, b) => b - a);
    // A table of a usual shape leaves no real doubt.
    if (rows < 3 * columns) {
      context.warnings.add(
        `${label} does not tell rows from columns, and was read as ${counted(rows, "row")} of ` +
          `${counted(columns, "column")}. In pandas, orient="split" leaves no doubt`,
      );
    }
  }
  return columnsAreOuter
    ? keyedFrame(outer.map(labelText), inner.map(labelText), turned)
    : keyedFrame(inner.map(labelText), outer.map(labelText), grid);
}

interface Nested {
  readonly outer: readonly string[];
  readonly inner: readonly string[];
  /** The cells by outer key, and by inner key. */
  readonly grid: readonly (readonly RawCell[])[];
  readonly turned: readonly (readonly RawCell[])[];
}

/** Goes through the signs of a side that holds the columns, until only one side shows one. */
function outerAreColumns(
  { outer, inner, grid, turned }: Nested,
  expected: readonly string[],
): boolean | undefined {
  const signsOf = (
    names: readonly string[],
    labels: readonly string[],
    columns: Nested["grid"],
  ): boolean[] => [
    columns.every(isOfOneType),
    // Years often name columns, so they prove nothing.
    areRowLabels(labels) && !areRowLabels(names) && !areYears(labels),
    holdsAny(names, expected),
  ];
  const forInner = signsOf(inner, outer, turned);
  return signsOf(outer, inner, grid).find((sign, at) => sign !== forInner[at]);
}

/** A series by default is one object of values by row label. */
function series(value: JsonRecord, { options }: ReadContext): Frame | undefined {
  const labels = Object.keys(value);
  const cells = Object.values(value);
  const isColumn =
    labels.length > 1 && areRowLabels(labels) && !cells.some(isRecord) && !cells.some(isList);
  if (!isColumn || holdsAny(labels, namedColumns(options))) return undefined;
  return keyedFrame(
    ["value"],
    labels.map(labelText),
    cells.map((cell) => [cell]),
  );
}

/** Keys that are the numbers from 0 give the rows' order, since other tools shuffle an object's keys. */
function keyedFrame(
  columns: readonly string[],
  keys: readonly string[],
  data: readonly (readonly RawCell[])[],
): Frame {
  const order = [...keys.keys()].sort((a, b) => Number(keys[a]) - Number(keys[b]));
  if (!countsFromZero(order.map((row) => keys[row]))) return frameOf(columns, keys, data);
  return frameOf(
    columns,
    [],
    order.map((row) => data[row]),
  );
}

/** The index becomes a first column, unless it only counts the rows. */
function frameOf(
  columns: readonly string[],
  labels: readonly RawCell[],
  data: readonly (readonly RawCell[])[],
): Frame {
  const texts = labels.map(labelText);
  const hasIndex = !countsFromZero(texts);
  const unique = uniqueNames(hasIndex ? [...columns, INDEX] : columns);
  const index = hasIndex ? unique.pop() : undefined;
  const rows = data.map((cells, row) =>
    Object.fromEntries([
      ...(index === undefined ? [] : [[index, texts[row]] as const]),
      ...unique.map((name, at) => [orderedKey(name), cells[at]] as const),
    ]),
  );
  return { rows, declared: new Map(index === undefined ? [] : [[index, INDEX_COLUMN]]) };
}

/** A label of several levels is a list. */
function labelText(label: RawCell): string {
  return isList(label) ? label.map(cellText).join(" ") : writtenKey(cellText(label));
}

function areRowLabels(keys: readonly string[]): boolean {
  return keys.every((key) => ROW_LABEL.test(writtenKey(key)));
}

function areYears(keys: readonly string[]): boolean {
  return keys.every((key) => /^(19|20)\d\d$/.test(writtenKey(key)));
}

function countsFromZero(keys: readonly string[]): boolean {
  return keys.every((key, at) => writtenKey(key) === String(at));
}

function holdsAny(keys: readonly string[], names: readonly string[]): boolean {
  const known = new Set(keys.map(nameKey));
  return names.some((name) => known.has(nameKey(name)));
}

function isOfOneType(cells: readonly RawCell[]): boolean {
  return (
    new Set(cells.filter((cell) => cell !== null).map((cell) => isNumber(cell) || typeof cell))
      .size <= 1
  );
}
