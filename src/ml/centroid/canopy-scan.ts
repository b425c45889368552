import type { Evidence } from "../model/summary.js";
import { sum } from "../numeric/arrays.js";
import { pairCostQuantiles, thickCanopies, walkCanopies } from "../numeric/canopies.js";
import { costFunction, costToDistance, type Metric } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { thin } from "../numeric/sample.js";
import type { Problem } from "./problem.js";

/** The canopies that one value of T2 keeps on the sample. */
export interface ScanStep {
  /** T2 as a cost. */
  readonly radius: number;
  readonly canopies: Points;
}

const STEPS = 24;
const WALKED = { rows: 3000, values: 400_000, rowsPerCanopy: 8 };
/** The walk is given up once it has this many times the wanted canopies, thin ones included. */
const OVERSHOOT = 6;

/** Tries falling values of T2 on the sample, until `enough` canopies are kept. Never empty. */
export function scanCanopies({ sample, metric, random }: Problem, enough: number): ScanStep[] {
  const affordable = Math.min(WALKED.rows, Math.ceil(WALKED.values / sample.points.width));
  const { sample: rows } = thin(sample, Math.max(affordable, WALKED.rowsPerCanopy * enough));
  const unit = sum(rows.weights) / sum(rows.copies);
  const quantiles = { highest: 0.7, lowest: 1 / (8 * enough), count: STEPS };

  const steps: ScanStep[] = [];
  for (const radius of pairCostQuantiles(rows.points, metric, quantiles, random)) {
    const all = walkCanopies(rows, metric, radius, 100 + OVERSHOOT * enough);
    if (!all) break;
    const canopies = thickCanopies(all, unit);
    steps.push({ radius, canopies });
    if (canopies.count >= enough) break;
  }
  // Rows that are all alike, or all about equally far apart, make one canopy.
  return steps.length > 0 ? steps : [singleCanopy(rows.points, metric)];
}

export function scanEvidence({ metric }: Problem, scan: readonly ScanStep[]): Evidence {
  const canopyScan = scan.map(({ radius, canopies }) => ({
    t2: costToDistance(metric, radius),
    canopies: canopies.count,
  }));
  return { canopyScan };
}

function singleCanopy(points: Points, metric: Metric): ScanStep {
  const between = costFunction(metric);
  const costs = points.rows().map((row) => between(row, 0, points.values, 0));
  return { radius: Math.max(...costs) || 1, canopies: points.pick([0]) };
}
