import { greatest, sum } from "d3-array";
import { Random } from "../../ml/numeric/random.js";
import { addScaled, dot, orthonormalise } from "../../ml/numeric/vectors.js";

export interface Component {
  /** Each row's place along it. */
  readonly scores: Float64Array;
  /** Of the whole variance, from 0 to 1. */
  readonly share: number;
}

/** Directions of nearly equal variance converge slowly, but then either makes as good a picture. */
const MOST_ITERATIONS = 30;
const TOLERANCE = 1e-5;

/**
 * The two directions of most variance in centred columns, by power iteration. A step is linear in
 * the size of the data, where a full decomposition of hundreds of columns would take seconds.
 */
export function principalComponents(
  columns: readonly Float64Array[],
  rows: number,
): [Component, Component] {
  const total = sum(columns, (column) => dot(column, column));
  const directions: Float64Array[] = [];
  const next = (): Component => {
    const direction = widestDirection(columns, rows, directions);
    directions.push(direction);
    const scores = project(columns, rows, direction);
    return { scores, share: total > 0 ? dot(scores, scores) / total : 0 };
  };
  return [next(), next()];
}

/** A unit vector at right angles to the earlier ones, or zeros if no variance is left. */
function widestDirection(
  columns: readonly Float64Array[],
  rows: number,
  earlier: readonly Float64Array[],
): Float64Array {
  const random = new Random(earlier.length);
  let direction = Float64Array.from(columns, () => random.uniform() - 0.5);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const scores = project(columns, rows, direction);
    const next = Float64Array.from(columns, (column) => dot(column, scores));
    if (!orthonormalise(next, earlier)) return next.fill(0);
    const hasSettled = iteration > 0 && dot(next, direction) > 1 - TOLERANCE;
    direction = next;
    if (hasSettled) break;
  }
  // The sign is arbitrary: let the column that counts most rise along the axis.
  const sign = Math.sign(greatest(direction, (weight: number) => Math.abs(weight)) ?? 1);
  return direction.map((weight) => weight * sign);
}

function project(
  columns: readonly Float64Array[],
  rows: number,
  direction: Float64Array,
): Float64Array {
  const scores = new Float64Array(rows);
  columns.forEach((column, index) => addScaled(scores, direction[index], column));
  return scores;
}
