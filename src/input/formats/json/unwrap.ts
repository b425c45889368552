// The shapes in which web APIs and pandas' `to_json` write a whole table as one value.
import { counted, quote } from "../../../common/wording.js";
import { isNumber } from "../../cells/exact-number.js";
import { nameKey, uniqueNames } from "../../column-names.js";
import { checkColumnCount } from "../../limits.js";
import { namedColumns } from "../../options.js";
import { cellText, type DeclaredColumn, type RawCell, type ReadContext } from "../../table.js";
import { isList, isRecord, orderedKey, writtenKey, type JsonRecord } from "./values.js";

const INDEX_COLUMN: DeclaredColumn = { leftOut: "it is the index that pandas wrote" };

type Grid = readonly (readonly RawCell[])[];

/** Rows that were found inside a value. */
export interface Frame {
  readonly rows: readonly RawCell[];
  /** By column name. */
  readonly declared?: ReadonlyMap<string, DeclaredColumn>;
}

/** Undefined when the value is itself a row. */
export function unwrap(value: RawCell, label: string, context: ReadContext): Frame | undefined {
  if (isList(value)) return { rows: value };
  if (!isRecord(value)) return undefined;
  const [keys, members] = [Object.keys(value), Object.values(value)];
  // `orient="split"`, in which a series has a `name` in place of `columns`.
  const { columns, name, index, data, schema } = value;
  const labels = isList(index) && isList(data) && index.length === data.length ? index : [];
  if (isList(columns) && isList(data) && data.every(isList)) return frameOf(columns, labels, data);
  if (/^name,(index,)?data$/.test(keys.join()) && isList(data) && !data.some(isRecord)) {
    return frameOf(
      [name ?? "value"],
      labels,
      data.map((cell) => [cell]),
    );
  }
  if (isRecord(schema) && isList(data)) return { rows: data, declared: declaredBy(schema) };

  const lists = listsOfRecords(value).sort(([, a], [, b]) => b.length - a.length);
  if (lists.length > 1)
    context.warnings.add(`Read the longest list in ${label}, ${quote(lists[0][0])}`);
  if (lists.length > 0) return { rows: lists[0][1] };
  if (members.every(isList)) {
    const [first = []] = members;
    if (members.length <= 1 && first.every(isList)) return { rows: first };
    const rows = first.map((_, row) => members.map((list) => list[row]));
    return members.every(({ length }) => length === first.length)
      ? frameOf(keys, [], rows)
      : undefined;
  }
  if (members.every(isRecord)) return nestedFrame(keys, members, label, context);
  // A series by default is one object of values by row label.
  const isSeries =
    keys.length > 1 && areRowLabels(keys) && !members.some(isRecord) && !members.some(isList);
  if (!isSeries || isExpected(keys, context)) return undefined;
  return keyedFrame(
    ["value"],
    keys,
    members.map((cell) => [cell]),
  );
}

/** The schema of `orient="table"` tells the index, unless it was given a name, and the categories. */
function declaredBy({ fields, primaryKey }: JsonRecord): Frame["declared"] {
  const declared = new Map<string, DeclaredColumn>();
  for (const { name, constraints } of isList(fields) ? fields.filter(isRecord) : []) {
    const codes = isRecord(constraints) && isList(constraints.enum) ? constraints.enum : [];
    const isIndex =
      isList(primaryKey) && primaryKey.includes(name) && /^(index|level_\d+)$/.test(cellText(name));
    if (isIndex) declared.set(cellText(name), INDEX_COLUMN);
    else if (codes.some(isNumber)) declared.set(cellText(name), { forcing: "categorical" });
  }
  return declared;
}

function listsOfRecords(record: JsonRecord, depth = 0): [string, RawCell[]][] {
  return Object.entries(record).flatMap(([key, member]): [string, RawCell[]][] => {
    if (isList(member)) return member.length > 0 && member.every(isRecord) ? [[key, member]] : [];
    const mayWrap = isRecord(member) && depth < 2 && !areRowLabels(Object.keys(member));
    return mayWrap && key !== "schema" ? listsOfRecords(member, depth + 1) : [];
  });
}

/** An object of objects: pandas' default, with the columns outside, or `orient="index"`. */
function nestedFrame(
  outer: readonly string[],
  members: readonly JsonRecord[],
  label: string,
  context: ReadContext,
): Frame {
  const inner = [...new Set(members.flatMap((member) => Object.keys(member)))];
  const isRegular = members.every((member) => Object.keys(member).length === inner.length);
  if (!isRegular && !areRowLabels(inner)) return { rows: members };
  checkColumnCount(Math.min(outer.length, inner.length), label);
  const byOuter = members.map((member) => inner.map((key) => member[key] ?? null));
  const byInner = inner.map((_, at) => byOuter.map((cells) => cells[at]));

  // The signs that a side holds the columns. The first that only one side shows decides.
  const signsOf = (
    names: readonly string[],
    labels: readonly string[],
    columns: Grid,
  ): boolean[] => [
    columns.every(isOfOneType),
    // Years often name columns, so they prove nothing.
    areRowLabels(labels) &&
      !areRowLabels(names) &&
      !labels.every((key) => /^ (19|20)\d\d$/.test(key)),
    isExpected(names, context),
  ];
  const forInner = signsOf(inner, outer, byInner);
  const shown = signsOf(outer, inner, byOuter).find((sign, at) => sign !== forInner[at]);
  const [rows, columns] = [outer.length, inner.length].sort((a, b) => b - a);
  if (shown === undefined && rows < 3 * columns) {
    context.warnings.add(
      `${label} does not tell rows from columns, and was read as ${counted(rows, "row")} of ` +
        `${counted(columns, "column")}. In pandas, orient="split" leaves no doubt`,
    );
  }
  const areOuter = shown ?? inner.length > outer.length;
  return areOuter ? keyedFrame(outer, inner, byInner) : keyedFrame(inner, outer, byOuter);
}

/** Keys that are the numbers from 0 give the rows' order, since other tools shuffle an object's keys. */
function keyedFrame(columns: readonly string[], keys: readonly string[], data: Grid): Frame {
  const order = [...keys.keys()].sort((a, b) => Number(keys[a]) - Number(keys[b]));
  const isCount = order.every((row, at) => writtenKey(keys[row]) === String(at));
  return frameOf(columns, isCount ? [] : keys, isCount ? order.map((row) => data[row]) : data);
}

/** The index becomes a first column, unless it only counts the rows. */
function frameOf(columns: readonly RawCell[], labels: readonly RawCell[], data: Grid): Frame {
  // A label of several levels is a list.
  const textOf = (label: RawCell): string => writtenKey([label].flat().map(cellText).join(" "));
  const names = uniqueNames([...columns.map(textOf), "index"]).map(orderedKey);
  const index = names.splice(-1)[0];
  const hasIndex = labels.some((label, at) => textOf(label) !== String(at));
  const rows = data.map((cells, row) => ({
    ...(hasIndex && { [index]: textOf(labels[row]) }),
    ...Object.fromEntries(names.map((name, at) => [name, cells[at]])),
  }));
  return { rows, declared: new Map(hasIndex ? [[index, INDEX_COLUMN]] : []) };
}

/** Numbers and dates are what an index holds, and what a column is seldom named. */
function areRowLabels(keys: readonly string[]): boolean {
  return keys.every((key) => /^( ?-?\d+(\.\d+)?$|\d{4}-\d\d)/.test(key));
}

/** True if one of the keys is a column that the caller has named. */
function isExpected(keys: readonly string[], { options }: ReadContext): boolean {
  const known = new Set(keys.map(nameKey));
  return namedColumns(options).some((name) => known.has(nameKey(name)));
}

function isOfOneType(cells: readonly RawCell[]): boolean {
  const present = cells.filter((cell) => cell !== null);
  return new Set(present.map((cell) => isNumber(cell) || typeof cell)).size <= 1;
}
