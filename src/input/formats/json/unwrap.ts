import { quote } from "../../../common/wording.js";
import type { RawCell } from "../../table.js";

export function isRecord(value: unknown): value is Record<string, RawCell> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isList(value: unknown): value is RawCell[] {
  return Array.isArray(value);
}

/**
 * The rows inside a file's only value, in the shapes that web APIs and pandas write. Undefined when
 * the value is itself a row.
 */
export function unwrap(
  value: RawCell,
  label: string,
  warnings: Set<string>,
): RawCell[] | undefined {
  if (isList(value)) return value;
  if (!isRecord(value)) return undefined;
  if (isList(value.columns) && isList(value.data) && value.data.every(isList)) {
    const names = value.columns.map(String);
    return value.data.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
  }

  const lists = listsOfRecords(value).sort(([, a], [, b]) => b.length - a.length);
  if (lists.length > 1) warnings.add(`Read the longest list in ${label}, ${quote(lists[0][0])}`);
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
  // pandas writes {"x": {"0": 1}} by default, and {"0": {"x": 1}} for orient="index".
  return Object.keys(members[0]).every((key) => /^\d+$/.test(key)) ? transpose(value) : members;
}

function listsOfRecords(record: Record<string, RawCell>, depth = 0): [string, RawCell[]][] {
  return Object.entries(record).flatMap(([key, member]): [string, RawCell[]][] => {
    if (isRecord(member)) {
      return depth < 2 && key !== "schema" ? listsOfRecords(member, depth + 1) : [];
    }
    return isList(member) && member.length > 0 && member.every(isRecord) ? [[key, member]] : [];
  });
}

/** Turns columns, each a list or a record by row number, into rows. */
function transpose(columns: Record<string, RawCell>): RawCell[] {
  const entries = Object.entries(columns) as [string, Record<string, RawCell>][];
  const keys = new Set(entries.flatMap(([, cells]) => Object.keys(cells)));
  return [...keys].map((key) =>
    Object.fromEntries(entries.map(([name, cells]) => [name, cells[key]])),
  );
}
