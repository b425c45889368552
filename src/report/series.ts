import { range, rollups } from "d3-array";
import type { UsedColumn } from "./summary.js";

export interface NumberSeries {
  readonly kind: "number";
  readonly name: string;
  /** NaN where a value is missing. */
  readonly values: Float64Array;
  /** The column that it is, or the array column that it is a part of. */
  readonly column: string;
  readonly position?: number;
}

export interface WordSeries {
  readonly kind: "category" | "text";
  readonly name: string;
  readonly values: readonly (string | null)[];
}

/** One column of a sample. An array column makes a series for each position. */
export type Series = NumberSeries | WordSeries;

/** Turns rows, whose values follow the order of `columns`, into series. */
export function toSeries(
  columns: readonly UsedColumn[],
  rows: readonly (readonly unknown[])[],
): Series[] {
  return columns.flatMap(({ name, kind }, index): Series | Series[] => {
    const cells = rows.map((row) => row[index]);
    if (kind === "number") return { kind, name, column: name, values: toNumbers(cells) };
    if (kind !== "vector") return { kind, name, values: cells.map(toWord) };
    const arrays = cells as readonly (ArrayLike<unknown> | null | undefined)[];
    return range(arrays.find(Boolean)?.length ?? 0).map((position) => ({
      kind: "number",
      name: `${name}[${position}]`,
      values: toNumbers(arrays.map((array) => array?.[position])),
      column: name,
      position,
    }));
  });
}

/** Each value that is present with its count, the commonest first. */
export function tally(values: readonly (string | null)[]): [value: string, count: number][] {
  return rollups(
    values.filter((value) => value !== null),
    ({ length }) => length,
    (value) => value,
  ).sort(([, a], [, b]) => b - a);
}

export function toWord(cell: unknown): string | null {
  if (cell === null || cell === undefined) return null;
  if (typeof cell === "string") return cell;
  return typeof cell === "bigint" ? cell.toString() : JSON.stringify(cell);
}

/** The mean and the standard deviation of the values that are present, or 0 for none. */
export function moments(values: Float64Array): { mean: number; deviation: number } {
  let [count, mean, squares] = [0, 0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    const step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
  }
  return { mean, deviation: Math.sqrt(squares / (count || 1)) };
}

function toNumbers(cells: readonly unknown[]): Float64Array {
  const numbers = new Float64Array(cells.length);
  cells.forEach((cell, row) => {
    const number = Number(cell ?? NaN);
    numbers[row] = Number.isFinite(number) ? number : NaN;
  });
  return numbers;
}
