import type { Evidence } from "../model/summary.js";
import type { Notify } from "../notices/notice.js";
import { highest } from "../numeric/arrays.js";
import { costToDistance, distanceToCost, lengthToCost, type Metric } from "../numeric/metric.js";
import { scanCanopies, scanEvidence, type ScanStep } from "../search/canopy-scan.js";
import { chooseK, type ChosenK } from "../search/choose-k/choose-k.js";
import type { SearchSample } from "../search/search-sample.js";
import type { CanopySettings } from "./options.js";

export type GivenThresholds = Pick<CanopySettings, "t1" | "t2" | "k">;

/** T1 and T2 as distances, for the user, and as costs, for the engine. */
export interface Thresholds {
  readonly t1: number;
  readonly t2: number;
  readonly t1Cost: number;
  readonly t2Cost: number;
}

/**
 * Over 1, so that canopies overlap. T1 changes how many distances a pass computes, not its result.
 */
const T1_OVER_T2 = 1.25;

/**
 * Fills in what is not given. T2 is the first of the scan's falling values that keeps k canopies or
 * more on the sample, but at most a given T1. With neither T2 nor k, k is chosen first: `chosen`.
 */
export async function estimateThresholds(
  sample: SearchSample,
  given: GivenThresholds,
  notify: Notify,
  chosenBefore?: ChosenK,
): Promise<Thresholds & { readonly chosen?: ChosenK; readonly evidence?: Evidence }> {
  const { metric } = sample;
  if (given.t2 !== undefined) return withT1(given.t2, given, metric);
  if (given.k !== undefined) {
    const scan = await scanCanopies(sample, given.k);
    const evidence = { canopyScan: scanEvidence(metric, scan) };
    return { ...withT1(t2For(scan, given.k, metric), given, metric), evidence };
  }
  const chosen = chosenBefore ?? (await chooseK(sample, notify));
  return { ...withT1(t2For(chosen.scan, chosen.centres.count, metric), given, metric), chosen };
}

/**
 * Errs toward too many canopies, as merging loses less than splitting. Short of k, takes the most.
 */
function t2For(scan: readonly ScanStep[], k: number, metric: Metric): number {
  const enough = scan.find(({ canopies }) => canopies.count >= k);
  return costToDistance(metric, (enough ?? highest(scan, ({ canopies }) => canopies.count)).radius);
}

function withT1(wantedT2: number, given: GivenThresholds, metric: Metric): Thresholds {
  const t2 = Math.min(wantedT2, given.t1 ?? Infinity);
  const t2Cost = distanceToCost(metric, t2);
  const t1 = given.t1 ?? costToDistance(metric, t2Cost * lengthToCost(metric, T1_OVER_T2));
  return { t1, t2, t1Cost: distanceToCost(metric, t1), t2Cost };
}
