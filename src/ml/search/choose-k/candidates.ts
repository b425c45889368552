import { sum } from "../../numeric/arrays.js";
import type { StopRule } from "../../numeric/lloyd.js";
import { reportedCost } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import { calinskiHarabasz } from "../../scores/calinski-harabasz.js";
import type { RowSilhouettes } from "../../scores/silhouette.js";
import { entropy } from "../columns/modes.js";
import { separationOf, type Separation } from "../confidence/separation.js";
import { SILHOUETTE_ROWS } from "../constants.js";
import { descend, type Solution } from "../descend.js";
import { CHOICE_OF_K } from "../rules.js";
import type { SearchSample } from "../search-sample.js";
import { silhouetteScorer, type SilhouetteScorer } from "../silhouette-scorer.js";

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

/** Where all the scored rows fall in one cluster. */
const UNSCORED = { scores: new Float64Array(), weights: new Float64Array(), mean: 0 };

/** A solution, with what it is judged by. */
export class Candidate {
  readonly k: number;
  readonly centres: Points;
  readonly cost: number;
  #separation: Separation | undefined;

  constructor(
    private readonly sample: SearchSample,
    { centres, cost }: Solution,
    readonly silhouettes: RowSilhouettes,
    /** The entropy of the clusters' sizes. */
    private readonly evenness: number,
  ) {
    [this.k, this.centres, this.cost] = [centres.count, centres, cost];
  }

  get separation(): Separation {
    return (this.#separation ??= separationOf(this.sample, this.centres));
  }

  /** Its merit if clean gaps parted it, which takes no time to measure. */
  get mostMerit(): number {
    return this.merit(this.silhouettes.mean, 1);
  }

  /** The silhouette, raised where the clusters are many and even, and where valleys part them. */
  merit(silhouette = this.silhouettes.mean, separation = this.separation.overall): number {
    const { entropyPower, separationWeight, mostSegments, leastSeparationOfMany } = CHOICE_OF_K;
    if (this.k > mostSegments && separation < leastSeparationOfMany) return -Infinity;
    return silhouette * this.evenness ** entropyPower * (1 + separationWeight * separation);
  }
}

/** The cheapest solution so far for each k of 2 or more. */
export class Candidates {
  private readonly byK = new Map<number, Candidate>();
  private readonly silhouetteOf: SilhouetteScorer;

  constructor(private readonly sample: SearchSample) {
    this.silhouetteOf = silhouetteScorer(sample, SILHOUETTE_ROWS);
  }

  /** Descends from `start`, and returns the best solution of that size. */
  async add(start: Points, stop?: StopRule): Promise<Candidate> {
    const { assigner } = this.sample;
    const solution = await descend(assigner, start, stop);
    const known = this.byK.get(start.count);
    if (known && known.cost <= solution.cost) return known;
    assigner.assign(solution.centres);
    const weights = assigner.clusterWeights();
    const total = sum(weights);
    const evenness = entropy([...weights].map((weight) => weight / total));
    const silhouettes = this.silhouetteOf(solution.centres) ?? UNSCORED;
    const candidate = new Candidate(this.sample, solution, silhouettes, evenness);
    this.byK.set(candidate.k, candidate);
    return candidate;
  }

  /** The `count` of most merit with up to `mostK` clusters, the best first. */
  best(count: number, mostK = Infinity): Candidate[] {
    const open = [...this.byK.values()].filter(({ k }) => k <= mostK);
    const found: Candidate[] = [];
    for (const next of open.sort((left, right) => right.mostMerit - left.mostMerit)) {
      if (found.length >= count && next.mostMerit <= found[count - 1].merit()) break;
      found.push(next);
      found.sort((left, right) => right.merit() - left.merit());
    }
    return found.slice(0, count);
  }

  /** By rising k. Silhouettes are given up to `most` clusters. */
  evidence(most: number): KCandidate[] {
    const { single, data, metric } = this.sample;
    return [...this.byK.values()]
      .sort((left, right) => left.k - right.k)
      .map(({ k, cost, silhouettes }) => ({
        k,
        cost: reportedCost(metric, cost),
        calinskiHarabasz:
          cost > 0 ? (calinskiHarabasz(cost, single.cost, k, data.rows) ?? 0) : null,
        ...(k <= most && { silhouette: silhouettes.mean }),
      }));
  }
}
