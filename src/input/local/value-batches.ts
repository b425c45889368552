import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { F, isNested, isNumeric, type Column, type DataType } from "../../dataframe/index.js";
import { sliceBlock, type Block } from "../block.js";
import { nameKey } from "../column-names.js";
import { columnReader } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type Table } from "../table.js";
import type { CellValue, ColumnValues, LoadOptions, ValueType } from "../types.js";
import type { ProfiledFiles } from "./inspect.js";

/** A bundle is an array of doubles, of one length in every row, and with no null. */
export type SentType = ValueType | "bundle";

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
  readonly values: (block: Block, rowsBefore: number) => ColumnValues;
  /** Gives a value that travels as text its stored type again. */
  readonly restore?: (text: Column) => Column;
}

/** The values of some rows, column by column. */
export interface ValueBatch {
  readonly rowCount: number;
  readonly columns: readonly ColumnValues[];
}

/** The chosen columns, then those that the options add. */
export function sentColumns(
  files: ProfiledFiles,
  chosen: readonly PlannedColumn[],
  { storedPrefix, rowNumber }: LoadOptions,
): SentColumn[] {
  const sent = chosen.map(parsedColumn);
  if (storedPrefix !== undefined) {
    sent.push(...files.planned.map((column) => textColumn(column, storedPrefix, files.table)));
  }
  if (rowNumber === undefined) return sent;
  if (sent.some(({ name }) => nameKey(name) === nameKey(rowNumber))) {
    throw new InputError(`rowNumber must not be the name of a column, got ${quote(rowNumber)}`);
  }
  const values = ({ rowCount }: Block, rowsBefore: number): ColumnValues =>
    new Float64Array(rowCount).map((_, row) => rowsBefore + row);
  return [...sent, { name: rowNumber, type: "number", bytes: 8, positions: [], values }];
}

export function parsedColumn(column: PlannedColumn): SentColumn {
  const { position, profile, tally } = column;
  const text = profile.type === "string" ? meanTextLength(column) : 0;
  const bytes = 8 + 8 * Math.max(tally.lists.longest, tally.words.vectors.longest) + text;
  return {
    name: profile.name,
    type: profile.type,
    bytes,
    positions: [position],
    planned: column,
    values: columnReader(column),
  };
}

function textColumn(column: PlannedColumn, prefix: string, { stored }: Table): SentColumn {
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

/** Reads the table again, as far as these columns need it. */
export async function* readFor(
  files: ProfiledFiles,
  sent: readonly SentColumn[],
  signal: AbortSignal | undefined,
): AsyncGenerator<Block> {
  const columns = [...new Set(sent.flatMap(({ positions }) => positions))];
  for await (const batch of files.read({ columns })) {
    signal?.throwIfAborted();
    yield batch;
  }
}

/** The columns' values, in batches of about that many bytes. */
export async function* valueBatches(
  batches: AsyncIterable<Block>,
  sent: readonly SentColumn[],
  bytes: number,
): AsyncGenerator<ValueBatch> {
  const batchRows = Math.ceil(bytes / rowBytes(sent));
  const emptyColumns = (): (Float64Array | CellValue[])[] =>
    sent.map(({ type }) => (type === "number" ? new Float64Array(batchRows) : []));
  let columns: ReturnType<typeof emptyColumns> | undefined;
  let [rowCount, rowsBefore] = [0, 0];
  for await (const whole of batches) {
    for (let start = 0; start < whole.rowCount;) {
      const block = sliceBlock(
        whole,
        start,
        Math.min(whole.rowCount, start + batchRows - rowCount),
      );
      columns ??= emptyColumns();
      for (const [at, column] of columns.entries()) {
        const values = sent[at].values(block, rowsBefore + rowCount);
        if (column instanceof Float64Array) column.set(values as Float64Array, rowCount);
        else for (const value of values) column.push(value);
      }
      start += block.rowCount;
      rowCount += block.rowCount;
      if (rowCount < batchRows) continue;
      yield { rowCount, columns };
      [columns, rowCount, rowsBefore] = [undefined, 0, rowsBefore + rowCount];
    }
  }
  if (!columns) return;
  yield { rowCount, columns: columns.map((column) => column.slice(0, rowCount)) };
}
