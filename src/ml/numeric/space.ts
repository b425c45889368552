import type { Metric } from "./metric.js";
import type { Profile } from "./profile.js";

/**
 * Takes a raw row to the coordinates that are compared. Rows are packed raw, so the statistics
 * behind a scaling come from the packed rows, and no scan is spent on them.
 */
export interface Scaling {
  /** For every column, the raw value that replaces a missing one. */
  readonly fills: readonly number[];
  /** For each numeric column, what `compress` does to it first. Absent if all would be 0. */
  readonly knees?: readonly number[];
  /** Each numeric column then becomes (value - offset) * factor. */
  readonly offsets: readonly number[];
  readonly factors: readonly number[];
  /** Whether the coordinates are then divided by their Euclidean norm, unless that is 0. */
  readonly unitLength: boolean;
}

/** All that is needed to compare a raw row with a centre. Centres are always scaled. */
export interface Space {
  readonly scaling: Scaling;
  readonly metric: Metric;
}

/**
 * A symmetric log scale, which is nearly straight between -knee and knee, so that 0 and
 * negative values have a place on it. A knee of 0 leaves the value as it is.
 */
export function compress(value: number, knee: number): number {
  return knee > 0 ? Math.sign(value) * Math.log1p(Math.abs(value) / knee) : value;
}

/** Undoes `compress`. */
export function expand(value: number, knee: number): number {
  return knee > 0 ? Math.sign(value) * Math.expm1(Math.abs(value)) * knee : value;
}

/** Scales a raw row, in which NaN and the infinities are missing values, into `row`. */
export function scaleRow(
  scaling: Scaling,
  raw: ArrayLike<number>,
  row: Float64Array = new Float64Array(scaling.fills.length),
): Float64Array {
  const { fills, knees, offsets, factors, unitLength } = scaling;
  let squaredNorm = 0;
  for (let column = 0; column < row.length; column++) {
    row[column] = Number.isFinite(raw[column]) ? raw[column] : fills[column];
    if (column < offsets.length) {
      if (knees) row[column] = compress(row[column], knees[column]);
      row[column] = (row[column] - offsets[column]) * factors[column];
      squaredNorm += row[column] * row[column];
    }
  }
  if (unitLength && squaredNorm > 0) {
    const norm = Math.sqrt(squaredNorm);
    for (let column = 0; column < offsets.length; column++) row[column] /= norm;
  }
  return row;
}

/** For each column, a size that no scaled value of the profiled rows exceeds. */
export function reachOf(scaling: Scaling, { minima, maxima }: Profile): number[] {
  if (scaling.unitLength) return minima.map(() => 1);
  const ends = [minima, maxima, scaling.fills].map((raw) => scaleRow(scaling, raw));
  return minima.map((_, column) => Math.max(...ends.map((end) => Math.abs(end[column]))));
}

/** Takes scaled coordinates back to the input's units. */
export function unscaleRow({ knees, offsets, factors }: Scaling, row: Float64Array): Float64Array {
  return row.map((value, column) =>
    column < offsets.length
      ? expand(value / factors[column] + offsets[column], knees?.[column] ?? 0)
      : value,
  );
}
