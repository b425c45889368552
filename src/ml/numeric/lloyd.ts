import { largestFirst } from "./arrays.js";
import type { Assigner } from "./assigner.js";
import { hasSettled, movement, placeCentre } from "./centre.js";
import type { Points } from "./points.js";

export interface Solution {
  readonly centres: Points;
  readonly cost: number;
  /** The cost before each iteration of the descent that ended here, and after the last. */
  readonly costs: readonly number[];
  readonly converged: boolean;
}

export interface StopRule {
  readonly maxIterations: number;
  /** Stop once the centres' summed squared movement is at most this. */
  readonly movement: number;
  /** Stop too once an iteration lowers the cost by less than this share. */
  readonly gain?: number;
}

/** Enough to rank two solutions, and far cheaper than full convergence. */
export const TRIAL: StopRule = { maxIterations: 30, movement: 0, gain: 2e-4 };

/** Lloyd's iteration on rows in memory. Where the cost can rise, the best iterate is returned. */
export function lloyd(assigner: Assigner, start: Points, stop: StopRule = TRIAL): Solution {
  let centres = start;
  const costs = [assigner.assign(centres)];
  let best = { centres, cost: costs[0] };
  let stale = new Uint8Array(start.count).fill(1);
  let converged = false;
  while (!converged && costs.length <= stop.maxIterations) {
    const next = updated(assigner, centres, stale);
    const labelsBefore = assigner.labels.slice();
    const cost = assigner.assign(next);
    stale = changedClusters(labelsBefore, assigner.labels, start.count);
    converged =
      hasSettled(movement(centres.values, next.values, assigner.metric), stop.movement) ||
      (stop.gain !== undefined && cost >= costs[costs.length - 1] * (1 - stop.gain));
    centres = next;
    costs.push(cost);
    if (cost <= best.cost) best = { centres, cost };
  }
  return { ...best, costs, converged };
}

/** Moves each stale centre to its rows, and each that has none to one of the costliest rows. */
function updated(assigner: Assigner, centres: Points, stale: Uint8Array): Points {
  const { data, metric } = assigner;
  const next = centres.copy();
  const empty: number[] = [];
  assigner.members().forEach((rows, cluster) => {
    if (!stale[cluster] && rows.length > 0) return;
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

/** Puts empty clusters' centres on far rows, as long as those last. */
export function reseed(centres: Points, empty: readonly number[], farRows: Points): void {
  empty
    .slice(0, farRows.count)
    .forEach((cluster, index) => centres.row(cluster).set(farRows.row(index)));
}

function changedClusters(
  before: Int32Array,
  after: Int32Array,
  k: number,
): Uint8Array<ArrayBuffer> {
  const changed = new Uint8Array(k);
  for (let row = 0; row < before.length; row++) {
    if (before[row] !== after[row]) changed[before[row]] = changed[after[row]] = 1;
  }
  return changed;
}
