import { range } from "./arrays.js";
import type { FloatRows } from "./float-rows.js";
import { mainAxesOf, subtractMean } from "./main-axes.js";
import { dots, norm } from "./vectors.js";

/** Widens the bound by more than rounding can narrow it. */
const SLACK = 1e-9;
const AXIS_SAMPLE = 200;
const AXIS_STEPS = 3;
/** Rows this wide are first compared along this many of their main axes. */
const PROJECTION = { leastWidth: 128, axes: 32 };

/**
 * Finds the nearest of some rows, which are sorted by their projection on an axis, their "place".
 * Places differ by at most the distance, so a search starts at the point's and works outward.
 */
export class RowIndex {
  #projection: Projection | undefined;

  private constructor(
    readonly rows: FloatRows,
    readonly axis: Float64Array,
    private readonly places: Float64Array,
  ) {}

  /** Also gives where each row of the index was among those given. */
  static build(
    rows: FloatRows,
    axis = mainAxes(rows, 1).at(0) ?? new Float64Array(rows.width),
  ): { index: RowIndex; order: number[] } {
    const places = placesAlong(rows, axis);
    const order = range(rows.count).sort((left, right) => places[left] - places[right]);
    return { index: new RowIndex(rows.pick(order), axis, places.sort()), order };
  }

  /** The lowest index wins a tie. */
  nearest(point: Float64Array): number {
    if (this.rows.width >= PROJECTION.leastWidth) return this.#nearestByProjection(point);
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

  /** One axis rules out few wide rows. The distance along several is a lower bound too. */
  #nearestByProjection(point: Float64Array): number {
    const { axes, projected, bounds } = (this.#projection ??= project(this.rows));
    const own = Float64Array.from(dots(point, axes));
    let best = fillDistances(own, projected, bounds);
    const slack = SLACK * norm(point);
    let bestCost = this.rows.costUpTo(point, best, Infinity);
    for (let row = 0; row < bounds.length; row++) {
      const limit = (Math.sqrt(bestCost) * (1 + SLACK) + slack) ** 2;
      if (bounds[row] > limit || row === best || this.rows.isBeyond(point, row, limit)) continue;
      const cost = this.rows.costUpTo(point, row, bestCost);
      if (cost < bestCost || (cost === bestCost && row < best)) [best, bestCost] = [row, cost];
    }
    return best;
  }
}

/** Sets the squared distance from a point to each of some rows, and gives the nearest. */
function fillDistances(point: Float64Array, rows: Float64Array, distances: Float64Array): number {
  const width = point.length;
  let nearest = 0;
  for (let row = 0; row < distances.length; row++) {
    // Two sums do not wait for each other. An odd last column is left out, as a bound may.
    let even = 0;
    let odd = 0;
    for (let column = 0, at = row * width; column + 2 <= width; column += 2, at += 2) {
      const a = point[column] - rows[at];
      const b = point[column + 1] - rows[at + 1];
      even += a * a;
      odd += b * b;
    }
    distances[row] = even + odd;
    if (even + odd < distances[nearest]) nearest = row;
  }
  return nearest;
}

interface Projection {
  readonly axes: readonly Float64Array[];
  /** Each row's places along the axes. */
  readonly projected: Float64Array;
  /** Room for one search's squared distances. */
  readonly bounds: Float64Array;
}

function project(rows: FloatRows): Projection {
  const axes = mainAxes(rows, PROJECTION.axes);
  const places = range(rows.count).flatMap((row) => dots(new Float64Array(rows.row(row)), axes));
  return { axes, projected: Float64Array.from(places), bounds: new Float64Array(rows.count) };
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

/** Any other axes would give the same nearest row, only more slowly. */
function mainAxes(rows: FloatRows, count: number): Float64Array[] {
  const spacing = Math.ceil(rows.count / AXIS_SAMPLE);
  const sample = rows
    .pick(range(rows.count).filter((row) => row % spacing === 0))
    .toPoints()
    .rows();
  subtractMean(sample);
  return mainAxesOf(sample, count, AXIS_STEPS);
}
