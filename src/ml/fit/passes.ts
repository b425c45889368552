import { pick, range, sum } from "../numeric/arrays.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { lloyd, type Assigned, type LloydSteps, type StopRule } from "../numeric/lloyd.js";
import { reportedCost, type Metric } from "../numeric/metric.js";
import { isWithin, movement, type Movement } from "../numeric/movement.js";
import type { Points } from "../numeric/points.js";
import type { FarRows, Totals } from "../numeric/totals.js";
import { nextCentres } from "../numeric/update.js";
import type { Run } from "../run/run.js";
import { FAR_ROWS } from "../search/constants.js";
import { centreFarGroup, type FarGroupPolicy } from "../search/far-groups.js";
import { withoutOutliers } from "../search/outliers.js";
import type { SearchSample } from "../search/search-sample.js";
import type { Start } from "../search/starts.js";
import type { CentroidSettings, PreparedRows } from "./prepare.js";

interface Pass extends Assigned {
  readonly totals: Totals;
}

/** The best centres that the passes found, with the exact assignment of every row to them. */
export interface FinalPass extends Pass {
  readonly costs: readonly number[];
  readonly converged: boolean;
  readonly distances: number;
}

interface PassRules extends StopRule {
  readonly farGroups?: FarGroupPolicy;
  /** Whether the first move is not worth making. */
  readonly keepsStart?: (next: Points, totals: Totals) => boolean;
}

/** Every pass returns this many of its costliest rows, to reseed clusters that end up empty. */
const SPARE_ROWS = 4;
/** Movement under this share of the centres' squared norm comes from the order of a sum alone. */
const ROUNDING = 1e-27;
/** A last move that lowers the cost by less than this share is not worth a pass. */
const LITTLE_GAIN = 1e-4;

/** The user's limit, and their tolerance as a share of the mean variance of a column. */
export function stopRule(
  { maxIterations, tolerance }: CentroidSettings,
  rows: PreparedRows,
  { single, metric }: SearchSample,
): StopRule {
  const isCosine = metric.update === "direction";
  const variance = isCosine ? single.cost / rows.packed.profile.weight : rows.totalVariance;
  return { maxIterations, movement: (tolerance * variance) / (metric.numbers || 1) };
}

/**
 * Lloyd's iteration on Spark, with one pass over all rows for each step. Under a policy for
 * `farGroups`, a small distant group that the sample missed gets a centre on the way.
 */
export async function lloydPasses(
  { packed, space }: Pick<PreparedRows, "packed" | "space">,
  { centres: start, descent }: Start,
  { farGroups, keepsStart, ...stop }: PassRules,
  run: Run,
): Promise<FinalPass> {
  const { metric } = space;
  const { most, mostValues } = FAR_ROWS;
  const farRowsOfGroup = Math.min(most, Math.floor(mostValues / start.width));
  const isSearched = farGroups !== undefined;
  // The policy is dropped after the first pass that finds no far group.
  let policy = descent ? undefined : farGroups;
  const ignoresOutliers = policy === "grow" || policy === "ignore";
  let iteration = 0;
  let distances = 0;

  const steps: LloydSteps<Pass> = {
    async assign(centres) {
      const farRows = Math.max(SPARE_ROWS, policy || ignoresOutliers ? farRowsOfGroup : 0);
      const totals = await packed.assign(space, centres, farRows);
      const cost = sum(totals.costs);
      distances += totals.distances;
      run.report({ phase: "iterate", iteration: iteration++, cost: reportedCost(metric, cost) });
      return { centres, cost, totals: { ...totals, farthest: usable(totals.farthest, metric) } };
    },
    update({ centres, totals }) {
      const inliers = ignoresOutliers ? withoutOutliers(totals, centres, metric) : totals;
      const next = nextCentres(centres, inliers, metric);
      const withFarGroup = policy && centreFarGroup(next, inliers, metric, policy);
      if (!withFarGroup || iteration >= FAR_ROWS.mostGroups) policy = undefined;
      if (withFarGroup) return { centres: withFarGroup, converged: false };

      if (centres === start && keepsStart?.(next, inliers)) return { converged: true };

      const moved = movement(centres, next, metric);
      const converged = isWithin(moved, stop.movement);
      const standsStill = isWithin(moved, ROUNDING * sum(centres.values.map((x) => x * x)));
      // A fit without the search always makes its last move, as other implementations do.
      const isNearEnough = converged && isSearched && gainsLittle(moved, inliers, metric);
      return standsStill || isNearEnough ? { converged: true } : { centres: next, converged };
    },
  };

  // The client has iterated on every row already, so one pass only has to count them.
  if (descent) {
    const pass = await steps.assign(start);
    const costs = [...descent.costs.slice(0, -1), pass.cost];
    return { ...pass, costs, converged: descent.converged, distances };
  }
  const { best, latest, costs, converged } = await lloyd(steps, start, stop);
  return { ...best, costs, converged: converged || steps.update(latest).converged, distances };
}

/** Of the costliest rows, those that have weight and so may become centres. */
function usable(farthest: FarRows, metric: Metric): FarRows {
  const { points, weights, costs } = withoutZeroRows(farthest, metric);
  const rows = range(points.count).filter((row) => weights[row] > 0);
  return { points: points.pick(rows), weights: pick(weights, rows), costs: pick(costs, rows) };
}

/** Moving a centre to its mean saves its cluster's weight times the squared movement. */
function gainsLittle({ squared }: Movement, { weights, costs }: Totals, metric: Metric): boolean {
  return metric.exponent === 2 && Math.max(...weights) * squared < LITTLE_GAIN * sum(costs);
}
