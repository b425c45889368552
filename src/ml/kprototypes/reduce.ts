import { range, sum } from "../numeric/arrays.js";
import { lloyd, type Assigned, type LloydSteps, type StopRule } from "../numeric/lloyd.js";
import { costFunction, widthOf, type Metric } from "../numeric/metric.js";
import { isWithin, movement } from "../numeric/movement.js";
import type { Match } from "../numeric/nearest.js";
import { Points } from "../numeric/points.js";
import { addTallies, tallyCells, tallyKey, type Tally, type Totals } from "../numeric/totals.js";
import { nextCentres, type ClusterSums } from "../numeric/update.js";
import { Assigner } from "../search/assigner.js";
import { descend } from "../search/descend.js";
import type { SearchSample } from "../search/search-sample.js";
import type { Start } from "../search/starts.js";

/** A chunk stops once an iteration saves less than this share, as near-tied modes never settle. */
const CHUNK_GAIN = 5e-4;
/** The chunks share one start, so reclustering their prototypes converges in a few iterations. */
const REDUCE = { maxIterations: 10 };
/** The start was fitted to the sample, so its cost there is too low by up to about this factor. */
const SAMPLE_BIAS = 1.05;

/** The rows that one chunk gave to one of its prototypes. */
interface Group {
  readonly weight: number;
  readonly prototype: Float64Array;
  /** For each categorical column, the weight of each code. */
  readonly counts: readonly Map<number, number>[];
}

/** Among m chunks, a chunk's means have m times the variance, so its tolerance is m times wider. */
export function chunkStopRule(stop: StopRule, chunks: number): StopRule {
  return { ...stop, movement: stop.movement * chunks, gain: CHUNK_GAIN };
}

/** Chunks can lose a cluster that is too small to appear in each. Then their start is kept. */
export function unlessWorse(
  { assigner, data }: SearchSample,
  centres: Points,
  start: Start,
): Start {
  const allowance = data.isWhole ? 1 : SAMPLE_BIAS;
  return assigner.assign(centres) > assigner.assign(start.centres) * allowance
    ? start
    : { centres };
}

/** The paper's reduce: weighted K-prototypes on the chunks' prototypes, which hold only modes. */
export async function reduceModes(
  chunks: readonly Totals[],
  start: Points,
  metric: Metric,
  stop: StopRule,
): Promise<Points> {
  const groups = chunks.flatMap((chunk) => groupsOf(chunk, start, metric));
  const points = Points.of(groups.map(({ prototype }) => prototype));
  const weights = Float64Array.from(groups, ({ weight }) => weight);
  const assigner = new Assigner({ points, weights }, metric);
  return (await descend(assigner, start, { ...stop, ...REDUCE })).centres;
}

/**
 * Weighted K-prototypes on the chunks' clusters with their category counts. A cluster moves as a
 * whole, but its cost and the new modes are exactly those of its rows.
 */
export async function reduceCounts(
  chunks: readonly Totals[],
  start: Points,
  metric: Metric,
  stop: StopRule,
): Promise<Points> {
  const groups = chunks.flatMap((chunk) => groupsOf(chunk, start, metric));
  const steps: LloydSteps<Assigned & { labels: number[] }> = {
    assign(centres) {
      const matches = groups.map(nearestPrototype(centres, metric));
      const labels = matches.map(({ cluster }) => cluster);
      return { centres, labels, cost: sum(matches.map(({ cost }) => cost)) };
    },
    update({ centres, labels }) {
      const next = nextCentres(centres, totalsOf(groups, labels, start.count, metric), metric);
      return { centres: next, converged: isWithin(movement(centres, next, metric), stop.movement) };
    },
  };
  return (await lloyd(steps, start, REDUCE)).latest.centres;
}

function groupsOf(chunk: Totals, start: Points, metric: Metric): Group[] {
  const { width } = start;
  const prototypes = nextCentres(start, chunk, metric);
  const counts = range(start.count).map((): Map<number, number>[] => []);
  for (const [cell, { keys, weights }] of tallyCells(chunk.tally)) {
    const byCode = new Map(Array.from(keys, (code, entry) => [code, weights[entry]]));
    counts[Math.floor(cell / width)][(cell % width) - metric.numbers] = byCode;
  }
  return prototypes
    .rows()
    .map((prototype, cluster) => ({
      weight: chunk.weights[cluster],
      prototype,
      counts: counts[cluster],
    }))
    .filter(({ weight }) => weight > 0);
}

function nearestPrototype(prototypes: Points, metric: Metric): (group: Group) => Match {
  const { numbers, mismatchCosts } = metric;
  const { values, width } = prototypes;
  const numericCost = costFunction({ ...metric, mismatchCosts: [] });
  return ({ weight, prototype, counts }) => {
    let nearest = 0;
    let least = Infinity;
    for (let cluster = 0; cluster < prototypes.count; cluster++) {
      let cost = weight * numericCost(prototype, 0, values, cluster * width);
      for (let column = 0; column < counts.length && cost < least; column++) {
        const matching = counts[column].get(values[cluster * width + numbers + column]) ?? 0;
        cost += mismatchCosts[column] * (weight - matching);
      }
      if (cost < least) [nearest, least] = [cluster, cost];
    }
    return { cluster: nearest, cost: least };
  };
}

function totalsOf(
  groups: readonly Group[],
  labels: readonly number[],
  k: number,
  metric: Metric,
): ClusterSums {
  const { numbers } = metric;
  const weights = new Float64Array(k);
  const sums = new Float64Array(k * numbers);
  const tallies = groups.flatMap(({ weight, prototype, counts }, group) => {
    const cluster = labels[group];
    weights[cluster] += weight;
    for (let column = 0; column < numbers; column++) {
      sums[cluster * numbers + column] += weight * prototype[column];
    }
    return counts.map((byCode, column): Tally => {
      const first = tallyKey(cluster, numbers + column, widthOf(metric), 0);
      return {
        keys: Float64Array.from(byCode.keys(), (code) => first + code),
        weights: Float64Array.from(byCode.values()),
        sums: new Float64Array(byCode.size),
      };
    });
  });
  return { weights, sums, tally: addTallies(tallies) };
}
