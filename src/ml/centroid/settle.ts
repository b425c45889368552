import { largestFirst, leastBy } from "../numeric/arrays.js";
import { lloyd, TRIAL, type Solution } from "../numeric/lloyd.js";
import type { Points } from "../numeric/points.js";
import { improve, polish, THOROUGH } from "../numeric/search.js";
import type { Problem } from "./problem.js";

/** Where the passes over all rows begin. */
export interface Start {
  readonly centres: Points;
  /** The descent that led here, if it ran on every row and leaves the passes nothing to do. */
  readonly descent?: Solution;
}

/** Does on the sample all that can be done there: restarts, the search, or the whole descent. */
export function settleOnSample(
  problem: Problem,
  starts: readonly Points[],
  search: boolean,
): Start {
  const { assigner, isWhole, stop, random } = problem;
  if (!search && !isWhole && starts.length === 1) return { centres: starts[0] };

  const trial = { ...TRIAL, maxIterations: Math.min(TRIAL.maxIterations, stop.maxIterations) };
  const descents = starts.map((start) => lloyd(assigner, start, search || !isWhole ? trial : stop));
  let best = leastBy(descents, ({ cost }) => cost);
  if (search) best = improve(assigner, best, random, THOROUGH, trial);
  if (search && isWhole) best = polish(assigner, best, stop.maxIterations);
  return { centres: best.centres, descent: isWhole ? best : undefined };
}

/** Numbers the clusters from the heaviest down, as the sample has them. */
export function heaviestFirst({ assigner }: Problem, start: Start): Start {
  assigner.assign(start.centres);
  return { ...start, centres: start.centres.pick(largestFirst(assigner.clusterWeights())) };
}
