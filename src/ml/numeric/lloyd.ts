import type { Points } from "./points.js";

/** Centres, with the cost of giving each row to its nearest one. */
export interface Assigned {
  readonly centres: Points;
  readonly cost: number;
}

/** Lloyd's two steps, for rows that are kept in some one way. */
export interface LloydSteps<Iterate extends Assigned> {
  assign(centres: Points): Iterate | Promise<Iterate>;
  /**
   * Moves each centre to the middle of its rows. `converged` makes this the last move, and leaving
   * `centres` out says that it is too small to be worth another assignment.
   */
  update(latest: Iterate): { readonly centres?: Points; readonly converged: boolean };
}

export interface StopRule {
  readonly maxIterations: number;
  /** A move has converged if the centres' summed squared movement is at most this. */
  readonly movement: number;
  /** If above 0, it has converged too once it lowers the cost by less than this share. */
  readonly gain?: number;
}

export interface Descent<Iterate> {
  /** The cheapest iterate. Under some metrics the cost can rise, so it may not be the latest. */
  readonly best: Iterate;
  readonly latest: Iterate;
  /** The cost of each assignment, from that of the start on. */
  readonly costs: number[];
  readonly converged: boolean;
}

/** Lloyd's iteration: assign the rows, move the centres, and repeat until they stand still. */
export async function lloyd<Iterate extends Assigned>(
  steps: LloydSteps<Iterate>,
  start: Points,
  { maxIterations, gain = 0 }: Omit<StopRule, "movement">,
): Promise<Descent<Iterate>> {
  let latest = await steps.assign(start);
  let best = latest;
  const costs = [latest.cost];
  let converged = false;
  while (!converged && costs.length <= maxIterations) {
    const move = steps.update(latest);
    if (!move.centres) return { best, latest, costs, converged: true };
    const costBefore = latest.cost;
    latest = await steps.assign(move.centres);
    costs.push(latest.cost);
    converged = move.converged || (gain > 0 && latest.cost >= costBefore * (1 - gain));
    if (latest.cost <= best.cost) best = latest;
  }
  return { best, latest, costs, converged };
}
