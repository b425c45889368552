import { pick, range, sum } from "./arrays.js";
import type { Sample } from "./points.js";
import type { Random } from "./random.js";

/** Thinning always keeps a row with this many times the mean weight of the rows that it gives. */
const HEAVY = 2;

/**
 * Puts a sample in an order that depends on its rows and the seed alone, so that any first part of
 * it is a sample too. Rows that filling or scaling has made identical are folded together.
 */
export function shuffleSample({ points, weights, copies }: Sample, random: Random): Sample {
  const { values, width } = points;
  const compare = (left: number, right: number): number => {
    for (let column = 0; column < width; column++) {
      const one = values[left * width + column];
      const other = values[right * width + column];
      if (one === other || Object.is(one, other)) continue;
      // A missing value sorts last.
      return one < other || Number.isNaN(other) ? -1 : 1;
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

export function subsample({ points, weights, copies }: Sample, rows: readonly number[]): Sample {
  return { points: points.pick(rows), weights: pick(weights, rows), copies: pick(copies, rows) };
}

/**
 * Thins a shuffled sample to about `count` rows: the heaviest, and the first of the others, whose
 * weights are raised to stand for those left out.
 */
export function thin(whole: Sample, count: number): { rows: number[]; sample: Sample } {
  const all = range(whole.points.count);
  if (all.length <= count) return { rows: all, sample: whole };
  const heavyWeight = (HEAVY * sum(whole.weights)) / count;
  const heavy = all.filter((row) => whole.weights[row] > heavyWeight);
  const light = all.filter((row) => whole.weights[row] <= heavyWeight);
  const rows = [...heavy, ...light.slice(0, count - heavy.length)];
  const { points, weights, copies } = subsample(whole, rows);
  const factor = light.length / (rows.length - heavy.length);
  const scaled = weights.map((weight, at) => (at < heavy.length ? weight : weight * factor));
  return { rows, sample: { points, weights: scaled, copies } };
}
