import { largestFirst, leastBy } from "../numeric/arrays.js";
import type { StopRule } from "../numeric/lloyd.js";
import type { Points } from "../numeric/points.js";
import { DESCENT, LOCAL_SEARCH } from "./constants.js";
import { descend, descendFully, type Solution } from "./descend.js";
import { localSearch } from "./local-search.js";
import type { SearchSample } from "./search-sample.js";
import { withHartiganMoves } from "./hartigan.js";

/** Where the passes over all rows begin. */
export interface Start {
  readonly centres: Points;
  /** The descent that led here, if it ran on every row and leaves the passes nothing to do. */
  readonly descent?: Solution;
}

/** Draws starts of k centres, after any that is known already, until there are `restarts`. */
export async function drawStarts(
  restarts: number,
  draw: () => Points | Promise<Points>,
  known?: Points,
): Promise<Points[]> {
  const starts = known ? [known] : [];
  while (starts.length < restarts) starts.push(await draw());
  return starts;
}

/**
 * Descends from each start on the sample and keeps the cheapest, which the local search improves
 * if `search` is on. If the sample holds every distinct row, no iteration on Spark need follow.
 */
export async function bestStart(
  { assigner, random, data: { isWhole } }: SearchSample,
  starts: readonly Points[],
  search: boolean,
  stop: StopRule,
): Promise<Start> {
  if (!search && !isWhole && starts.length === 1) return { centres: starts[0] };

  const maxIterations = Math.min(DESCENT.trial.maxIterations, stop.maxIterations);
  const rule = search || !isWhole ? { ...DESCENT.trial, maxIterations } : stop;
  const descents: Solution[] = [];
  for (const start of starts) descents.push(await descend(assigner, start, rule));
  let best = leastBy(descents, ({ cost }) => cost);
  if (search) best = await localSearch(assigner, best, random, LOCAL_SEARCH.thorough, rule);
  if (search && isWhole) {
    best = await descendFully(assigner, best, stop.maxIterations);
    best = await withHartiganMoves(assigner, best, stop.maxIterations);
  }
  return { centres: best.centres, descent: isWhole ? best : undefined };
}

/** Numbers the clusters from the heaviest down, as the sample has them. */
export function heaviestFirst({ assigner }: SearchSample, start: Start): Start {
  assigner.assign(start.centres);
  return { ...start, centres: start.centres.pick(largestFirst(assigner.clusterWeights())) };
}
