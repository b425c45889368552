import { addCombination, addScaled, dots, orthonormalise } from "./vectors.js";

/** Moves some rows so that their mean is 0, in place, and gives that mean. */
export function subtractMean(rows: readonly Float64Array[]): Float64Array {
  const mean = new Float64Array(rows.at(0)?.length ?? 0);
  for (const row of rows) addScaled(mean, 1 / rows.length, row);
  for (const row of rows) addScaled(row, -1, mean);
  return mean;
}

/**
 * Up to `count` orthonormal directions, roughly those in which centred rows spread most, by subspace
 * iteration.
 */
export function mainAxesOf(
  rows: readonly Float64Array[],
  count: number,
  steps: number,
): Float64Array[] {
  let axes = rows.filter((_, at) => at % Math.ceil(rows.length / count) === 0);
  for (let step = 0; step < steps; step++) {
    const turned: Float64Array[] = [];
    for (const axis of axes) {
      const next = addCombination(new Float64Array(axis.length), rows, dots(axis, rows));
      if (orthonormalise(next, turned)) turned.push(next);
    }
    axes = turned;
  }
  return axes;
}
