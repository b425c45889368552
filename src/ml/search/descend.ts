import { allowAbort } from "../../common/allow-abort.js";
import { largestFirst } from "../numeric/arrays.js";
import { placeCentre } from "../numeric/centre.js";
import { lloyd, type Assigned, type LloydSteps, type StopRule } from "../numeric/lloyd.js";
import { isWithin, movement } from "../numeric/movement.js";
import type { Points } from "../numeric/points.js";
import { reseed } from "../numeric/update.js";
import type { Assigner } from "./assigner.js";
import { DESCENT } from "./constants.js";

export interface Solution extends Assigned {
  /** The cost before each iteration of the descent that ended here, and after the last. */
  readonly costs: readonly number[];
  readonly converged: boolean;
}

/** Lloyd's iteration on rows in memory. */
export async function descend(
  assigner: Assigner,
  start: Points,
  stop: StopRule = DESCENT.trial,
): Promise<Solution> {
  let labelsBefore: Int32Array | undefined;
  const steps: LloydSteps<Assigned> = {
    async assign(centres) {
      await allowAbort(assigner.signal);
      return { centres, cost: assigner.assign(centres) };
    },
    update({ centres }) {
      const next = moveCentres(assigner, centres, labelsBefore);
      labelsBefore = assigner.labels.slice();
      const moved = movement(centres, next, assigner.metric);
      return { centres: next, converged: isWithin(moved, stop.movement) };
    },
  };
  const { best, costs, converged } = await lloyd(steps, start, stop);
  return { ...best, costs, converged };
}

/** Goes on with a descent until it all but stands still, or has had `maxIterations` in all. */
export async function descendFully(
  assigner: Assigner,
  solution: Solution,
  maxIterations = DESCENT.full.maxIterations,
): Promise<Solution> {
  const earlier = solution.costs.slice(0, -1);
  const stop = { ...DESCENT.full, maxIterations: maxIterations - earlier.length };
  if (stop.maxIterations <= 0) return solution;
  const rest = await descend(assigner, solution.centres, stop);
  return { ...rest, costs: [...earlier, ...rest.costs] };
}

/**
 * Recomputes the centres whose rows have changed, and reseeds empty clusters at the costliest rows.
 */
function moveCentres(assigner: Assigner, centres: Points, labelsBefore?: Int32Array): Points {
  const { data, metric, labels } = assigner;
  const hasChanged = new Uint8Array(centres.count).fill(labelsBefore ? 0 : 1);
  for (let row = 0; labelsBefore && row < labels.length; row++) {
    if (labelsBefore[row] !== labels[row])
      hasChanged[labelsBefore[row]] = hasChanged[labels[row]] = 1;
  }
  const next = centres.copy();
  const empty: number[] = [];
  assigner.members().forEach((rows, cluster) => {
    if (!hasChanged[cluster] && rows.length > 0) return;
    if (!placeCentre(next.row(cluster), data, rows, metric)) empty.push(cluster);
    assigner.work += rows.length * next.width * (metric.update === "minimiser" ? 50 : 2);
  });
  assigner.work += 8 * data.points.count;
  if (empty.length > 0) {
    const costs = assigner.costs.map((cost, row) => (data.weights[row] > 0 ? cost : 0));
    const farthest = largestFirst(costs).filter((row) => costs[row] > 0);
    reseed(next, empty, data.points.pick(farthest.slice(0, empty.length)));
  }
  return next;
}
