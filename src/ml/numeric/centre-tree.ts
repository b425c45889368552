import { extent } from "d3-array";
import { largestFirst, range } from "./arrays.js";
import { costFunction, costToLength, type Metric } from "./metric.js";
import type { Points } from "./points.js";

/** These leave room for rounding and for underflow, so that no centre is ruled out wrongly. */
const MARGIN = 1 + 1e-9;
const TINY = 1e-290;
/** These bound the size of a tree, and the time that it takes to grow. */
const MOST_SHARED = 1 / 8;
const MOST_COLUMNS = 32;

/**
 * A k-d tree that guesses a row's nearest centre. A wrong guess costs time, and never changes a
 * result. A place is a node's index or, if it is negative, `~centre`.
 */
export interface CentreTree {
  readonly root: number;
  readonly columns: Int32Array;
  readonly thresholds: Float64Array;
  /** For each node, the place below its threshold, and then the place above. */
  readonly children: Int32Array;
}

/**
 * For each centre, a cost under which a row is surely nearest to it: by the triangle inequality,
 * that of half the way to the next centre.
 */
export function clearances(centres: Points, metric: Metric): Float64Array {
  const { values, width, count } = centres;
  const between = costFunction(metric);
  const gaps = new Float64Array(count).fill(Number.MAX_VALUE);
  for (let centre = 0; centre < count; centre++) {
    for (let other = 0; other < centre; other++) {
      const cost = between(values, centre * width, values, other * width);
      if (cost < gaps[centre]) gaps[centre] = cost;
      if (cost < gaps[other]) gaps[other] = cost;
    }
  }
  return gaps.map((gap) => (gap - TINY) / (2 ** metric.exponent * MARGIN));
}

/** No centre that costs more than this from a row's own centre can be nearer to the row. */
export function outOfReach({ exponent }: Metric): (cost: number) => number {
  const factor = 2 ** exponent * MARGIN;
  return (cost) => factor * cost + TINY;
}

/**
 * Given the centres' `clearances`, it is a spill tree: a centre whose rows would lie on both sides
 * of a cut is kept on both.
 */
export function growTree(centres: Points, metric: Metric, clearance?: Float64Array): CentreTree {
  const { values, width } = centres;
  const spreadOf = (centre: number): number =>
    costToLength(metric, Math.max(0, clearance?.[centre] ?? 0) / metric.numbers);
  const usable = widestColumns(centres, metric.numbers);
  const [columns, thresholds, children]: number[][] = [[], [], []];

  const grow = (members: readonly number[]): number => {
    const cut = sparsestCut(centres, members, usable);
    if (!cut) return ~members[0];
    const node = columns.push(cut.column) - 1;
    thresholds.push(cut.threshold);
    for (const side of [0, 1]) {
      const beyond = (centre: number): number =>
        (2 * side - 1) * (cut.threshold - values[centre * width + cut.column]);
      const own = members.filter((centre) => beyond(centre) < 0);
      const shared = members
        .filter((centre) => beyond(centre) > 0 && beyond(centre) < spreadOf(centre))
        .sort((left, right) => beyond(left) - beyond(right))
        .slice(0, Math.floor(MOST_SHARED * members.length));
      children[2 * node + side] = grow([...own, ...shared]);
    }
    return node;
  };
  return {
    root: grow(range(centres.count)),
    columns: Int32Array.from(columns),
    thresholds: Float64Array.from(thresholds),
    children: Int32Array.from(children),
  };
}

/** The guess for the row that starts at `values[start]`. */
export function guessCentre(tree: CentreTree, values: Float64Array, start: number): number {
  const { columns, thresholds, children } = tree;
  let place = tree.root;
  while (place >= 0) {
    place = children[2 * place + Number(values[start + columns[place]] >= thresholds[place])];
  }
  return ~place;
}

function widestColumns(centres: Points, numbers: number): number[] {
  const rows = centres.rows();
  const ranges = range(numbers).map((column) => {
    const [least = 0, most = 0] = extent(rows, (row) => row[column]);
    return most - least;
  });
  return largestFirst(ranges).slice(0, MOST_COLUMNS);
}

/** Of all cuts that leave a third of the centres on each side, the one with most room around it. */
function sparsestCut(
  { values, width }: Points,
  members: readonly number[],
  columns: readonly number[],
): { column: number; threshold: number } | undefined {
  const least = Math.ceil(members.length / 3);
  const around = Math.floor(members.length / 10);
  const sorted = new Float64Array(members.length);
  let best: { column: number; threshold: number; room: number } | undefined;
  for (const column of members.length > 1 ? columns : []) {
    members.forEach((centre, at) => (sorted[at] = values[centre * width + column]));
    sorted.sort();
    for (let at = least; at <= members.length - least; at++) {
      const threshold = sorted[at] / 2 + sorted[at - 1] / 2;
      const room = sorted[at + around] - sorted[at - 1 - around];
      const parts = sorted[at - 1] < threshold && threshold < sorted[at];
      if (parts && room > (best?.room ?? 0)) best = { column, threshold, room };
    }
  }
  return best;
}
