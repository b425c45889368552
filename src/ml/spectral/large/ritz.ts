import type { Matrix } from "ml-matrix";
import type { Moments } from "../../engine/shard-types.js";
import { largestFirst, range, sum } from "../../numeric/arrays.js";
import type { Points } from "../../numeric/points.js";
import { addCombination, addScaled } from "../../numeric/vectors.js";
import type { Eigenpair } from "../solver/subspace.js";

/** An eigenpair of a graph on Spark. Its `vector` is the nearest one of the coarse graph. */
export interface LargePair extends Eigenpair {
  /** The entries at the landmarks, each divided by the root of its degree. */
  readonly atLandmarks: Float64Array;
}

/** What is needed of the coarse graph. */
export interface Grouping {
  readonly volumes: Float64Array;
  /** The groups of each embedded component. */
  readonly components: readonly (readonly number[])[];
  /** Each landmark's group. */
  readonly groups: Int32Array;
}

/**
 * A direction with under this share of the vectors' summed squares is float rounding, and is
 * dropped.
 */
const DEPENDENT = 1e-11;

/**
 * The best estimates of eigenpairs in the span of vectors on Spark, lowest first (Rayleigh-Ritz).
 */
export async function ritzPairs(moments: Moments, grouping: Grouping): Promise<LargePair[]> {
  const { EigenvalueDecomposition, Matrix } = await import("ml-matrix");
  const toMatrix = ({ values, count, width }: Points): Matrix =>
    Matrix.from1DArray(count, width, values);
  const decompose = (matrix: Matrix): { values: number[]; vectors: Matrix } => {
    const found = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
    return { values: found.realEigenvalues, vectors: found.eigenvectorMatrix };
  };
  const { overlaps, groupSums, landmarks } = deflate(moments, grouping);

  const spans = decompose(toMatrix(overlaps));
  const least = DEPENDENT * sum(spans.values);
  const kept = range(overlaps.width).filter((at) => spans.values[at] > least);
  if (kept.length === 0) return [];
  const basis = spans.vectors
    .subMatrixColumn(kept)
    .divRowVector(kept.map((at) => Math.sqrt(spans.values[at])));
  const inBasis = (points: Points, columns: Matrix): Matrix =>
    columns.transpose().mmul(toMatrix(points)).mmul(columns);
  const { values, vectors } = decompose(inBasis(moments.energies, basis));
  const factors = basis.mmul(vectors);
  const squares = inBasis(moments.squares, factors).diag();

  const [byGroup, byLandmark] = [columnsOf(groupSums), columnsOf(landmarks)];
  return largestFirst(values)
    .reverse()
    .map((at) => {
      const combine = (columns: Float64Array[]): Float64Array =>
        addCombination(new Float64Array(columns[0].length), columns, factors.getColumn(at));
      return {
        value: Math.max(0, values[at]),
        residual: Math.sqrt(Math.max(Number.MIN_VALUE, squares[at] - values[at] ** 2)),
        vector: combine(byGroup).map(
          (total, group) => total && total / Math.sqrt(grouping.volumes[group]),
        ),
        atLandmarks: combine(byLandmark),
      };
    });
}

/**
 * Projects out each component's constant eigenvector, which rounding adds and a filter amplifies.
 */
function deflate(moments: Moments, { volumes, components, groups }: Grouping): Moments {
  const [overlaps, groupSums] = [moments.overlaps.copy(), moments.groupSums.copy()];
  const landmarks = moments.landmarks.copy();
  const means = new Map<number, Float64Array>();
  for (const members of components) {
    const volume = sum(members.map((group) => volumes[group]));
    const mean = new Float64Array(overlaps.width);
    for (const group of members) addScaled(mean, 1 / volume, groupSums.row(group));
    mean.forEach((entry, row) => addScaled(overlaps.row(row), -volume * entry, mean));
    for (const group of members) {
      addScaled(groupSums.row(group), -volumes[group], mean);
      means.set(group, mean);
    }
  }
  groups.forEach((group, landmark) => {
    const mean = means.get(group);
    if (mean) addScaled(landmarks.row(landmark), -1, mean);
  });
  return { ...moments, overlaps, groupSums, landmarks };
}

function columnsOf({ values, count, width }: Points): Float64Array[] {
  return range(width).map((column) =>
    new Float64Array(count).map((_, row) => values[row * width + column]),
  );
}
