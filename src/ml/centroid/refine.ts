import type { PackedRows } from "../engine/engine.js";
import { pick, range, sum } from "../numeric/arrays.js";
import { hasSettled, movement, type Movement } from "../numeric/centre.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { reportedCost, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import type { FarRows, Totals } from "../numeric/totals.js";
import { nextCentres } from "../numeric/update.js";
import type { Problem } from "./problem.js";
import { MOST_RESCUES, rescueFarGroup, type Rescue } from "./rescue.js";
import type { Start } from "./settle.js";

/** Centres with the exact assignment of every row to them. */
export interface Refined {
  readonly centres: Points;
  readonly totals: Totals;
  readonly costs: readonly number[];
  readonly converged: boolean;
  readonly distances: number;
}

export interface RefineOptions {
  readonly rows?: PackedRows;
  readonly maxIterations?: number;
  readonly rescue?: Rescue;
}

/** Far rows asked of a pass: a few for empty clusters, and more when a group is looked for. */
const FAR_ROWS = { few: 4, many: 64, mostValues: 4096 };

/** Movement under this share of the centres' squared norm is only the order of a sum. */
const ROUNDING = 1e-27;
const LITTLE_GAIN = 1e-4;

/** Lloyd's iteration, one pass over all rows each. Where the cost can rise, the best is kept. */
export async function refine(
  problem: Problem,
  start: Start,
  options: RefineOptions = {},
): Promise<Refined> {
  const { run, space, metric, stop, layout } = problem;
  const { rows = problem.packed, maxIterations = stop.maxIterations } = options;
  const manyFarRows = Math.min(FAR_ROWS.many, Math.floor(FAR_ROWS.mostValues / layout.width));
  const costs: number[] = [];
  let rescue = start.descent ? undefined : options.rescue;
  let distances = 0;

  const measure = async (centres: Points): Promise<Pick<Refined, "centres" | "totals">> => {
    const farRows = Math.max(FAR_ROWS.few, rescue ? manyFarRows : 0);
    const totals = await rows.assign(space, centres, farRows);
    distances += totals.distances;
    const cost = sum(totals.costs);
    run.report({ phase: "iterate", iteration: costs.length, cost: reportedCost(metric, cost) });
    costs.push(cost);
    return { centres, totals: { ...totals, farthest: usable(totals.farthest, metric) } };
  };

  let latest = await measure(start.centres);
  if (start.descent) {
    const { converged, costs: earlier } = start.descent;
    return { ...latest, costs: [...earlier.slice(0, -1), ...costs], converged, distances };
  }

  let best = latest;
  let converged = false;
  while (!converged) {
    const { centres, totals } = latest;
    const updated = nextCentres(centres, totals, metric);
    const rescued = rescue && rescueFarGroup(updated, totals, metric, rescue);
    if (!rescued || costs.length >= MOST_RESCUES) rescue = undefined;
    const moved = movement(centres.values, updated.values, metric);
    const standsStill = !rescued && hasSettled(moved, roundingOf(centres));
    converged = standsStill || (!rescued && hasSettled(moved, stop.movement));
    const isNearEnough =
      converged && options.rescue !== undefined && gainsLittle(moved, totals, metric);
    if (standsStill || isNearEnough || costs.length > maxIterations) break;
    latest = await measure(rescued ?? updated);
    if (sum(latest.totals.costs) <= sum(best.totals.costs)) best = latest;
  }
  return { ...best, costs, converged, distances };
}

/** The far rows that may become centres. */
function usable(farthest: FarRows, metric: Metric): FarRows {
  const { points, weights, costs } = withoutZeroRows(farthest, metric);
  const rows = range(points.count).filter((row) => weights[row] > 0);
  return { points: points.pick(rows), weights: pick(weights, rows), costs: pick(costs, rows) };
}

/** A searched fit skips the pass for a last move this small. A plain one makes it, as others do. */
function gainsLittle({ squared }: Movement, { weights, costs }: Totals, metric: Metric): boolean {
  return metric.exponent === 2 && Math.max(...weights) * squared < LITTLE_GAIN * sum(costs);
}

function roundingOf({ values }: Points): number {
  return ROUNDING * sum(values.map((value) => value * value));
}
