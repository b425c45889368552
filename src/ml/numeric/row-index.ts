import { range } from "./arrays.js";
import type { FloatRows } from "./float-rows.js";
import { addScaled, dot, norm, scale } from "./vectors.js";

/** Widens the bound by more than rounding can narrow it. */
const SLACK = 1e-9;
const AXIS_SAMPLE = 200;
const AXIS_STEPS = 4;

/**
 * Finds the nearest of some rows, which are ordered by their place along an axis. A row is at least
 * as far from a point as their places differ, so a search starts at the point's and works outward.
 */
export class RowIndex {
  private constructor(
    readonly rows: FloatRows,
    readonly axis: Float64Array,
    private readonly places: Float64Array,
  ) {}

  /** Also gives where each row of the index was among those given. */
  static build(rows: FloatRows, axis = mainAxis(rows)): { index: RowIndex; order: number[] } {
    const places = placesAlong(rows, axis);
    const order = range(rows.count).sort((left, right) => places[left] - places[right]);
    return { index: new RowIndex(rows.pick(order), axis, places.sort()), order };
  }

  /** The lowest index wins a tie. */
  nearest(point: Float64Array): number {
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
    return best;
  }

  /** The first row that is identical to this one. */
  firstTwin(row: number): number {
    const mayHaveTwin = row > 0 && this.places[row] === this.places[row - 1];
    return mayHaveTwin ? this.nearest(new Float64Array(this.rows.row(row))) : row;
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

/** Roughly the direction of greatest spread, by power iteration. Any other is only slower. */
function mainAxis(rows: FloatRows): Float64Array {
  const sample = rows
    .pick(range(Math.min(rows.count, AXIS_SAMPLE)))
    .toPoints()
    .rows();
  const mean = new Float64Array(rows.width);
  for (const row of sample) addScaled(mean, 1 / sample.length, row);
  for (const row of sample) addScaled(row, -1, mean);

  let axis = sample[0];
  for (let step = 0; step < AXIS_STEPS; step++) {
    const next = new Float64Array(rows.width);
    for (const row of sample) addScaled(next, dot(row, axis), row);
    axis = scale(next, 1 / (norm(next) || 1));
  }
  return axis;
}
