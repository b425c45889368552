import { growTree, guessCentre, outOfReach, type CentreTree } from "./centre-tree.js";
import { costFunction, type CostFunction, type Metric } from "./metric.js";
import { nearestOfAll } from "./nearest-of-all.js";
import { nearestCentre, type Matches } from "./nearest.js";
import type { Points } from "./points.js";

/** The table of costs between centres grows as the square of their number. */
const MOST_CENTRES = 2000;
/** Measuring this share of the centres one by one takes as long as measuring them all together. */
const MANY = 0.25;

/** A centre's costs to the others. */
interface CentreCosts {
  readonly toEach: Float64Array;
  readonly toNearest: number;
  /** The share `MANY` of them is nearer than this. */
  readonly toMany: number;
}

const UNKNOWN_COSTS: CentreCosts = { toEach: new Float64Array(), toNearest: 0, toMany: 0 };

/**
 * Gives exactly what `nearestCentre` gives, with fewer distances. A tree guesses the centre, and any
 * other that is over twice as far from that one as the row is cannot be nearer. Where that rules out
 * few, as among clusters that overlap, the rows are measured against all centres in a faster loop.
 */
export class CentreIndex {
  readonly #centres: Points;
  readonly #between: CostFunction;
  readonly #outOfReach: (cost: number) => number;
  readonly #canMeasureAll: boolean;
  readonly #tree: CentreTree | undefined;
  /** For each centre that has been needed. */
  readonly #toOthers: (CentreCosts | undefined)[];

  constructor(centres: Points, metric: Metric) {
    this.#centres = centres;
    this.#between = costFunction(metric);
    this.#outOfReach = outOfReach(metric);
    this.#toOthers = Array.from({ length: centres.count }, () => undefined);
    this.#canMeasureAll = metric.exponent === 2 && metric.mismatchCosts.length === 0;
    this.#tree = centres.count <= MOST_CENTRES ? growTree(centres, metric) : undefined;
  }

  assign(rows: Points, matches: Matches): void {
    const { values, width } = this.#centres;
    const crowded = new Int32Array(rows.count);
    let crowdedCount = 0;
    for (let row = 0; row < rows.count; row++) {
      const guess = this.#tree ? guessCentre(this.#tree, rows.values, row * width) : 0;
      const cost = this.#between(rows.values, row * width, values, guess * width);
      if (this.#canMeasureAll && !(this.#outOfReach(cost) < this.#costsFrom(guess).toMany)) {
        crowded[crowdedCount++] = row;
        continue;
      }
      matches.clusters[row] = guess;
      matches.costs[row] = cost;
      this.#improve(rows, row, matches);
    }
    nearestOfAll(rows, crowded.subarray(0, crowdedCount), this.#centres, matches);
  }

  /** Tries every centre that could beat the row's match. */
  #improve(rows: Points, row: number, { clusters, costs }: Matches): void {
    const { values, width, count } = this.#centres;
    const guess = clusters[row];
    if (!this.#tree || !(costs[row] < Infinity)) {
      const match = nearestCentre(rows.row(row), this.#centres, this.#between);
      [clusters[row], costs[row]] = [match.cluster, match.cost];
      return;
    }
    let toOthers = this.#costsFrom(guess);
    let reach = this.#outOfReach(costs[row]);
    for (let centre = 0; centre < count && toOthers.toNearest <= reach; centre++) {
      if (toOthers.toEach[centre] > reach || centre === guess) continue;
      const cost = this.#between(rows.values, row * width, values, centre * width);
      if (cost < costs[row] || (cost === costs[row] && centre < clusters[row])) {
        clusters[row] = centre;
        costs[row] = cost;
        toOthers = this.#costsFrom(centre);
        reach = this.#outOfReach(cost);
      }
    }
  }

  #costsFrom(centre: number): CentreCosts {
    return (this.#toOthers[centre] ??= this.#tree ? this.#measureFrom(centre) : UNKNOWN_COSTS);
  }

  #measureFrom(centre: number): CentreCosts {
    const { values, width, count } = this.#centres;
    const toEach = Float64Array.from({ length: count }, (_, other) =>
      other === centre ? Infinity : this.#between(values, centre * width, values, other * width),
    );
    const sorted = toEach.toSorted();
    return { toEach, toNearest: sorted[0], toMany: sorted[Math.floor(MANY * count)] };
  }
}
