import type { Metric } from "./metric.js";
import type { Points } from "./points.js";

/** How far one step of Lloyd's iteration has moved the centres. */
export interface Movement {
  /** Summed over the centres and their numeric columns. */
  readonly squared: number;
  readonly modesChanged: boolean;
}

export function movement(
  { values: before, width }: Points,
  { values: after }: Points,
  metric: Metric,
): Movement {
  let squared = 0;
  let modesChanged = false;
  for (let index = 0; index < before.length; index++) {
    const step = after[index] - before[index];
    if (index % width < metric.numbers) squared += step * step;
    else if (step !== 0) modesChanged = true;
  }
  return { squared, modesChanged };
}

/** The stop rule: no mode changed, and the summed squared movement is within the tolerance. */
export function isWithin({ squared, modesChanged }: Movement, tolerance: number): boolean {
  return squared <= tolerance && !modesChanged;
}
