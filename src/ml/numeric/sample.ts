import { range } from "./arrays.js";
import { Points, type Sample } from "./points.js";
import type { Random } from "./random.js";

/**
 * Puts a sample in an order that depends on its rows and the seed alone, so that any first part of
 * it is a sample too. Rows that filling or scaling has made identical are folded together.
 */
export function shuffleSample({ points, weights, copies }: Sample, random: Random): Sample {
  const { values, width } = points;
  const compare = (left: number, right: number): number => {
    for (let column = 0; column < width; column++) {
      const difference = values[left * width + column] - values[right * width + column];
      if (difference !== 0) return difference;
    }
    return 0;
  };
  const distinct: { row: number; weight: number; copies: number }[] = [];
  for (const row of range(points.count).sort(compare)) {
    const last = distinct.at(-1);
    if (last && compare(last.row, row) === 0) {
      last.weight += weights[row];
      last.copies += copies[row];
    } else {
      distinct.push({ row, weight: weights[row], copies: copies[row] });
    }
  }
  random.shuffle(distinct);
  return {
    points: points.pick(distinct.map(({ row }) => row)),
    weights: Float64Array.from(distinct, ({ weight }) => weight),
    copies: Float64Array.from(distinct, (entry) => entry.copies),
  };
}

/** At most the first `count` rows, without copying them. */
export function headOf({ points, weights, copies }: Sample, count: number): Sample {
  return {
    points: new Points(points.values.subarray(0, count * points.width), points.width),
    weights: weights.subarray(0, count),
    copies: copies.subarray(0, count),
  };
}
