import { costFunction, type CostFunction, type Metric } from "./metric.js";
import { nearestCentre, type Match } from "./nearest.js";
import type { Points } from "./points.js";
import { RIVALS, Rivals } from "./rivals.js";

/** The table of costs between centres grows as the square of their number. */
const MOST_CENTRES = 2000;
/** These leave room for rounding and for underflow, so that no centre is ruled out wrongly. */
const MARGIN = 1 + 1e-9;
const TINY = 1e-290;

/** A leaf is a centre. */
type Tree = number | { column: number; threshold: number; below: Tree; above: Tree };

/**
 * Gives exactly what `nearestCentre` gives, with fewer distances. A tree guesses the centre, and any
 * other that is over twice as far from that one as the row is cannot be nearer.
 */
export class CentreIndex {
  readonly #centres: Points;
  readonly #between: CostFunction;
  readonly #reach: number;
  readonly #rivals: Rivals;
  readonly #tree: Tree | undefined;
  /** For each centre that has been needed, its cost to each other one, and last the least of those. */
  readonly #gaps: (Float64Array | undefined)[];

  constructor(centres: Points, metric: Metric) {
    this.#centres = centres;
    this.#between = costFunction(metric);
    this.#rivals = new Rivals(centres, metric);
    this.#reach = 2 ** metric.exponent * MARGIN;
    this.#gaps = Array.from({ length: centres.count }, () => undefined);
    const canPrune = centres.count <= MOST_CENTRES && metric.exponent >= 1;
    this.#tree = canPrune ? this.#grow([...this.#gaps.keys()], metric.numbers) : undefined;
  }

  nearest(row: Float64Array): Match {
    const { values, width, count } = this.#centres;
    let node = this.#tree;
    while (typeof node === "object")
      node = row[node.column] < node.threshold ? node.below : node.above;
    let cost = node === undefined ? NaN : this.#between(row, 0, values, node * width);
    if (node === undefined || !(cost < Infinity))
      return nearestCentre(row, this.#centres, this.#between);

    const rivals = this.#rivals;
    let cluster = node;
    let gaps = this.#gapsOf(cluster);
    let reach = this.#reach * cost + TINY;
    for (let centre = 0; centre < count && gaps[count] <= reach;) {
      for (rivals.count = 0; centre < count && rivals.count < RIVALS; centre++) {
        if (gaps[centre] <= reach && centre !== node) rivals.centres[rivals.count++] = centre;
      }
      rivals.measure(row, cost);
      for (let at = 0; at < rivals.count; at++) {
        const candidate = rivals.costs[at];
        if (candidate < cost || (candidate === cost && rivals.centres[at] < cluster)) {
          cluster = rivals.centres[at];
          cost = candidate;
          gaps = this.#gapsOf(cluster);
          reach = this.#reach * cost + TINY;
        }
      }
    }
    return { cluster, cost };
  }

  #gapsOf(centre: number): Float64Array {
    return (this.#gaps[centre] ??= this.#measureGaps(centre));
  }

  #measureGaps(centre: number): Float64Array {
    const { values, width, count } = this.#centres;
    const gaps = new Float64Array(count + 1).fill(Infinity);
    for (let other = 0; other < count; other++) {
      if (other === centre) continue;
      gaps[other] = this.#between(values, centre * width, values, other * width);
      gaps[count] = Math.min(gaps[count], gaps[other]);
    }
    return gaps;
  }

  /** Cuts at the widest gap that any column has in the middle half of the centres. */
  #grow(members: readonly number[], columns: number): Tree {
    const { values, width } = this.#centres;
    const margin = Math.ceil(members.length / 4);
    let best = { column: 0, threshold: 0, gap: 0 };
    for (let column = 0; column < columns && members.length > 1; column++) {
      const sorted = Float64Array.from(members, (centre) => values[centre * width + column]).sort();
      for (let at = margin; at <= members.length - margin; at++) {
        const gap = sorted[at] - sorted[at - 1];
        const threshold = sorted[at] - gap / 2;
        if (gap > best.gap && threshold > sorted[at - 1]) best = { column, threshold, gap };
      }
    }
    if (best.gap === 0) return members[0];
    const { column, threshold } = best;
    const isBelow = (centre: number): boolean => values[centre * width + column] < threshold;
    return {
      column,
      threshold,
      below: this.#grow(members.filter(isBelow), columns),
      above: this.#grow(
        members.filter((centre) => !isBelow(centre)),
        columns,
      ),
    };
  }
}
