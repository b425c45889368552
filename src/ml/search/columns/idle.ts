import { meanOf, range, sum, varianceOf } from "../../numeric/arrays.js";
import { euclidean } from "../../numeric/metric.js";
import { Points } from "../../numeric/points.js";
import { Random } from "../../numeric/random.js";
import { isTighterThanOneCloud } from "../confidence/cloud-test.js";
import { GROUP_SPREADS } from "../constants.js";
import { BELOW_CLOUD } from "../rules.js";
import type { Measure } from "./shape.js";

/** Groups of any number show at this k, since a few centres gain from them too. */
const TRIAL_K = 4;

/**
 * The columns that have modes of their own, which no other column follows, while those others hold
 * groups. Such gaps are a trait of one column, and would only cut every group in pieces.
 */
export async function idleColumns(measures: readonly Measure[]): Promise<Measure[]> {
  if (measures.length > GROUP_SPREADS.mostColumns) return [];
  const count = Math.min(GROUP_SPREADS.rows, measures.at(0)?.values.length ?? 0);
  const standard = measures.map(({ values, mean, deviation }) =>
    values.slice(0, count).map((value) => (value - mean) / deviation || 0),
  );
  // Rings have one mean, and differ in how far their rows lie from it.
  const sizes = standard.map((column) => {
    const size = column.map(Math.abs);
    const [mean, deviation] = [meanOf(size), Math.sqrt(varianceOf(size))];
    return size.map((value) => (value - mean) / deviation || 0);
  });
  const loners = measures.filter(({ modes: { cuts }, values }, own) => {
    const modes = Int32Array.from(
      range(count),
      (row) => cuts.filter((cut) => values[row] >= cut).length,
    );
    const others = [standard, sizes].flatMap((all) => all.filter((_, at) => at !== own));
    return cuts.length > 0 && !others.some((column) => follows(column, modes, cuts.length + 1));
  });
  const rest = standard.filter((_, at) => !loners.includes(measures[at]));
  if (loners.length === 0 || rest.length < 2) return [];

  const ones = new Float64Array(count).fill(1);
  const points = Points.of(range(count).map((row) => rest.map((column) => column[row])));
  const rows = { points, weights: ones, copies: ones };
  const sample = { rows, metric: euclidean(rest.length), random: new Random(0) };
  return (await isTighterThanOneCloud(sample, TRIAL_K)) ? loners : [];
}

/** Whether a standardised column's mean differs between some modes by more than chance gives. */
function follows(column: Float64Array, modes: Int32Array, count: number): boolean {
  const between = range(count).map((mode) => {
    const own = column.filter((_, row) => modes[row] === mode);
    return own.length > 0 ? own.length * meanOf(own) ** 2 : 0;
  });
  // By chance, the root of this chi-squared sum lies within about 0.7 of the root of its mean.
  return Math.sqrt(sum(between)) > Math.sqrt(count - 1) + BELOW_CLOUD.errors;
}
