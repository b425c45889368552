import { allowAbort } from "../../common/allow-abort.js";
import { sum } from "../numeric/arrays.js";
import { costFunction, costToDistance, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { thin } from "../numeric/sample.js";
import { pairCostQuantiles, thickCanopies, walkCanopies } from "./canopies.js";
import { CANOPY_SCAN } from "./constants.js";
import type { SearchSample } from "./search-sample.js";

/** The canopies that one value of T2 keeps on the sample. */
export interface ScanStep {
  /** T2 as a cost. */
  readonly radius: number;
  readonly canopies: Points;
}

export interface CanopyCount {
  readonly t2: number;
  readonly canopies: number;
}

/** Tries falling values of T2 on the sample, until `enough` canopies are kept. Never empty. */
export async function scanCanopies(sample: SearchSample, enough: number): Promise<ScanStep[]> {
  const { metric, random, assigner } = sample;
  const { walked, widestShare, overshoot } = CANOPY_SCAN;
  const affordable = Math.min(walked.rows, Math.ceil(walked.values / sample.rows.points.width));
  const { sample: rows } = thin(sample.rows, Math.max(affordable, walked.rowsPerCanopy * enough));
  const unit = sum(rows.weights) / sum(rows.copies);
  const quantiles = { highest: widestShare, lowest: 1 / (8 * enough), count: CANOPY_SCAN.steps };

  const steps: ScanStep[] = [];
  for (const radius of pairCostQuantiles(rows.points, metric, quantiles, random)) {
    await allowAbort(assigner.signal);
    const all = walkCanopies(rows, metric, radius, 100 + overshoot * enough);
    if (!all) break;
    const canopies = thickCanopies(all, unit);
    steps.push({ radius, canopies });
    if (canopies.count >= enough) break;
  }
  // Rows that are all alike, or all about equally far apart, make one canopy.
  return steps.length > 0 ? steps : [singleCanopy(rows.points, metric)];
}

export function scanEvidence(metric: Metric, scan: readonly ScanStep[]): CanopyCount[] {
  return scan.map(({ radius, canopies }) => ({
    t2: costToDistance(metric, radius),
    canopies: canopies.count,
  }));
}

function singleCanopy(points: Points, metric: Metric): ScanStep {
  const between = costFunction(metric);
  const costs = points.rows().map((row) => between(row, 0, points.values, 0));
  return { radius: Math.max(...costs) || 1, canopies: points.pick([0]) };
}
