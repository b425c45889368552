import type { DataType } from "../dataframe/types/index.js";
import type { Block } from "./block.js";
import { ExactNumber } from "./cells/exact-number.js";
import type { InspectOptions } from "./options.js";

/** A cell as its format stores it. An object is a list, a record, bytes or an `ExactNumber`. */
export type RawCell = string | number | bigint | boolean | object | null | undefined;

export interface RawRow {
  readonly cells: RawCell[];
  /** Where the row starts in its file, from 1. */
  readonly line: number;
  /** The cells to show for a row that does not fit the columns, and so has no values. */
  readonly written?: readonly RawCell[];
}

/** The part of a table that is needed. Formats that store rows whole give everything anyway. */
export interface TablePart {
  /** Positions of the columns. Cells of the others may be undefined. */
  readonly columns?: readonly number[];
  readonly rowLimit?: number;
}

/** How the cells of delimited text are separated. */
export interface Dialect {
  readonly delimiter: string;
  /** A run of delimiters counts as one. With a space, tabs are part of the run. */
  readonly runs: boolean;
}

/** What a format says about a column, which its cells would not show. */
export interface DeclaredColumn {
  readonly forcing?: "categorical";
  /** Why it is no default feature. */
  readonly leftOut?: string;
}

/** Rows from any format, before their cells are given a meaning. */
export interface Table {
  /** As written, and blank where there is none. JSON adds to them while it is first read. */
  readonly names: readonly string[];
  readonly hasHeader: boolean;
  /** By name as written. The caller's own choice of a kind comes first. */
  readonly declared?: ReadonlyMap<string, DeclaredColumn>;
  /** In a sparse format, the value of every column that the file does not mention. */
  readonly absent?: RawCell;
  /** What the footer of a Parquet or ORC file, or the headers of an Arrow file, tell. */
  readonly stored?: {
    readonly rowCount: number;
    /** Undefined for a column whose values Spark cannot hold exactly. */
    readonly types: readonly (DataType | undefined)[];
  };
  read(part?: TablePart): AsyncIterable<Block>;
}

/** What every reader is given. Warnings are a set, so that reading twice does not repeat them. */
export interface ReadContext {
  readonly options: InspectOptions;
  readonly warnings: Set<string>;
}

export function isBlank(cell: RawCell): boolean {
  return typeof cell === "string" ? cell.trim() === "" : cell === null || cell === undefined;
}

/** Bytes are Base64, and lists and records are JSON. No number loses a digit. */
export function cellText(cell: RawCell): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell !== "object" || cell instanceof ExactNumber) return String(cell);
  if (cell instanceof Uint8Array) return Buffer.from(cell).toString("base64");
  if (Array.isArray(cell)) return `[${cell.map(jsonText).join()}]`;
  const members = Object.entries(cell as Record<string, RawCell>);
  return `{${members.map(([key, value]) => `${jsonText(key)}:${jsonText(value)}`).join()}}`;
}

function jsonText(cell: RawCell): string {
  const isText = typeof cell === "string" || cell instanceof Uint8Array;
  return isText ? JSON.stringify(cellText(cell)) : cellText(cell) || "null";
}
