import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { nameKey } from "../column-names.js";
import { converterFor } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type RawRow } from "../table.js";
import type { CellValue, LoadOptions, ValueType } from "../types.js";
import type { ProfiledFiles } from "./inspect.js";

/** A column that the client works out and sends. */
export interface SentColumn {
  readonly name: string;
  readonly type: ValueType;
  /** About how much room a value takes in Spark. */
  readonly bytes: number;
  /** The table's column that it comes from, if any. */
  readonly position?: number;
  readonly value: (row: RawRow, rowNumber: number) => CellValue;
}

/** The values of some rows, column by column. */
export interface ValueBatch {
  readonly rowCount: number;
  readonly columns: readonly CellValue[][];
}

/** The chosen columns, then those that the options add. */
export function sentColumns(
  files: ProfiledFiles,
  chosen: readonly PlannedColumn[],
  { storedPrefix, rowNumber }: LoadOptions,
): SentColumn[] {
  const sent = chosen.map(parsedColumn);
  if (storedPrefix !== undefined) {
    sent.push(...files.planned.map((column) => textColumn(column, storedPrefix)));
  }
  if (rowNumber === undefined) return sent;
  if (sent.some(({ name }) => nameKey(name) === nameKey(rowNumber))) {
    throw new InputError(`rowNumber must not be the name of a column, got ${quote(rowNumber)}`);
  }
  return [...sent, { name: rowNumber, type: "number", bytes: 8, value: (_, number) => number }];
}

function parsedColumn(column: PlannedColumn): SentColumn {
  const { position, profile, tally } = column;
  const convert = converterFor(column);
  const text = profile.type === "string" ? meanTextLength(column) : 0;
  const bytes = 8 + 8 * tally.lists.longest + text;
  return {
    name: profile.name,
    type: profile.type,
    bytes,
    position,
    value: ({ cells }) => convert(cells[position]),
  };
}

function textColumn(column: PlannedColumn, prefix: string): SentColumn {
  const { position, profile } = column;
  return {
    name: prefix + profile.name,
    type: "string",
    bytes: 16 + meanTextLength(column),
    position,
    value: ({ cells, written = cells }) => cellText(written[position]) || null,
  };
}

function meanTextLength({ tally: { words } }: PlannedColumn): number {
  return words.characters / Math.max(1, words.count);
}

export function rowBytes(columns: readonly SentColumn[]): number {
  return columns.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** Reads the columns' values in batches of about `batchBytes`. */
export async function* valueBatches(
  files: ProfiledFiles,
  sent: readonly SentColumn[],
  batchBytes: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<ValueBatch> {
  const batchRows = batchBytes / rowBytes(sent);
  const positions = new Set(sent.flatMap(({ position }) => position ?? []));
  let columns = sent.map((): CellValue[] => []);
  let rowsBefore = 0;
  for await (const { rows } of files.read({ columns: [...positions] })) {
    signal?.throwIfAborted();
    for (const [at, { value }] of sent.entries()) {
      const values = columns[at];
      for (let row = 0; row < rows.length; row++) values.push(value(rows[row], rowsBefore + row));
    }
    rowsBefore += rows.length;
    if (columns[0].length < batchRows) continue;
    yield { rowCount: columns[0].length, columns };
    columns = sent.map(() => []);
  }
  if (columns[0].length > 0) yield { rowCount: columns[0].length, columns };
}
