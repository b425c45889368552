import type { Evidence } from "../model/summary.js";
import { lloyd, type Solution, type StopRule } from "../numeric/lloyd.js";
import { reportedCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { calinskiHarabasz } from "../scores/calinski-harabasz.js";
import type { Problem } from "./problem.js";

/** The cheapest solution so far for each k of 2 or more. */
export class Candidates {
  private readonly solutions = new Map<number, Solution>();

  constructor(private readonly problem: Problem) {}

  /** Descends from `start`, and returns the best solution of that size. */
  add(start: Points, stop?: StopRule): Solution {
    return this.keep(lloyd(this.problem.assigner, start, stop));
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
    const { single, packed } = this.problem;
    return calinskiHarabasz(cost, single.cost, centres.count, packed.profile.rows) ?? 0;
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

  evidence(): Evidence {
    const candidates = this.byK().map((solution) => ({
      k: solution.centres.count,
      cost: reportedCost(this.problem.metric, solution.cost),
      calinskiHarabasz: solution.cost > 0 ? this.score(solution) : null,
    }));
    return { candidates };
  }
}
