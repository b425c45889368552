import { SEPARATION } from "../rules.js";

/** The line is cut into bins, and rows are counted in a window that slides over them. */
const BINS = 16;
const WINDOW = 4;

interface Window {
  readonly weight: number;
  readonly variance: number;
}

/** A histogram of places on a line, from a little before 0 to a little past 1. */
export class LineCounts {
  private readonly weights = new Float64Array(BINS + 2 * WINDOW);
  private readonly variances = new Float64Array(this.weights.length);

  add(place: number, weight: number): void {
    const bin = Math.floor(place * BINS) + WINDOW;
    if (!(bin >= 0 && bin < this.weights.length)) return;
    this.weights[bin] += weight;
    this.variances[bin] += weight * weight;
  }

  /**
   * The largest fall from the lower of the peaks on either side, less what chance would give. A
   * valley is also tried at twice the width, as a wide gap is surer than a narrow one.
   */
  deepestValley(): number {
    const size = WINDOW;
    const bins = this.weights.length;
    const windows = Array.from({ length: bins - size + 1 }, (_, first) => this.window(first, size));
    const higher = (one: Window, other: Window): Window =>
      other.weight > one.weight ? other : one;
    let deepest = 0;
    for (const times of [1, 2]) {
      for (let first = size; first + times * size <= bins - size; first++) {
        const left = windows.slice(0, first).reduce(higher);
        const right = windows.slice(first + (times - 1) * size + 1).reduce(higher);
        const peak = left.weight < right.weight ? left : right;
        const valley = this.window(first, times * size);
        const chance =
          SEPARATION.chanceErrors * Math.sqrt((peak.variance + valley.variance) / times);
        const depth = (peak.weight - valley.weight / times - chance) / peak.weight;
        if (depth > deepest) deepest = depth;
      }
    }
    return deepest;
  }

  private window(first: number, size: number): Window {
    let weight = 0;
    let variance = 0;
    for (let bin = first; bin < first + size; bin++) {
      weight += this.weights[bin];
      variance += this.variances[bin];
    }
    return { weight, variance };
  }
}
