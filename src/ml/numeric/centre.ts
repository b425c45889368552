import { pick, range, sum } from "./arrays.js";
import { normalise } from "./direction.js";
import type { Metric } from "./metric.js";
import { minimiser } from "./minimiser.js";
import type { Points, WeightedPoints } from "./points.js";

/**
 * Moves `centre` to the best place for the given rows. Without any weight it stays, giving false.
 */
export function placeCentre(
  centre: Float64Array,
  { points, weights }: WeightedPoints,
  members: Int32Array,
  metric: Metric,
): boolean {
  // Rows of weight 0 are dropped: a far one, as the origin of the offsets, would cost precision.
  const rows = withWeight(members, weights);
  if (rows.length === 0) return false;
  const rowWeights = pick(weights, rows);

  const { numbers, update, exponent } = metric;
  if (update !== "minimiser")
    placeAtMean(centre, weightedMean(points, rows, rowWeights, numbers), metric);
  const first = update === "minimiser" ? 0 : numbers;
  columnsFrom(first, points, rows).forEach((cells, index) => {
    const column = first + index;
    centre[column] =
      column < numbers ? minimiser(cells, rowWeights, exponent) : mode(cells, rowWeights);
  });
  return true;
}

/** Most data has no row to leave out, and is spared the copy. */
function withWeight(rows: Int32Array, weights: Float64Array): Int32Array {
  for (let at = 0; at < rows.length; at++) {
    if (weights[rows[at]] === 0) return rows.filter((row) => weights[row] > 0);
  }
  return rows;
}

/** The rows' columns from `first` on. Rows lie far apart in memory, so each is visited once. */
function columnsFrom(first: number, { values, width }: Points, rows: Int32Array): Float64Array[] {
  const count = rows.length;
  const cells = new Float64Array(count * (width - first));
  for (let at = 0; at < count; at++) {
    const start = rows[at] * width + first;
    for (let index = 0; index < width - first; index++) {
      cells[index * count + at] = values[start + index];
    }
  }
  return range(width - first).map((index) => cells.subarray(index * count, (index + 1) * count));
}

/** The weighted mean of the rows' first `numbers` columns. */
function weightedMean(
  points: Points,
  rows: Int32Array,
  rowWeights: Float64Array,
  numbers: number,
): Float64Array {
  const { values, width } = points;
  // Summing offsets from one row keeps a value that all rows share exact.
  const first = points.row(rows[0]);
  const offsets = new Float64Array(numbers);
  for (let at = 1; at < rows.length; at++) {
    const start = rows[at] * width;
    const rowWeight = rowWeights[at];
    for (let column = 0; column < numbers; column++) {
      offsets[column] += rowWeight * (values[start + column] - first[column]);
    }
  }
  const weight = sum(rowWeights);
  for (let column = 0; column < numbers; column++) {
    offsets[column] = first[column] + offsets[column] / weight;
  }
  return offsets;
}

/** Takes the mean, or its direction. Where that has none, the centre stays. */
export function placeAtMean(centre: Float64Array, mean: Float64Array, metric: Metric): void {
  if (metric.update !== "direction" || normalise(mean)) centre.set(mean);
}

/** The weight of each code, all zero between calls. It is several times faster than a `Map`. */
let codeWeights = new Float64Array(256);

/** The code with the most weight, of codes that count from 0. The lowest wins a tie. */
export function mode(codes: Float64Array, weights: Float64Array): number {
  let highest = 0;
  for (let index = 0; index < codes.length; index++) highest = Math.max(highest, codes[index] | 0);
  if (highest >= codeWeights.length) codeWeights = new Float64Array(2 * highest);
  const totals = codeWeights;
  for (let index = 0; index < codes.length; index++) totals[codes[index] | 0] += weights[index];

  let best = 0;
  let most = -1;
  for (let index = 0; index < codes.length; index++) {
    const code = codes[index] | 0;
    if (totals[code] > most || (totals[code] === most && code < best)) {
      best = code;
      most = totals[code];
    }
  }
  for (let index = 0; index < codes.length; index++) totals[codes[index] | 0] = 0;
  return best;
}
