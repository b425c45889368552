import { costFunction } from "../numeric/metric.js";
import type { Assigner } from "./assigner.js";
import { descendFully, type Solution } from "./descend.js";

/** Past this many terms of distances, a sweep takes longer than its small gain is worth. */
const MOST_TERMS = 2e7;

/**
 * Lloyd's iteration stops when each row is nearest to its own centre. Moving a border row can still
 * lower the cost, because both centres then move too (Hartigan's rule). This makes one sweep of
 * such moves, and descends again.
 */
export async function withHartiganMoves(
  assigner: Assigner,
  solution: Solution,
  maxIterations: number,
): Promise<Solution> {
  const { data, metric, labels } = assigner;
  const { values, width, count } = data.points;
  const isAffordable = count * solution.centres.values.length <= MOST_TERMS;
  if (metric.update !== "mean" || metric.exponent !== 2 || !isAffordable) return solution;

  const centres = solution.centres.copy();
  assigner.assign(centres);
  const clusterWeights = assigner.clusterWeights();
  // A move shifts only a centre's numbers. A mode seldom changes, and the descent updates it.
  const squaresBetween = costFunction({ ...metric, mismatchCosts: [] });
  const costWith = (row: number, cluster: number, weight: number): number => {
    const squares = squaresBetween(values, row * width, centres.values, cluster * width);
    let cost = squares;
    for (let column = metric.numbers; column < width; column++) {
      if (values[row * width + column] === centres.values[cluster * width + column]) continue;
      cost += metric.mismatchCosts[column - metric.numbers];
    }
    return cost - (squares * weight) / (clusterWeights[cluster] + weight);
  };
  const shift = (row: number, cluster: number, weight: number): void => {
    clusterWeights[cluster] += weight;
    const centre = centres.row(cluster);
    for (let column = 0; column < metric.numbers; column++) {
      centre[column] +=
        ((values[row * width + column] - centre[column]) * weight) / clusterWeights[cluster];
    }
  };

  let hasMoved = false;
  for (let row = 0; row < count; row++) {
    const [own, weight] = [labels[row], data.weights[row]];
    if (weight === 0 || clusterWeights[own] < 2 * weight) continue;
    let [best, least] = [own, costWith(row, own, -weight)];
    for (let cluster = 0; cluster < centres.count; cluster++) {
      const cost = cluster === own ? Infinity : costWith(row, cluster, weight);
      if (cost < least) [best, least] = [cluster, cost];
    }
    if (best === own) continue;
    shift(row, own, -weight);
    shift(row, best, weight);
    hasMoved = true;
  }
  if (!hasMoved) return solution;
  const costs = [...solution.costs, solution.cost];
  const moved = await descendFully(assigner, { ...solution, centres, costs }, maxIterations);
  return moved.cost < solution.cost && moved.converged ? moved : solution;
}
