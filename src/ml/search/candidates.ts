import type { StopRule } from "../numeric/lloyd.js";
import { reportedCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { calinskiHarabasz } from "../scores/calinski-harabasz.js";
import { descend, type Solution } from "./descend.js";
import type { SearchSample } from "./search-sample.js";

/** One number of clusters that was tried on the sample while choosing k. */
export interface KCandidate {
  readonly k: number;
  readonly cost: number;
  readonly calinskiHarabasz: number | null;
  readonly silhouette?: number | null;
}

/** The cheapest solution so far for each k of 2 or more. */
export class Candidates {
  private readonly solutions = new Map<number, Solution>();

  constructor(private readonly sample: SearchSample) {}

  /** Descends from `start`, and returns the best solution of that size. */
  async add(start: Points, stop?: StopRule): Promise<Solution> {
    return this.keep(await descend(this.sample.assigner, start, stop));
  }

  keep(solution: Solution): Solution {
    const k = solution.centres.count;
    const known = this.solutions.get(k);
    if (known && known.cost <= solution.cost) return known;
    if (k > 1) this.solutions.set(k, solution);
    return solution;
  }

  hasNear(k: number, gap: number): boolean {
    return [...this.solutions.keys()].some((known) => Math.abs(known - k) <= gap);
  }

  readonly score = ({ centres, cost }: Solution): number => {
    const { single, data } = this.sample;
    return calinskiHarabasz(cost, single.cost, centres.count, data.rows) ?? 0;
  };

  byK(): Solution[] {
    return [...this.solutions].sort(([left], [right]) => left - right).map(([, found]) => found);
  }

  /** The solutions that score above their neighbours, best first. */
  peaks(): Solution[] {
    const all = this.byK();
    const scores = all.map(this.score);
    const isPeak = (at: number): boolean =>
      scores[at] > (scores[at - 1] ?? -1) && scores[at] >= (scores[at + 1] ?? -1);
    return all.filter((_, at) => isPeak(at)).sort((a, b) => this.score(b) - this.score(a));
  }

  evidence(silhouette: (solution: Solution) => number): KCandidate[] {
    return this.byK().map((solution) => ({
      k: solution.centres.count,
      cost: reportedCost(this.sample.metric, solution.cost),
      calinskiHarabasz: solution.cost > 0 ? this.score(solution) : null,
      silhouette: silhouette(solution),
    }));
  }
}
