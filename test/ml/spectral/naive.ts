import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { scoreContingency } from "../../../src/index.js";
import { FloatRows } from "../../../src/ml/numeric/float-rows.js";

export const toRows = (points) => new FloatRows(Float32Array.from(points.flat()), points[0].length);

export function cost(left, right) {
  return left.reduce((total, value, at) => total + (value - right[at]) ** 2, 0);
}

/** Neighbour lists by sorting every row's distances. */
export function naiveLists(rows, length) {
  const points = Array.from({ length: rows.count }, (_, row) => [...rows.row(row)]);
  const lists = points.flatMap((point, row) => {
    const costs = new Float32Array(points.map((other) => cost(point, other)));
    const others = [...costs.keys()].filter((other) => other !== row);
    const nearest = others.sort((a, b) => costs[a] - costs[b]).slice(0, length);
    return nearest.map((node) => [node, costs[node]]);
  });
  return {
    count: rows.count,
    length,
    nodes: Int32Array.from(lists, ([node]) => node),
    costs: Float32Array.from(lists, ([, value]) => value),
  };
}

export function ruleOf(neighbours, more = {}) {
  return { neighbours, bandwidth: "local", symmetry: "or", threshold: 0, ...more };
}

/** W as a full matrix, straight from the formulas. A global bandwidth needs its sigma. */
export function denseWeights({ count, length, nodes, costs }, rule) {
  const own = (values, row) => [...values.subarray(row * length, row * length + rule.neighbours)];
  const width = (row) =>
    own(costs, row).reduce((total, value) => total + Math.sqrt(value), 0) / rule.neighbours / 2;
  const weights = Matrix.zeros(count, count);
  for (let row = 0; row < count; row++) {
    own(nodes, row).forEach((other, rank) => {
      if (rule.symmetry === "and" && !own(nodes, other).includes(row)) return;
      const weight = Math.exp(-own(costs, row)[rank] / (rule.sigma ?? width(row) * width(other)));
      if (weight < rule.threshold) return;
      weights.set(row, other, Math.max(weight, 1e-10)).set(other, row, Math.max(weight, 1e-10));
    });
  }
  return weights;
}

/** D^-1/2 (D - W) D^-1/2, where a row of degree zero stays zero. */
export function denseLaplacian(weights) {
  const degrees = weights.sum("row");
  const inverseRoots = degrees.map((degree) => (degree > 0 ? degree ** -0.5 : 0));
  return Matrix.diag(degrees).sub(weights).mulRowVector(inverseRoots).mulColumnVector(inverseRoots);
}

export function denseEigenvalues(laplacian) {
  const { realEigenvalues } = new EigenvalueDecomposition(laplacian, { assumeSymmetric: true });
  return realEigenvalues.sort((left, right) => left - right);
}

/** NMI, ARI and accuracy of two lists of small whole numbers. Rows of group -1 are left out. */
export function agreement(clusters, groups) {
  const size = 1 + Math.max(...new Set([...clusters, ...groups]));
  const table = Array.from({ length: size }, () => Array(size).fill(0));
  groups.forEach((group, row) => group >= 0 && table[clusters[row]][group]++);
  return scoreContingency(table);
}
