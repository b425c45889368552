import { pick, range, sum } from "./arrays.js";
import { normalise } from "./direction.js";
import type { Metric } from "./metric.js";
import type { Points, WeightedPoints } from "./points.js";

/** Moves `centre` to the best place for the given rows. Without any weight it stays, giving false. */
export function placeCentre(
  centre: Float64Array,
  { points, weights }: WeightedPoints,
  members: Int32Array,
  metric: Metric,
): boolean {
  // A row without weight can lie so far out that it would take the others' digits.
  const rows = withWeight(members, weights);
  if (rows.length === 0) return false;
  const rowWeights = pick(weights, rows);

  const { numbers, update, exponent } = metric;
  if (update !== "minimiser")
    placeAtMean(centre, meanOf(points, rows, rowWeights, numbers), metric);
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
function meanOf(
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

/** The c with the least sum of weight * |value - c|^exponent. For exponent 1, the lower median. */
export function minimiser(values: Float64Array, weights: Float64Array, exponent: number): number {
  return exponent === 1 ? lowerMedian(values, weights) : rootOfSlope(values, weights, exponent);
}

function lowerMedian(values: Float64Array, weights: Float64Array): number {
  const order = range(values.length).sort((left, right) => values[left] - values[right]);
  let left = sum(weights) / 2;
  let position = 0;
  while (position < order.length - 1 && (left -= weights[order[position]]) > 0) position++;
  return values[order[position]];
}

const ROOT_STEPS = 60;
const ROOT_PRECISION = 1e-12;

/** The cost is convex, so its slope has one root: Newton's steps, or halving where they stray. */
function rootOfSlope(values: Float64Array, weights: Float64Array, exponent: number): number {
  let low = values.reduce((least, value) => Math.min(least, value));
  let high = values.reduce((most, value) => Math.max(most, value));
  const closeEnough = (high - low) * ROOT_PRECISION;
  let centre = (low + high) / 2;
  let lastStep = high - low;

  // Under exponent 2 the curvature has no bound beside a value, so a tiny step proves nothing.
  const isStalled = (step: number, slope: number): boolean => {
    if (exponent >= 2 || Math.abs(step) > closeEnough) return false;
    const reach = 2 * Math.max(closeEnough, Number.EPSILON * Math.abs(centre));
    const beyond = slopeAt(centre - Math.sign(slope) * reach, values, weights, exponent);
    return Math.sign(beyond.slope) * slope > 0;
  };

  for (let step = 0; step < ROOT_STEPS && lastStep > closeEnough; step++) {
    const { slope, curvature } = slopeAt(centre, values, weights, exponent);
    if (slope > 0) high = centre;
    else low = centre;
    const newton = centre - slope / curvature;
    const isSafe = newton >= low && newton <= high && Math.abs(newton - centre) <= lastStep / 2;
    const next = isSafe && !isStalled(newton - centre, slope) ? newton : (low + high) / 2;
    lastStep = Math.abs(next - centre);
    centre = next;
  }
  return centre;
}

/** The cost's first two derivatives, each over the exponent. */
function slopeAt(
  centre: number,
  values: Float64Array,
  weights: Float64Array,
  exponent: number,
): { slope: number; curvature: number } {
  let slope = 0;
  let curvature = 0;
  for (let index = 0; index < values.length; index++) {
    const gap = centre - values[index];
    const term = gap === 0 ? 0 : weights[index] * Math.abs(gap) ** (exponent - 2);
    slope += term * gap;
    curvature += term * (exponent - 1);
  }
  return { slope, curvature };
}

export interface Movement {
  /** Summed over the centres and their numeric columns. */
  readonly squared: number;
  readonly modesChanged: boolean;
}

export function movement(
  { values: before, width }: Points,
  { values: after }: Points,
  metric: Metric,
): Movement {
  let squared = 0;
  let modesChanged = false;
  for (let index = 0; index < before.length; index++) {
    const step = after[index] - before[index];
    if (index % width < metric.numbers) squared += step * step;
    else if (step !== 0) modesChanged = true;
  }
  return { squared, modesChanged };
}

/** The stop rule: no mode changed, and the summed squared movement is within the tolerance. */
export function isWithin({ squared, modesChanged }: Movement, tolerance: number): boolean {
  return squared <= tolerance && !modesChanged;
}
