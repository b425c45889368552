import { highest, range } from "./arrays.js";
import type { Points } from "./points.js";

/** `length` neighbours for each of `count` nodes, nearest first, with their squared distances. */
export interface NeighbourLists {
  readonly count: number;
  readonly length: number;
  readonly nodes: Int32Array;
  readonly costs: Float32Array;
}

/**
 * Each point's `length` nearest neighbours, which must exist. The lower point wins a tie. A
 * search works outward along the widest column, and stops where that column alone is too far off.
 */
export function nearestNeighbours(points: Points, length: number): NeighbourLists {
  const { count, width } = points;
  const axis = widestColumn(points);
  const placeOf = (row: number): number => points.values[row * width + axis];
  const order = range(count).sort((left, right) => placeOf(left) - placeOf(right));
  const { values } = points.pick(order);
  const nodes = new Int32Array(count * length);
  const costs = new Float32Array(count * length).fill(Infinity);

  /** Offers a point to another's list. False once no point beyond it can get in. */
  const offer = (own: number, other: number, first: number): boolean => {
    let entry = first + length - 1;
    const limit = costs[entry];
    if (Math.fround((values[own * width + axis] - values[other * width + axis]) ** 2) > limit) {
      return false;
    }
    let cost = 0;
    for (let column = 0; column < width; column++) {
      const difference = values[own * width + column] - values[other * width + column];
      cost += difference * difference;
    }
    cost = Math.fround(cost);
    const node = order[other];
    if (cost > limit || (cost === limit && node > nodes[entry])) return true;
    for (; entry > first; entry--) {
      if (costs[entry - 1] < cost || (costs[entry - 1] === cost && nodes[entry - 1] < node)) break;
      costs[entry] = costs[entry - 1];
      nodes[entry] = nodes[entry - 1];
    }
    costs[entry] = cost;
    nodes[entry] = node;
    return true;
  };

  for (let own = 0; own < count; own++) {
    const first = order[own] * length;
    for (let below = own - 1, above = own + 1; below >= 0 || above < count;) {
      if (below >= 0) below = offer(own, below, first) ? below - 1 : -1;
      if (above < count) above = offer(own, above, first) ? above + 1 : count;
    }
  }
  return { count, length, nodes, costs };
}

function widestColumn({ values, width, count }: Points): number {
  const spreads = range(width).map((column) => {
    let spread = 0;
    for (let row = 1; row < count; row++) {
      spread += Math.abs(values[row * width + column] - values[(row - 1) * width + column]);
    }
    return spread;
  });
  return highest(range(width), (column) => spreads[column]);
}
