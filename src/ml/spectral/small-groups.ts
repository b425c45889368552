import { largestFirst, range } from "../numeric/arrays.js";
import type { FloatRows } from "../numeric/float-rows.js";
import { addScaled } from "../numeric/vectors.js";

/** Each side of a split keeps this share of the rows, which bounds the depth of the splitting. */
const LEAST_SHARE = 0.1;
const STEERING_ROWS = 128;

/**
 * Divides rows into groups of near neighbours, by bisecting 2-means. A group has from `least` rows
 * to one under twice that, unless there are fewer in all.
 */
export function smallGroups(rows: FloatRows, members: number[], least: number): number[][] {
  if (members.length < 2 * least) return [members];
  // A few rows, evenly spaced, are enough to find the direction of a split.
  const spacing = Math.ceil(members.length / STEERING_ROWS);
  const steering = members.filter((_, at) => at % spacing === 0);
  const end = rows.row(steering[0]);
  const [farthest] = largestFirst(steering.map((row) => rows.costUpTo(end, row, Infinity)));
  const between = ([left, right]: number[][]): Float64Array => {
    const direction = meanOfRows(rows, left);
    addScaled(direction, -1, meanOfRows(rows, right));
    return direction;
  };
  const rough = splitAlong(between([[steering[0]], [steering[farthest]]]), rows, steering, least);
  const sides = splitAlong(between(rough), rows, members, least);
  return sides.flatMap((side) => smallGroups(rows, side, least));
}

export function meanOfRows({ values, width }: FloatRows, members: readonly number[]): Float64Array {
  const mean = new Float64Array(width);
  for (const row of members) {
    for (let column = 0; column < width; column++) mean[column] += values[row * width + column];
  }
  for (let column = 0; column < width; column++) mean[column] /= members.length;
  return mean;
}

/** The cut across a direction that leaves the least variance along it. */
function splitAlong(
  direction: Float64Array,
  rows: FloatRows,
  members: readonly number[],
  least: number,
): number[][] {
  const count = members.length;
  const places = members.map((row) => rows.placeAlong(direction, row));
  const mean = places.reduce((total, place) => total + place) / count;
  const order = range(count).sort((left, right) => places[left] - places[right]);
  const fewest = Math.max(least, Math.floor(LEAST_SHARE * count));

  let [cut, mostGain, offsets] = [fewest, 0, 0];
  for (let size = 1; size <= count - fewest; size++) {
    offsets += places[order[size - 1]] - mean;
    const gain = offsets ** 2 / (size * (count - size));
    if (size >= fewest && gain > mostGain) [cut, mostGain] = [size, gain];
  }
  const sorted = order.map((at) => members[at]);
  return [sorted.slice(0, cut), sorted.slice(cut)];
}
