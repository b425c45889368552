import { highest } from "../../numeric/arrays.js";
import type { StopRule } from "../../numeric/lloyd.js";
import { reportedCost } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import { calinskiHarabasz } from "../../scores/calinski-harabasz.js";
import { descend, type Solution } from "../descend.js";
import type { SearchSample } from "../search-sample.js";

/** One number of clusters that was tried on the sample while choosing k. */
export interface KCandidate {
  readonly k: number;
  readonly cost: number;
  readonly calinskiHarabasz: number | null;
  readonly silhouette?: number | null;
}

/** Beside a chosen k, no larger one than this is worth showing. */
export function mostOfInterest(k: number): number {
  return 2 * k + 10;
}

/** The cheapest solution so far for each k of 2 or more. */
export class Candidates {
  private readonly solutions = new Map<number, Solution>();

  constructor(private readonly sample: SearchSample) {}

  /** Descends from `start`, and returns the best solution of that size. */
  async add(start: Points, stop?: StopRule): Promise<Solution> {
    const solution = await descend(this.sample.assigner, start, stop);
    const k = solution.centres.count;
    const known = this.solutions.get(k);
    if (known && known.cost <= solution.cost) return known;
    if (k > 1) this.solutions.set(k, solution);
    return solution;
  }

  readonly score = ({ centres, cost }: Solution): number => {
    const { single, data } = this.sample;
    return calinskiHarabasz(cost, single.cost, centres.count, data.rows) ?? 0;
  };

  byK(): Solution[] {
    return [...this.solutions].sort(([left], [right]) => left - right).map(([, found]) => found);
  }

  /** The solution with the highest score, if any was tried. */
  peak(): Solution | undefined {
    return this.solutions.size > 0 ? highest(this.byK(), this.score) : undefined;
  }

  /** Silhouettes are slow, so only those up to `most` clusters are given. */
  evidence(silhouette: (solution: Solution) => number, most: number): KCandidate[] {
    return this.byK().map((solution) => ({
      k: solution.centres.count,
      cost: reportedCost(this.sample.metric, solution.cost),
      calinskiHarabasz: solution.cost > 0 ? this.score(solution) : null,
      ...(solution.centres.count <= most && { silhouette: silhouette(solution) }),
    }));
  }
}
