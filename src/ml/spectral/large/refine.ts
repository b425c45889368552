import type { ShardedGraph } from "../../engine/shard-types.js";
import { range, sum } from "../../numeric/arrays.js";
import type { Step } from "../../numeric/graph.js";
import type { Points } from "../../numeric/points.js";
import { rowsOf, type EmbeddingSettings } from "../embedding.js";
import { chebyshevSteps, cutoffFor, degreeFor } from "../solver/chebyshev.js";
import { hasSlowed, WALK } from "../solver/power.js";
import type { Eigenpair } from "../solver/subspace.js";
import { ritzPairs, type Grouping, type LargePair } from "./ritz.js";

/** Going on to the client's 1e-5 takes hundreds of products, and moves hardly a row. */
const DEFAULT_RESIDUAL = { scos: 0.02, ascos: 0.04 };

/**
 * The products of each round, and how far its filter damps. Each product is a stage of one query,
 * and Spark plans the rest anew after every stage, so short rounds are tried first.
 */
const ROUNDS = [
  { degree: 7, gain: 20 },
  { degree: 15, gain: 200 },
  { degree: 31, gain: 2000 },
];

/**
 * From the third round on, if the client holds every node and so can resume from the last round.
 * The error that is left is smooth, and a lower gain moves the filter's cutoff down to it.
 */
const LATER_ROUND = { degree: 15, gain: 3 };

/** The most that one filter may favour a direction. Beyond it, floats lose the others. */
const MOST_GAIN = 1e4;

export interface Refined {
  /** Those that were sought, lowest first. */
  readonly pairs: readonly LargePair[];
  readonly products: number;
  readonly tolerance: number;
  readonly converged: boolean;
}

/**
 * Multilevel refinement. The coarse graph's eigenvectors, constant on each group, are smoothed by a
 * few products with the whole graph. `wanted` says how many of the pairs must converge.
 */
export async function refine(
  graph: ShardedGraph,
  grouping: Grouping,
  coarse: readonly Eigenpair[],
  wanted: (pairs: readonly LargePair[]) => number,
  settings: EmbeddingSettings,
): Promise<Refined> {
  const { method, maxIterations, tolerance = DEFAULT_RESIDUAL[method] } = settings;
  const holdsAll = graph.landmarks.rows.count === graph.nodeCount;
  // ASCoS's own tolerance is the change per step, which exists only if each round resumes the last.
  const goesByChange = holdsAll && method === "ascos" && settings.tolerance !== undefined;
  const isCoarse = grouping.volumes.length < graph.nodeCount;
  let start = byGroup(coarse, grouping);
  let last = coarse;
  let products = 0;
  for (let round = 0; ; round++) {
    const { degree, gain } = holdsAll && round > 1 ? LATER_ROUND : ROUNDS[round];
    // Where each node is a group, there are no steps to smooth, and the start may well be right.
    const most = round === 0 && !isCoarse ? 0 : Math.min(degree, maxIterations - products - 1);
    const highest = last[last.length - 1].value;
    const steps = method === "scos" ? smoothing(most, gain, highest) : walk(most);
    const pairs = await ritzPairs(await graph.filter(start, steps), grouping);
    products += steps.length + 1;

    const needed = pairs.slice(0, wanted(pairs));
    const converged = goesByChange
      ? round > 0 && hasSlowed(total(last.slice(0, needed.length)), total(needed), most, tolerance)
      : needed.every(({ residual }) => residual <= tolerance);
    // Nothing stays on Spark between rounds. Unless the client holds every node, a round starts
    // from the groups' means, and only a longer one gets further.
    const isLast = products + 1 >= maxIterations || (!holdsAll && round + 1 === ROUNDS.length);
    if (converged || isLast) return { pairs, products, tolerance, converged };
    start = holdsAll ? byLandmark(pairs) : byGroup(pairs, grouping);
    last = pairs;
  }
}

function total(pairs: readonly Eigenpair[]): number {
  return sum(pairs.map(({ value }) => value));
}

/**
 * A Chebyshev filter of at most `most` products, whose cutoff stays above the `highest` sought
 * value.
 */
function smoothing(most: number, gain: number, highest: number): Step[] {
  if (most === 0) return [];
  const cutoff = Math.min(1.99, Math.max(cutoffFor(gain, most), 1.1 * highest));
  return chebyshevSteps(cutoff, Math.min(most, degreeFor(MOST_GAIN, 0, cutoff)));
}

export function walk(steps: number): Step[] {
  return Array<Step>(steps).fill(WALK);
}

function byGroup(pairs: readonly Eigenpair[], { volumes }: Grouping): Points {
  const levels = pairs.map(({ vector }) =>
    vector.map((entry, group) => entry && entry / Math.sqrt(volumes[group])),
  );
  return rowsOf(levels, range(volumes.length));
}

function byLandmark(pairs: readonly LargePair[]): Points {
  const columns = pairs.map(({ atLandmarks }) => atLandmarks);
  return rowsOf(columns, range(columns[0].length));
}
