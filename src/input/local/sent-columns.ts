import { F, isNested, isNumeric, type Column, type DataType } from "../../dataframe/index.js";
import { type Block } from "../block.js";
import { columnReader } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type Table } from "../table.js";
import type { ColumnValues, ValueType } from "../types.js";

export type SentType = ValueType | "binary";
export type SentValues = ColumnValues | readonly Uint8Array[];

/** A column that the client works out and sends. */
export interface SentColumn {
  readonly name: string;
  readonly type: SentType;
  /** About how much room a value takes in Spark. */
  readonly bytes: number;
  /** The table's columns that it comes from. */
  readonly positions: readonly number[];
  /** Present if it holds the parsed values of one column. */
  readonly planned?: PlannedColumn;
  readonly values: (block: Block) => SentValues;
  /** Gives a value that travels as text or bytes its own type again. */
  readonly restore?: (sent: Column) => Column;
}

export function parsedColumn(column: PlannedColumn): SentColumn {
  const { position, profile, tally } = column;
  const text = profile.type === "string" ? meanTextLength(column) : 0;
  const bytes = 8 + 8 * Math.max(tally.lists.longest, tally.words.vectors.longest) + text;
  const { name, type } = profile;
  return {
    name,
    type,
    bytes,
    positions: [position],
    planned: column,
    values: columnReader(column),
  };
}

/** The cells of a column as they were written. */
export function textColumn(column: PlannedColumn, prefix: string, { stored }: Table): SentColumn {
  const { position, profile, tally } = column;
  const type = stored?.types[position];
  return {
    name: prefix + profile.name,
    type: "string",
    bytes: 16 + 20 * tally.lists.longest + meanTextLength(column),
    positions: [position],
    values: (block) =>
      Array.from({ length: block.rowCount }, (_, row) => {
        const cell = block.written(row, position);
        // Only a typed format tells an empty text from none.
        return cellText(cell) || (stored && cell !== null && cell !== undefined ? "" : null);
      }),
    restore: type && ((text) => fromText(text, type)),
  };
}

/** Undoes `cellText`. Times of day, intervals and records stay text. */
function fromText(text: Column, type: DataType): Column {
  if (type.kind === "binary") return F.unbase64(text);
  if (type.kind === "array" && !isNested(type.element)) return F.from_json(text, type);
  return isNumeric(type) || /^(boolean|date|timestamp)/.test(type.kind) ? text.cast(type) : text;
}

function meanTextLength({ tally: { words } }: PlannedColumn): number {
  return words.characters / Math.max(1, words.count);
}

export function rowBytes(columns: readonly SentColumn[]): number {
  return columns.reduce((sum, { bytes }) => sum + bytes, 0);
}
