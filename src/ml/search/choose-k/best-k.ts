import { highest, sum } from "../../numeric/arrays.js";
import { separationOf } from "../confidence/separation.js";
import { CHOICE_OF_K, SEPARATION, SILHOUETTE } from "../constants.js";
import type { Solution } from "../descend.js";
import type { SearchSample } from "../search-sample.js";
import { silhouetteScorer, type SilhouetteScorer } from "../silhouette-scorer.js";
import type { Candidates } from "./candidates.js";

export type Score = (solution: Solution) => number;
type Improve = (from: Solution, score: Score) => Promise<Solution>;

interface Explorer {
  /** Gives the best solution that it finds. */
  readonly improve: Improve;
  /** Tries each of the next few ks. */
  readonly tryMore: (from: Solution, steps: number) => Promise<void>;
}

/** The rule that picks one of the solutions that were tried. */
export class BestK {
  private readonly silhouetteOf: SilhouetteScorer;
  private readonly silhouettes = new Map<Solution, number>();

  constructor(
    private readonly sample: SearchSample,
    private readonly tried: Candidates,
    /** The largest k that leaves enough rows to each cluster. */
    private readonly plausible: number,
  ) {
    this.silhouetteOf = silhouetteScorer(sample, SILHOUETTE.rows);
  }

  /** With an `explorer`, more solutions are tried near those that a score favours. */
  async pick(explorer?: Explorer): Promise<Solution> {
    const best = this.whileOneMoreIsApart(await this.byScores(explorer?.improve));
    if (best.centres.count <= CHOICE_OF_K.segments.most) return best;
    await explorer?.tryMore(best, CHOICE_OF_K.elbow.steps);
    return this.atElbow(best);
  }

  /**
   * The peak of the Calinski-Harabasz score, or else the best silhouette, but only if the rows thin
   * out between its clusters. Where they do not, a few segments are of more use than many.
   */
  private async byScores(improve?: Improve): Promise<Solution> {
    const { leastSeparation } = CHOICE_OF_K;
    const winner = this.tried.peak();
    if (!winner || winner.cost === 0) return winner ?? this.sample.single;

    const peak = this.trustedPeak(winner);
    const depth = peak ? this.separation(peak) : 0;
    if (peak && depth >= SEPARATION.plausible) return peak;
    if (peak && depth >= leastSeparation.atPeak) return this.fewGroupsApart() ?? peak;

    const rough = highest(this.tried.byK(), this.score);
    const tightest = (await improve?.(rough, this.score)) ?? rough;
    if (this.separation(tightest) >= leastSeparation.bySilhouette) return tightest;

    return this.fewGroupsApart() ?? this.bestFewSegments();
  }

  /** The next best values of k: one by each score. */
  runnersUp(best: Solution): number[] {
    const k = best.centres.count;
    const most = Math.max(2 * k, CHOICE_OF_K.segments.most);
    let others = this.tried.byK().filter(({ centres }) => centres.count <= most);
    const ks = [k];
    for (const score of [this.score, this.tried.score]) {
      others = others.filter(({ centres }) => !ks.includes(centres.count));
      if (others.length > 0) ks.push(highest(others, score).centres.count);
    }
    return ks.slice(1);
  }

  readonly silhouette: Score = (solution) => {
    let score = this.silhouettes.get(solution);
    if (score === undefined) {
      score = this.silhouetteOf(solution.centres) ?? -1;
      this.silhouettes.set(solution, score);
    }
    return score;
  };

  /** The silhouette, or -1 if it is short of strong at a k that leaves each cluster few rows. */
  private readonly score: Score = (solution) => {
    const score = this.silhouette(solution);
    return solution.centres.count > this.plausible && score < SILHOUETTE.strong ? -1 : score;
  };

  /**
   * Adds clusters one at a time while a valley parts every one of them. The scores alone would take
   * two groups for one if a third lies much farther off.
   */
  private whileOneMoreIsApart(start: Solution): Solution {
    const next = this.tried.byK().find(({ centres }) => centres.count === start.centres.count + 1);
    if (!next || start.centres.count === 1) return start;
    const { byCluster } = separationOf(this.sample, next.centres);
    return Math.min(...byCluster) >= CHOICE_OF_K.leastSeparation.ofOneMore
      ? this.whileOneMoreIsApart(next)
      : start;
  }

  /**
   * Adds clusters while each saves far more cost than cutting a single group in two would. Among
   * dozens of clusters, parting one more pair moves a score by less than its noise.
   */
  private atElbow(start: Solution): Solution {
    const { steps, lead } = CHOICE_OF_K.elbow;
    const first = start.centres.count;
    const chain = this.tried
      .byK()
      .filter(({ centres }) => centres.count >= first)
      .filter(({ centres }, at) => centres.count === first + at && at <= steps);
    const gains = chain.slice(1).map(({ cost }, at) => chain[at].cost - cost);
    const gainOfCutting = Math.max(...gains.slice(-2));
    const elbow = gains.findIndex((gain) => gain <= lead * gainOfCutting);
    if (elbow <= 0 || gainOfCutting <= 0) return start;
    return this.separation(chain[elbow]) > this.separation(start) ? chain[elbow] : start;
  }

  /**
   * The winner by the Calinski-Harabasz score, or a smaller k with a far better silhouette.
   * Undefined where that score is known to mislead.
   */
  private trustedPeak(winner: Solution): Solution | undefined {
    const { score, tried } = this;
    const k = winner.centres.count;
    // In one or two dimensions the score may rise for ever, and in very many it falls from k = 2.
    if (k > this.plausible / 2 || score(winner) < SILHOUETTE.weak) return undefined;
    // Beside small clusters, the score gains a little by cutting large ones into pieces.
    const { shareOfScore, silhouetteLead } = CHOICE_OF_K.overruling;
    const least = shareOfScore * tried.score(winner);
    const rivals = tried.byK().filter((one) => one.centres.count <= k && tried.score(one) >= least);
    const best = highest(rivals, score);
    const needed = Math.max(SILHOUETTE.strong, score(winner) + silhouetteLead);
    return score(best) >= needed ? best : winner;
  }

  /**
   * The largest of the small ks whose clusters lie apart, if there is one. The scores can miss it,
   * as they reward a cut along a column of mere noise.
   */
  private fewGroupsApart(): Solution | undefined {
    const few = this.withFewClusters();
    const depths = few.map(({ centres }) => separationOf(this.sample, centres).overall);
    const enough = Math.max(SEPARATION.apart, CHOICE_OF_K.nearlyDeepest * Math.max(...depths));
    return few.findLast((_, at) => depths[at] >= enough);
  }

  private bestFewSegments(): Solution {
    const even = this.withFewClusters().filter(this.hasNoTinyCluster);
    return highest(even.length > 0 ? even : this.withFewClusters(), this.score);
  }

  /**
   * A weak separation counts as 0 if any cluster is tiny: the end of a long tail shows one by
   * chance.
   */
  private separation(solution: Solution): number {
    const depth = separationOf(this.sample, solution.centres).overall;
    return depth >= SEPARATION.apart || this.hasNoTinyCluster(solution) ? depth : 0;
  }

  private readonly hasNoTinyCluster = ({ centres }: Solution): boolean => {
    const { assigner } = this.sample;
    const { most, leastShare } = CHOICE_OF_K.segments;
    assigner.assign(centres);
    const weights = assigner.clusterWeights();
    return Math.min(...weights) >= leastShare * Math.min(1, most / centres.count) * sum(weights);
  };

  private withFewClusters(): Solution[] {
    return this.tried
      .byK()
      .filter(({ centres }, at) => at === 0 || centres.count <= CHOICE_OF_K.segments.most);
  }
}
