import type { Metric } from "./metric.js";

/**
 * Takes a raw row to the coordinates that are compared. Rows are packed raw, so the statistics
 * behind a scaling come from the packed rows, and no scan is spent on them.
 */
export interface Scaling {
  /** For every column, the raw value that replaces a missing one. */
  readonly fills: readonly number[];
  /** Each numeric column becomes (raw - offset) * factor. */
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

/** Scales a raw row, in which NaN and the infinities are missing values. */
export function scaleRow(scaling: Scaling, raw: ArrayLike<number>): Float64Array {
  const { fills, offsets, factors, unitLength } = scaling;
  const row = new Float64Array(fills.length);
  let squaredNorm = 0;
  for (let column = 0; column < row.length; column++) {
    row[column] = Number.isFinite(raw[column]) ? raw[column] : fills[column];
    if (column < offsets.length) {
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

/** Takes scaled coordinates back to the input's units. */
export function unscaleRow({ offsets, factors }: Scaling, row: Float64Array): Float64Array {
  return row.map((value, column) =>
    column < offsets.length ? value / factors[column] + offsets[column] : value,
  );
}
