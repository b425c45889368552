import { sum } from "../../numeric/arrays.js";
import type { Graph, Step } from "../../numeric/graph.js";
import type { Random } from "../../numeric/random.js";
import { scale } from "../../numeric/vectors.js";
import type { Solver, SolverLimits } from "./solver.js";
import type { Subspace } from "./subspace.js";

const DEFAULT_CHANGE = 1e-3;
const ROUGH_CHANGE = 1e-2;
const DEFAULT_ACCELERATION = 1e-5;

/** A step of a lazy random walk, which cannot oscillate on a bipartite graph. */
export const WALK: Step = { product: 0.75, latest: 0.25, earlier: 0 };

/** The change may stall for a while, so a small graph gets this many nodes times steps anyway. */
const LEAST_WORK = 2e5;

/** Steps between checks, at first. Later checks come after a third more steps. */
const LEAST_STEPS = 10;

/**
 * ASCoS: power iteration on several vectors, which are kept orthogonal. It stops when a step lowers
 * the sum of the estimated eigenvalues by less than the tolerance, as a share.
 */
export function powerSolver({ tolerance = DEFAULT_CHANGE, maxIterations }: SolverLimits): Solver {
  return {
    tolerance,
    blockSize: (wanted) => wanted,
    estimate: async (subspace, wanted) => {
      await iterate(subspace, wanted, ROUGH_CHANGE, Math.ceil(maxIterations / 2));
    },
    solve: (subspace, wanted) => iterate(subspace, wanted, tolerance, maxIterations),
  };
}

async function iterate(
  subspace: Subspace,
  wanted: number,
  tolerance: number,
  maxProducts: number,
): Promise<boolean> {
  const total = (): number => sum(subspace.pairs.slice(0, wanted).map(({ value }) => value));
  const leastProducts = Math.min(LEAST_WORK / subspace.pairs[0].vector.length, maxProducts / 2);
  for (;;) {
    const before = total();
    if (before < Number.EPSILON * wanted) return true;
    const planned = Math.max(LEAST_STEPS, Math.floor(subspace.products / 3));
    const steps = Math.min(planned, maxProducts - subspace.products - 1);
    if (steps < 1) return false;
    await subspace.filter(Array<Step>(steps).fill(WALK));
    const mayStop = subspace.products >= leastProducts;
    if (mayStop && hasSlowed(before, total(), steps, tolerance)) return true;
  }
}

/** Whether the sum of the eigenvalues fell by at most this share in each step. */
export function hasSlowed(before: number, after: number, steps: number, share: number): boolean {
  return before - after <= share * steps * before;
}

/**
 * The paper's single vector, after Lin and Cohen. Averaging over neighbours flattens it within each
 * cluster long before it does between them, so it is stopped once its speed stops changing.
 */
export async function singleVector(
  graph: Graph,
  { tolerance = DEFAULT_ACCELERATION, maxIterations }: SolverLimits,
  random: Random,
): Promise<{ vector: Float64Array; products: number; converged: boolean; tolerance: number }> {
  // Averaging v over neighbours is multiplying D^1/2 v by S.
  const roots = graph.degrees.map(Math.sqrt);
  const toUnitMean = (values: Float64Array): Float64Array =>
    scale(values, values.length / sum(values));
  let vector = toUnitMean(roots.map(() => random.uniform()));
  let speeds: Float64Array = new Float64Array(roots.length).fill(Infinity);
  let products = 0;
  let converged = false;
  while (!converged && products < maxIterations) {
    const [image] = await graph.apply([vector.map((value, node) => value * roots[node])], [WALK]);
    const next = toUnitMean(image.map((value, node) => (value === 0 ? 0 : value / roots[node])));
    const nextSpeeds = next.map((value, node) => Math.abs(value - vector[node]));
    converged = nextSpeeds.every((speed, node) => Math.abs(speed - speeds[node]) <= tolerance);
    [vector, speeds] = [next, nextSpeeds];
    products++;
  }
  return { vector, products, converged, tolerance };
}
