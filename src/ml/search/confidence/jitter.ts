import type { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { withTiesSpread } from "../ties.js";

/** Along a line through more columns than this, their steps blur by themselves. */
const MOST_COLUMNS = 50;
/** A column with no tie among its first rows is not rounded, and is spared the sort. */
const ROWS_CHECKED = 200;

/** The rows with the rounding of their numbers undone. */
export function jittered(points: Points, numbers: number, random: Random): Points {
  if (numbers > MOST_COLUMNS) return points;
  const smooth = points.copy();
  const { values, width, count } = smooth;
  const column = new Float64Array(count);
  for (let at = 0; at < numbers; at++) {
    for (let row = 0; row < count; row++) column[row] = values[row * width + at];
    const first = column.subarray(0, ROWS_CHECKED);
    if (new Set(first).size === first.length) continue;
    withTiesSpread(column, random).forEach((value, row) => (values[row * width + at] = value));
  }
  return smooth;
}
