import {
  EXACT,
  type ClusterSums,
  type LargeRows,
  type Skipping,
} from "../../engine/large-types.js";
import { range, sum } from "../../numeric/arrays.js";
import { toFloatCentres } from "../../numeric/many-centres.js";
import { reportedCost, type Metric } from "../../numeric/metric.js";
import { movement } from "../../numeric/movement.js";
import type { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import type { Run } from "../../run/run.js";
import { mendClusters } from "./mend.js";

/** Tails seldom point the same way. Where they do, a row gets a centre that is nearly as near. */
const ROUGH: Skipping = { headShare: 0.8, tailCosine: 0.5 };

/**
 * Among overlapping clusters, centres creep the same way for many passes. Starting each pass ahead
 * of the means, as Nesterov's method does, gets there in about half as many.
 */
const MOMENTUM = 0.9;

/** Bounds that leave this share of the costs to be measured one by one are slower than none. */
const TOO_MANY_LEFT = 0.1;

/** An outlier's cluster comes back tiny however often it is mended. */
const PASSES_THAT_MEND_TINY = 4;

/** Rows that rounding keeps together leave a cluster empty however often it is mended. */
const MOST_MENDS = 20;

export interface DescentRules {
  readonly k: number;
  readonly metric: Metric;
  /** The weight of all rows, to which a sample's cost is scaled up. */
  readonly weight: number;
  readonly tolerance: number;
  /** If so, every pass is exact, and only the centres' movement ends them. */
  readonly isTextbook: boolean;
  /** The mean column variance, by which the tolerance is measured. */
  readonly variance: number;
}

/** A pass that saves less of the cost than this many times the tolerance is the last. */
const GAIN_PER_TOLERANCE = 10;

/** Lloyd's iteration with many centres, which may go on from a sample to all the rows. */
export class Descent {
  readonly costs: number[] = [];
  distances = 0;
  converged = false;
  /** Of the latest pass, whose means are the centres now. */
  sums: ClusterSums | undefined;

  private skipping: Skipping;
  private mends = 0;

  constructor(
    public centres: Points,
    private readonly rules: DescentRules,
    private readonly random: Random,
    private readonly run: Run,
  ) {
    this.skipping = rules.isTextbook ? EXACT : ROUGH;
  }

  /** Iterates until the centres settle, or the fit has made `limit` iterations in all. */
  async settle(rows: LargeRows, limit: number): Promise<void> {
    const { metric, tolerance, variance, isTextbook } = this.rules;
    let before: { cost: number; means?: Points; hasLeapt?: boolean } = { cost: Infinity };
    while (this.costs.length < limit) {
      const sums = await this.pass(rows, this.skipping, true);
      const means = this.meansOf(sums);
      const isLast = this.costs.length >= limit;
      const mended = isLast ? undefined : await this.mend(rows, means, sums);
      const cost = sum(sums.costs);
      const hasOvershot = before.hasLeapt && cost > before.cost;
      const gainsLittle = !isTextbook && before.cost - cost < GAIN_PER_TOLERANCE * tolerance * cost;
      const movesLittle = movement(this.centres, means, metric).squared <= tolerance * variance;
      this.converged = !mended && !hasOvershot && (gainsLittle || movesLittle);
      this.sums = sums;

      const mayLeap = !(isTextbook || isLast || this.converged || hasOvershot || mended);
      const ahead = mayLeap && before.means ? leap(before.means, means) : undefined;
      const moved = mended ?? ahead;
      this.centres = moved ? toFloatCentres(moved, metric) : means;
      if (this.converged) return;
      before = { cost, means: mended ? undefined : means, hasLeapt: ahead !== undefined };
    }
  }

  async pass(rows: LargeRows, skipping: Skipping, withMeans: boolean): Promise<ClusterSums> {
    const { metric, weight } = this.rules;
    const sums = await rows.addUp(this.centres, skipping, withMeans);
    const pairs = sum(sums.distinct) * this.centres.count;
    if (skipping === ROUGH && sums.measured > TOO_MANY_LEFT * pairs) this.skipping = EXACT;
    const cost = reportedCost(metric, (sum(sums.costs) * weight) / sum(sums.weights));
    this.run.report({ phase: "iterate", iteration: this.costs.length, cost });
    this.costs.push(cost);
    this.distances += pairs;
    return sums;
  }

  /** A cluster without a mean, or without a direction, keeps its centre. */
  private meansOf({ means, weights }: ClusterSums): Points {
    const { metric } = this.rules;
    for (const id of range(means.count)) {
      const isZero = metric.update === "direction" && means.row(id).every((value) => value === 0);
      if (weights[id] === 0 || isZero) means.row(id).set(this.centres.row(id));
    }
    return toFloatCentres(means, metric);
  }

  private async mend(
    rows: LargeRows,
    means: Points,
    sums: ClusterSums,
  ): Promise<Points | undefined> {
    if (this.mends >= MOST_MENDS) return undefined;
    const { k, isTextbook } = this.rules;
    const takesTiny = !isTextbook && this.costs.length <= PASSES_THAT_MEND_TINY;
    const mended = await mendClusters(rows, means, sums, { k, takesTiny }, this.random);
    if (mended) this.mends++;
    return mended;
  }
}

/** The place that the means would reach if they went on as they came. It overwrites `from`. */
function leap(from: Points, { values: to }: Points): Points {
  const { values } = from;
  for (let at = 0; at < to.length; at++) values[at] = to[at] + MOMENTUM * (to[at] - values[at]);
  return from;
}
