// What Parquet, ORC and Arrow share: typed columns, stored in groups of rows.
import { setImmediate } from "node:timers/promises";
import { formatDecimal } from "../../dataframe/values/decimal.js";
import { sliceBlock, type Block, type RowSource } from "../block.js";
import { ExactNumber, isNumber } from "../cells/exact-number.js";
import type { RawCell } from "../table.js";

/** Few enough for a block of lists or of very many columns, and enough for one of a few numbers. */
const BLOCK_ROWS = 1024;

export type Cells = ArrayLike<RawCell>;

/** Cuts a group of rows into blocks. Only the columns that were asked for have cells. */
export async function* blocksOf(
  columns: readonly (Cells | undefined)[],
  rowCount: number,
  rowsBefore: number,
  source: RowSource,
): AsyncGenerator<Block> {
  const numbers = columns.map((cells) => cells && numbersAmong(cells));
  const cell = (row: number, position: number): RawCell => columns[position]?.[row];
  const group: Block = {
    source,
    rowCount,
    numbers: (position) => numbers[position] && { values: numbers[position].subarray(0, rowCount) },
    cell,
    written: cell,
    line: (row) => rowsBefore + row + 1,
  };
  for (let start = 0; start < rowCount; start += BLOCK_ROWS) {
    yield sliceBlock(group, start, Math.min(rowCount, start + BLOCK_ROWS));
    // Nothing here waits, so signals and timers need a turn.
    await setImmediate();
  }
}

/** With NaN wherever only the cell says what it holds. Undefined for a column of something else. */
export function numbersAmong(cells: Cells): Float64Array | undefined {
  if (cells instanceof Float64Array) return cells;
  const values = new Float64Array(cells.length);
  for (let row = 0; row < values.length; row++) {
    const cell = cells[row];
    if (typeof cell === "number") values[row] = cell;
    else if (typeof cell === "bigint") {
      const value = Number(cell);
      values[row] = Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : NaN;
    } else if (cell === null || cell === undefined || isNumber(cell)) values[row] = NaN;
    else return undefined;
  }
  return values;
}

export function decimalCell(unscaled: bigint, scale: number): RawCell {
  return ExactNumber.of(formatDecimal(unscaled, scale));
}

/** ISO 8601 with every digit. A tick is 10^-`digits` seconds, and the count starts in 1970. */
export function timeText(ticks: bigint, digits: number, isUtc: boolean): string {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const time = new Date(1000 * Number((ticks - fraction) / perSecond));
  if (Number.isNaN(time.getTime())) return String(ticks);
  const decimals = String(fraction)
    .padStart(digits, "0")
    .replace(/(000)+$/, "");
  const seconds = time.toISOString().slice(0, -".000Z".length);
  return `${seconds}${fraction > 0 ? `.${decimals}` : ""}${isUtc ? "Z" : ""}`;
}

export function dayText(epochDays: number): string {
  return timeText(BigInt(Math.floor(epochDays)) * 86_400n, 0, false).split("T")[0];
}

export function clockText(ticks: bigint, digits: number): string {
  return timeText(ticks, digits, false).replace(/.*T/, "");
}
