import { quote } from "../../../common/wording.js";
import type { RawCell, ReadContext } from "../../table.js";
import { pandasFrame, type Frame } from "./frames.js";
import { isList, isRecord, writtenKey, type JsonRecord } from "./values.js";

/**
 * The rows inside a file's only value, in the shapes that web APIs and pandas write. Undefined when
 * the value is itself a row.
 */
export function unwrap(value: RawCell, label: string, context: ReadContext): Frame | undefined {
  if (isList(value)) return { rows: value };
  if (!isRecord(value)) return undefined;
  const frame = pandasFrame(value, label, context);
  if (frame) return frame;
  const rows = rowsInside(value, label, context.warnings);
  return rows && { rows };
}

function rowsInside(
  value: JsonRecord,
  label: string,
  warnings: Set<string>,
): RawCell[] | undefined {
  const lists = listsOfRecords(value).sort(([, a], [, b]) => b.length - a.length);
  if (lists.length > 1)
    warnings.add(`Read the longest list in ${label}, ${quote(writtenKey(lists[0][0]))}`);
  if (lists.length > 0) return lists[0][1];

  const members = Object.values(value);
  if (members.length === 0) return [];
  if (members.every(isList)) {
    if (members.length === 1 && members[0].every(isList)) return members[0];
    return members.every((list) => list.length === members[0].length)
      ? transpose(value)
      : undefined;
  }
  if (!members.every(isRecord)) return undefined;
  // Columns by row number that leave out their gaps, or else rows by their ids.
  return Object.keys(members[0]).every((key) => /^\d+$/.test(writtenKey(key)))
    ? transpose(value)
    : members;
}

function listsOfRecords(record: JsonRecord, depth = 0): [string, RawCell[]][] {
  return Object.entries(record).flatMap(([key, member]): [string, RawCell[]][] => {
    if (isRecord(member)) {
      return depth < 2 && key !== "schema" ? listsOfRecords(member, depth + 1) : [];
    }
    return isList(member) && member.length > 0 && member.every(isRecord) ? [[key, member]] : [];
  });
}

/** Turns columns, each a list or a record by row number, into rows. */
function transpose(columns: JsonRecord): RawCell[] {
  const entries = Object.entries(columns) as [string, JsonRecord][];
  const rows = new Map<string, [string, RawCell][]>();
  for (const [name, cells] of entries) {
    for (const [key, cell] of Object.entries(cells)) {
      if (!rows.has(key)) rows.set(key, []);
      rows.get(key)?.push([name, cell]);
    }
  }
  return [...rows.values()].map((row) => Object.fromEntries(row));
}
