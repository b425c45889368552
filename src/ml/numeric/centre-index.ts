import { costFunction, type CostFunction, type Metric } from "./metric.js";
import { nearestCentre, type Matches } from "./nearest.js";
import { nearestOfAll } from "./nearest-of-all.js";
import type { Points } from "./points.js";

/** The table of costs between centres grows as the square of their number. */
const MOST_CENTRES = 2000;
/** These leave room for rounding and for underflow, so that no centre is ruled out wrongly. */
const MARGIN = 1 + 1e-9;
const TINY = 1e-290;

/** Measuring this share of the centres one by one takes as long as measuring them all together. */
const MANY = 0.25;

/** A centre's costs to the others. */
interface Gaps {
  readonly toEach: Float64Array;
  readonly toNearest: number;
  /** The share `MANY` of them is nearer than this. */
  readonly toMany: number;
}

const UNKNOWN_GAPS: Gaps = { toEach: new Float64Array(), toNearest: 0, toMany: 0 };

/** A leaf is a centre. */
type Tree = number | { column: number; threshold: number; below: Tree; above: Tree };

/**
 * Gives exactly what `nearestCentre` gives, with fewer distances. A tree guesses the centre, and any
 * other that is over twice as far from that one as the row is cannot be nearer. Where that rules out
 * few, as among clusters that overlap, the rows are measured against all centres in a faster loop.
 */
export class CentreIndex {
  readonly #centres: Points;
  readonly #between: CostFunction;
  readonly #reach: number;
  readonly #canPrune: boolean;
  readonly #canMeasureAll: boolean;
  readonly #tree: Tree;
  /** For each centre that has been needed. */
  readonly #gaps: (Gaps | undefined)[];

  constructor(centres: Points, metric: Metric) {
    this.#centres = centres;
    this.#between = costFunction(metric);
    this.#reach = 2 ** metric.exponent * MARGIN;
    this.#gaps = Array.from({ length: centres.count }, () => undefined);
    this.#canPrune = centres.count <= MOST_CENTRES && metric.exponent >= 1;
    this.#canMeasureAll = metric.exponent === 2 && metric.mismatchCosts.length === 0;
    this.#tree = this.#canPrune ? this.#grow([...this.#gaps.keys()], metric.numbers) : 0;
  }

  assign(rows: Points, matches: Matches): void {
    const { values, width } = this.#centres;
    const crowded = new Int32Array(rows.count);
    let crowdedCount = 0;
    for (let row = 0; row < rows.count; row++) {
      const guess = this.#guess(rows.values, row * width);
      const cost = this.#between(rows.values, row * width, values, guess * width);
      if (this.#canMeasureAll && !(this.#reach * cost < this.#gapsOf(guess).toMany)) {
        crowded[crowdedCount++] = row;
        continue;
      }
      matches.clusters[row] = guess;
      matches.costs[row] = cost;
      this.#improve(rows, row, matches);
    }
    nearestOfAll(rows, crowded.subarray(0, crowdedCount), this.#centres, matches);
  }

  #guess(values: Float64Array, start: number): number {
    let node = this.#tree;
    while (typeof node === "object") {
      node = values[start + node.column] < node.threshold ? node.below : node.above;
    }
    return node;
  }

  /** Tries every centre that could beat the row's match. */
  #improve(rows: Points, row: number, { clusters, costs }: Matches): void {
    const { values, width, count } = this.#centres;
    const guess = clusters[row];
    if (!this.#canPrune || !(costs[row] < Infinity)) {
      const match = nearestCentre(rows.row(row), this.#centres, this.#between);
      [clusters[row], costs[row]] = [match.cluster, match.cost];
      return;
    }
    let gaps = this.#gapsOf(guess);
    let reach = this.#reach * costs[row] + TINY;
    for (let centre = 0; centre < count && gaps.toNearest <= reach; centre++) {
      if (gaps.toEach[centre] > reach || centre === guess) continue;
      const cost = this.#between(rows.values, row * width, values, centre * width);
      if (cost < costs[row] || (cost === costs[row] && centre < clusters[row])) {
        clusters[row] = centre;
        costs[row] = cost;
        gaps = this.#gapsOf(centre);
        reach = this.#reach * cost + TINY;
      }
    }
  }

  #gapsOf(centre: number): Gaps {
    return (this.#gaps[centre] ??= this.#canPrune ? this.#measureGaps(centre) : UNKNOWN_GAPS);
  }

  #measureGaps(centre: number): Gaps {
    const { values, width, count } = this.#centres;
    const toEach = Float64Array.from({ length: count }, (_, other) =>
      other === centre ? Infinity : this.#between(values, centre * width, values, other * width),
    );
    const sorted = toEach.toSorted();
    return { toEach, toNearest: sorted[0], toMany: sorted[Math.floor(MANY * count)] };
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
