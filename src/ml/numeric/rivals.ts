import { costFunction, type CostFunction, type Metric } from "./metric.js";
import type { Points } from "./points.js";

export const RIVALS = 4;
/** The columns between two looks at whether any of the centres can still win. */
const STRIDE = 10;

/**
 * Measures a row against a few centres at once. Each sum must be added in column order, so alone it
 * would wait for every addition, while the processor can work on several sums side by side.
 */
export class Rivals {
  /** The caller names the centres here. */
  readonly centres = new Int32Array(RIVALS);
  count = 0;
  readonly costs = new Float64Array(RIVALS);
  readonly #points: Points;
  readonly #metric: Metric;
  readonly #between: CostFunction;

  constructor(points: Points, metric: Metric) {
    this.#points = points;
    this.#metric = metric;
    this.#between = costFunction(metric);
  }

  /** Sets `costs` as `costFunction` would, except that one over `bound` may be left short. */
  measure(row: Float64Array, bound: number): void {
    const { centres, count, costs } = this;
    const { values, width } = this.#points;
    const { exponent, numbers, mismatchCosts } = this.#metric;
    if (exponent !== 2 || count < 2) {
      for (let at = 0; at < count; at++) {
        costs[at] = this.#between(row, 0, values, centres[at] * width);
      }
      return;
    }
    this.#addSquares(row, bound);
    for (let column = numbers; column < width; column++) {
      for (let at = 0; at < count; at++) {
        const differs = row[column] !== values[centres[at] * width + column];
        if (differs) costs[at] += mismatchCosts[column - numbers];
      }
    }
  }

  /** Places past `count` still name a centre, whose sum does no harm. */
  #addSquares(row: Float64Array, bound: number): void {
    const { centres, costs } = this;
    const { values, width } = this.#points;
    const { numbers } = this.#metric;
    const first = centres[0] * width;
    const second = centres[1] * width;
    const third = centres[2] * width;
    const fourth = centres[3] * width;
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let column = 0; column < numbers;) {
      for (const end = Math.min(numbers, column + STRIDE); column < end; column++) {
        const value = row[column];
        const toFirst = value - values[first + column];
        const toSecond = value - values[second + column];
        const toThird = value - values[third + column];
        const toFourth = value - values[fourth + column];
        a += toFirst * toFirst;
        b += toSecond * toSecond;
        c += toThird * toThird;
        d += toFourth * toFourth;
      }
      if (a > bound && b > bound && c > bound && d > bound) break;
    }
    costs[0] = a;
    costs[1] = b;
    costs[2] = c;
    costs[3] = d;
  }
}
