import type { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { VALLEYS } from "../constants.js";

const ROWS_CHECKED_FOR_TIES = 200;

/**
 * Adds uniform noise to discrete columns, up to halfway to the next values. The steps of a count, a
 * rating or a flag would otherwise pass for gaps between groups.
 */
export function jittered(points: Points, numbers: number, random: Random): Points {
  if (numbers > VALLEYS.mostJitteredColumns) return points;
  const smooth = points.copy();
  const { values, width, count } = smooth;
  const column = new Float64Array(count);
  for (let at = 0; at < numbers; at++) {
    for (let row = 0; row < count; row++) column[row] = values[row * width + at];
    // A column with no tie among its first rows is not discrete, and is spared the sort.
    const first = column.subarray(0, ROWS_CHECKED_FOR_TIES);
    if (new Set(first).size === first.length) continue;
    const steps = column.toSorted().filter((value, place, all) => value !== all[place - 1]);
    if (steps.length === 1 || steps.length > count / 2) continue;
    const places = new Map(Array.from(steps, (value, place) => [value, place]));
    column.forEach((value, row) => {
      const place = places.get(value) ?? 0;
      const below = place > 0 ? value - steps[place - 1] : steps[1] - value;
      const above = place < steps.length - 1 ? steps[place + 1] - value : below;
      values[row * width + at] += (random.uniform() * (below + above) - below) / 2;
    });
  }
  return smooth;
}
