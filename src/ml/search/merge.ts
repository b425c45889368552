import { leastBy, range } from "../numeric/arrays.js";
import { placeAtMean } from "../numeric/centre.js";
import { costFunction, type Metric } from "../numeric/metric.js";
import type { Points, WeightedPoints } from "../numeric/points.js";

export interface Merged {
  readonly centres: Points;
  /** The rise in cost: exact for squared Euclidean costs before any row is reassigned. */
  readonly loss: number;
}

/** Merges the cheapest pair of clusters, by Ward's criterion, until k are left. */
export function mergeClusters(clusters: WeightedPoints, k: number, metric: Metric): Merged {
  const centres = clusters.points.copy();
  const weights = clusters.weights.slice();
  const { values, width } = centres;
  const between = costFunction(metric);
  const alive = range(centres.count);

  const cheapestPartner = (own: number): { partner: number; loss: number } => {
    let best = { partner: own, loss: Infinity };
    for (const partner of alive) {
      if (partner === own) continue;
      const mass = (weights[own] * weights[partner]) / (weights[own] + weights[partner] || 1);
      const loss = mass * between(values, own * width, values, partner * width);
      if (loss < best.loss) best = { partner, loss };
    }
    return best;
  };
  const partners = alive.map(cheapestPartner);

  let loss = 0;
  while (alive.length > k) {
    const first = leastBy(alive, (cluster) => partners[cluster].loss);
    const second = partners[first].partner;
    const [kept, dropped] = weights[first] >= weights[second] ? [first, second] : [second, first];
    loss += partners[first].loss;
    weights[kept] += weights[dropped];
    const share = weights[dropped] / (weights[kept] || 1);
    const [own, other] = [centres.row(kept), centres.row(dropped)];
    const mean = own
      .slice(0, metric.numbers)
      .map((value, at) => value + share * (other[at] - value));
    placeAtMean(own, mean, metric);
    // The last cluster takes the freed index. The others keep theirs, so an assigner's bounds still
    // serve.
    alive[alive.indexOf(dropped)] = alive[alive.length - 1];
    alive.pop();
    for (const cluster of alive) {
      const { partner } = partners[cluster];
      if (cluster === kept || partner === kept || partner === dropped) {
        partners[cluster] = cheapestPartner(cluster);
      }
    }
  }
  return { centres: centres.pick(alive), loss };
}
