import { range } from "./arrays.js";
import type { FloatRows } from "./float-rows.js";
import { AXES, HeadIndex } from "./head-index.js";
import { mainAxesOf, subtractMean } from "./main-axes.js";
import type { Matches } from "./nearest.js";
import type { Points } from "./points.js";
import { norm } from "./vectors.js";

/** Widens the bound by more than rounding can narrow it. */
const SLACK = 1e-9;
const AXIS_SAMPLE = 200;
const AXIS_STEPS = 3;
/** One axis rules out few rows that are this wide, so they are compared along several. */
const WIDE = 128;
const WIDE_AXES = { ...AXES, most: 32, centres: AXIS_SAMPLE, steps: AXIS_STEPS };

/**
 * Finds the nearest of some rows, which are sorted by their projection on an axis, their "place".
 * Places differ by at most the distance, so a search starts at the point's and works outward.
 */
export class RowIndex {
  #heads: HeadIndex | undefined;

  private constructor(
    readonly rows: FloatRows,
    readonly axis: Float64Array,
    private readonly places: Float64Array,
  ) {}

  /** Also gives where each row of the index was among those given. */
  static build(rows: FloatRows, axis = mainAxisOf(rows)): { index: RowIndex; order: number[] } {
    const places = placesAlong(rows, axis);
    const order = range(rows.count).sort((left, right) => places[left] - places[right]);
    return { index: new RowIndex(rows.pick(order), axis, places.sort()), order };
  }

  /** Gives each point its nearest row, as a cluster, and the cost to it. The lowest index wins a tie. */
  assign(points: Points, into: Matches): void {
    if (this.rows.width >= WIDE) {
      (this.#heads ??= new HeadIndex(this.rows.toPoints(), WIDE_AXES)).assign(points, into);
      return;
    }
    for (let at = 0; at < points.count; at++) {
      [into.clusters[at], into.costs[at]] = this.#nearest(points.row(at));
    }
  }

  #nearest(point: Float64Array): [row: number, cost: number] {
    const { places } = this;
    const place = placeOf(point, this.axis);
    const slack = SLACK * norm(point);
    let best = 0;
    let bestCost = Infinity;
    let reach = Infinity;
    let above = firstNotBelow(places, place);
    let below = above - 1;
    // Identical rows have one place, so the first of them is met first, and nothing is nearer.
    while (bestCost > 0 && (below >= 0 || above < places.length)) {
      const goesUp =
        below < 0 || (above < places.length && places[above] - place <= place - places[below]);
      const row = goesUp ? above++ : below--;
      if (Math.abs(places[row] - place) > reach) break;
      const cost = this.rows.costUpTo(point, row, bestCost);
      if (cost < bestCost || (cost === bestCost && row < best)) {
        [best, bestCost] = [row, cost];
        reach = Math.sqrt(cost) * (1 + SLACK) + slack;
      }
    }
    return [best, bestCost];
  }
}

function placeOf(row: Float32Array | Float64Array, axis: Float64Array): number {
  let place = 0;
  for (let column = 0; column < axis.length; column++) place += axis[column] * row[column];
  return place;
}

function placesAlong(rows: FloatRows, axis: Float64Array): Float64Array {
  return new Float64Array(rows.count).map((_, row) => placeOf(rows.row(row), axis));
}

function firstNotBelow(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Any other axis would give the same nearest row, only more slowly. */
function mainAxisOf(rows: FloatRows): Float64Array {
  const spacing = Math.ceil(rows.count / AXIS_SAMPLE);
  const sample = rows
    .pick(range(rows.count).filter((row) => row % spacing === 0))
    .toPoints()
    .rows();
  subtractMean(sample);
  return mainAxesOf(sample, 1, AXIS_STEPS).at(0) ?? new Float64Array(rows.width);
}
