import type { Metric } from "../numeric/metric.js";
import type { Sample } from "../numeric/points.js";
import type { Profile } from "../numeric/profile.js";
import type { Random } from "../numeric/random.js";
import { Assigner } from "./assigner.js";
import { SAMPLE } from "./constants.js";
import { descend, type Solution } from "./descend.js";

/** The rows that the client holds, ready to be searched for good centres. */
export interface SearchSample {
  readonly rows: Sample;
  readonly metric: Metric;
  readonly assigner: Assigner;
  /** Makes every random choice of the search, so that one seed gives one result. */
  readonly random: Random;
  /** The rows as one cluster. */
  readonly single: Solution;
  /** The scaled value that stands for a missing number in each column, or NaN where none does. */
  readonly fills?: readonly number[];
  /** The data that the rows were drawn from. If they are all of it, the sample `isWhole`. */
  readonly data: Pick<Profile, "rows" | "distinctRows"> & { readonly isWhole: boolean };
}

/** Some of the rows must have weight. */
export async function searchSample(
  parts: Omit<SearchSample, "assigner" | "single">,
  signal?: AbortSignal,
): Promise<SearchSample> {
  const { points, weights } = parts.rows;
  const assigner = new Assigner(parts.rows, parts.metric, signal);
  const anyRow = points.pick([weights.findIndex((weight) => weight > 0)]);
  const single = await descend(assigner, anyRow, { maxIterations: 1, movement: 0 });
  return { ...parts, assigner, single };
}

export function sampleSize(distinctRows: number, width: number, k: number): number {
  const affordable = Math.min(SAMPLE.mostValues / width, SAMPLE.mostBounds / k);
  const wanted = Math.max(SAMPLE.usualRows, SAMPLE.rowsPerCluster.usual * k);
  const size = distinctRows <= SAMPLE.wholeUpToTimes * wanted ? distinctRows : wanted;
  return Math.ceil(Math.max(Math.min(size, affordable), SAMPLE.rowsPerCluster.least * k));
}

/** The most clusters that the rows can make. */
export function countWeighedRows({ weights }: Sample): number {
  return weights.filter((weight) => weight > 0).length;
}
