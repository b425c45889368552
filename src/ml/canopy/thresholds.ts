import type { ScanStep } from "../centroid/canopy-scan.js";
import { leastBy } from "../numeric/arrays.js";
import { costToDistance, distanceToCost, lengthToCost, type Metric } from "../numeric/metric.js";

/** T1 and T2 as distances, for the user, and as costs, for the engine. */
export interface Thresholds {
  readonly t1: number;
  readonly t2: number;
  readonly looseRadius: number;
  readonly tightRadius: number;
}

/** Enough for canopies to overlap. More would only prune less, as pruning is exact at any T1. */
const T1_OVER_T2 = 1.25;

/** Fills in what is not given: T2 from the scan's step that is nearest to k, and T1 from T2. */
export function settleThresholds(
  given: { readonly t1?: number; readonly t2?: number },
  scan: readonly ScanStep[],
  k: number,
  metric: Metric,
): Thresholds {
  const t2 = given.t2 ?? Math.min(costToDistance(metric, radiusFor(scan, k)), given.t1 ?? Infinity);
  const tightRadius = distanceToCost(metric, t2);
  const t1 = given.t1 ?? costToDistance(metric, tightRadius * lengthToCost(metric, T1_OVER_T2));
  return { t1, t2, looseRadius: distanceToCost(metric, t1), tightRadius };
}

/** Merging canopies loses less than splitting them, so too many are better than too few. */
function radiusFor(scan: readonly ScanStep[], k: number): number {
  const enough = scan.find(({ canopies }) => canopies.count >= k);
  return (enough ?? leastBy(scan, ({ canopies }) => -canopies.count)).radius;
}
