import { largestFirst, range } from "../../numeric/arrays.js";
import { normalise } from "../../numeric/direction.js";
import { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";

/** A sum of this many rows, with random signs, is as good as normal. */
const ROWS_MIXED = 12;

/**
 * Rows with no groups that are otherwise like the given ones. Every column keeps its values, in a
 * new order. Numbers still rise and fall together as they did, but as in one normal cloud (a
 * Gaussian copula), and categories are shuffled.
 */
export function asOneCloud(points: Points, numbers: number, random: Random): Points {
  const { values, width, count } = points;
  const lenders = Int32Array.from({ length: count * ROWS_MIXED }, () => random.below(count));
  const signs = Int8Array.from(lenders, () => 2 * random.below(2) - 1);
  const normalScores = Float64Array.from(range(count), (rank) =>
    normalQuantile((rank + 0.5) / count),
  );
  const cloud = Points.zeros(count, width);
  const [column, scores, mixed] = range(3).map(() => new Float64Array(count));
  for (let at = 0; at < width; at++) {
    for (let row = 0; row < count; row++) column[row] = values[row * width + at];
    const order = largestFirst(column);
    for (
      let first = 0, end = 1, total = normalScores[0];
      end <= count;
      total += normalScores[end++]
    ) {
      if (end < count && column[order[end]] === column[order[first]]) continue;
      for (let rank = first; rank < end; rank++) scores[order[rank]] = total / (end - first);
      [first, total] = [end, 0];
    }
    for (let row = 0; row < count; row++) {
      let total = at < numbers ? 0 : random.uniform();
      for (let term = row * ROWS_MIXED; at < numbers && term < (row + 1) * ROWS_MIXED; term++) {
        total -= signs[term] * scores[lenders[term]];
      }
      mixed[row] = total;
    }
    largestFirst(mixed).forEach(
      (row, rank) => (cloud.values[row * width + at] = column[order[rank]]),
    );
  }
  return cloud;
}

/** The same for texts, whose topics are their correlations. Each gets as many terms as it had. */
export function withTermsDealt({ values, width, count }: Points, random: Random): Points {
  const places: number[] = [];
  values.forEach((value, place) => value !== 0 && places.push(place));
  const cloud = Points.zeros(count, width);
  random.shuffle([...places]).forEach((from, at) => {
    const rowStart = places[at] - (places[at] % width);
    cloud.values[rowStart + (from % width)] = values[from];
  });
  cloud.rows().forEach(normalise);
  return cloud;
}

/** Tukey's approximation. */
function normalQuantile(share: number): number {
  return 4.91 * (share ** 0.14 - (1 - share) ** 0.14);
}
