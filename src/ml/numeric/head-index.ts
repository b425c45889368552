import { range, sum } from "./arrays.js";
import { mainAxesOf, subtractMean } from "./main-axes.js";
import { costFunction, euclidean, type CostFunction } from "./metric.js";
import { addSquares, nearestOfAll, SIDE } from "./nearest-of-all.js";
import type { Matches } from "./nearest.js";
import { Points } from "./points.js";
import { addScaled, dot, dots } from "./vectors.js";

/** Heads get the fewest axes that hold a `share` of the spread of this many `centres`, or the `most`. */
export const AXES = { most: 256, share: 0.85, centres: 1024, steps: 2 };

/** A tail's length comes from a difference of squares, and so has only half the digits. */
const SLACK = 1e-6;

/** A cost takes this many times as long by itself as it does in a tile. */
const SINGLY = 4;
const TRIAL_ROWS = 256;

/**
 * Gives exactly what `nearestCentre` gives under squared distance, among many centres. A point's head
 * is its places along the few axes in which the centres spread most, and the length of what is left.
 * Two heads are no farther apart than their points, so most centres are ruled out by those alone.
 */
export class HeadIndex {
  readonly #centres: Points;
  readonly #between: CostFunction;
  readonly #origin: Float64Array;
  readonly #axes: readonly Float64Array[];
  readonly #heads: Points;
  readonly #bounds: Points;
  /** The terms that the heads have saved so far, less those that they have cost. */
  #saved: number;

  constructor(centres: Points, axes = AXES) {
    const { count, width } = centres;
    const spacing = Math.ceil(count / axes.centres);
    const sample = centres.pick(range(count).filter((id) => id % spacing === 0)).rows();
    this.#centres = centres;
    this.#between = costFunction(euclidean(width));
    this.#origin = subtractMean(sample);
    const most = Math.min(axes.most, (0.6 * count * width) / (count + width));
    this.#axes = leadingAxes(sample, { ...axes, most });
    this.#heads = this.#headsOf(centres);
    this.#bounds = Points.zeros(SIDE, count + SIDE);
    this.#saved = this.#axes.length > 0 ? TRIAL_ROWS * count * width : -1;
  }

  assign(rows: Points, matches: Matches): void {
    if (this.#saved < 0) {
      nearestOfAll(rows, Int32Array.from(range(rows.count)), this.#centres, matches);
      return;
    }
    const heads = this.#headsOf(rows);
    const bounds = this.#bounds.rows();
    const sums = new Float64Array(SIDE * SIDE);
    for (let first = 0; first < rows.count; first += SIDE) {
      const three = Int32Array.from(bounds, (_, at) => Math.min(first + at, rows.count - 1));
      for (let centre = 0; centre < this.#heads.count; centre += SIDE) {
        addSquares(heads.values, three, this.#heads, centre, sums);
        for (let at = 0; at < SIDE; at++) {
          for (let step = 0; step < SIDE; step++)
            bounds[at][centre + step] = sums[SIDE * at + step];
        }
      }
      for (let row = first; row < Math.min(first + SIDE, rows.count); row++) {
        this.#choose(rows, row, heads.row(row), bounds[row - first], matches);
      }
    }
  }

  #choose(
    rows: Points,
    row: number,
    head: Float64Array,
    bounds: Float64Array,
    into: Matches,
  ): void {
    const { values, width, count } = this.#centres;
    const costTo = (centre: number): number =>
      this.#between(rows.values, row * width, values, centre * width);
    let best = 0;
    for (let centre = 1; centre < count; centre++) if (bounds[centre] < bounds[best]) best = centre;
    let least = costTo(best);
    const slack = SLACK * (dot(head, head) + least);
    let measured = 1;
    for (let centre = 0; centre < count; centre++) {
      if (bounds[centre] > least + slack || centre === best) continue;
      const cost = costTo(centre);
      measured++;
      if (cost < least || (cost === least && centre < best)) [best, least] = [centre, cost];
    }
    [into.clusters[row], into.costs[row]] = [best, least];
    this.#saved += count * width - head.length * (count + width) - SINGLY * measured * width;
  }

  #headsOf(points: Points): Points {
    const heads = Points.zeros(points.count, this.#axes.length + 1);
    for (let row = 0; row < points.count; row++) {
      const point = points.row(row).slice();
      addScaled(point, -1, this.#origin);
      const head = heads.row(row);
      head.set(dots(point, this.#axes));
      head[this.#axes.length] = Math.sqrt(Math.max(0, dot(point, point) - dot(head, head)));
    }
    return heads;
  }
}

function leadingAxes(
  sample: readonly Float64Array[],
  { most, share, steps }: typeof AXES,
): Float64Array[] {
  const axes = mainAxesOf(sample, Math.ceil(most), steps);
  let left = share * sum(sample.map((row) => dot(row, row)));
  const last = axes.findIndex((axis) => (left -= sum(dots(axis, sample).map((x) => x * x))) <= 0);
  return last < 0 ? axes : axes.slice(0, last + 1);
}
