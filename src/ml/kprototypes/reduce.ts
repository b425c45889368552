import { range } from "../numeric/arrays.js";
import { Assigner } from "../numeric/assigner.js";
import { hasSettled, movement } from "../numeric/centre.js";
import { lloyd, type StopRule } from "../numeric/lloyd.js";
import { costFunction, widthOf, type Metric } from "../numeric/metric.js";
import { Points } from "../numeric/points.js";
import { addTallies, tallyCells, tallyKey, type Tally, type Totals } from "../numeric/totals.js";
import { nextCentres, type ClusterSums } from "../numeric/update.js";

/** The rows that one chunk gave to one of its prototypes. */
interface Group {
  readonly weight: number;
  readonly prototype: Float64Array;
  /** For each categorical column, the weight of each code. */
  readonly counts: readonly Map<number, number>[];
}

/** The paper's reduce: weighted K-prototypes on the chunks' prototypes, which hold only modes. */
export function reduceModes(
  chunks: readonly Totals[],
  start: Points,
  metric: Metric,
  stop: StopRule,
): Points {
  const groups = chunks.flatMap((chunk) => groupsOf(chunk, start, metric));
  const points = Points.of(groups.map(({ prototype }) => prototype));
  const weights = Float64Array.from(groups, ({ weight }) => weight);
  return lloyd(new Assigner({ points, weights }, metric), start, stop).centres;
}

/**
 * Weighted K-prototypes on the chunks' clusters with their category counts. A cluster moves as a
 * whole, but its cost and the new modes are exactly those of its rows.
 */
export function reduceCounts(
  chunks: readonly Totals[],
  start: Points,
  metric: Metric,
  stop: StopRule,
): Points {
  const groups = chunks.flatMap((chunk) => groupsOf(chunk, start, metric));
  let prototypes = start;
  for (let iteration = 0; iteration < stop.maxIterations; iteration++) {
    const labels = groups.map(nearestPrototype(prototypes, metric));
    const next = nextCentres(prototypes, totalsOf(groups, labels, start.count, metric), metric);
    const moved = movement(prototypes.values, next.values, metric);
    prototypes = next;
    if (hasSettled(moved, stop.movement)) break;
  }
  return prototypes;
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

function nearestPrototype(prototypes: Points, metric: Metric): (group: Group) => number {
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
    return nearest;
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
