import { largestFirst } from "../../numeric/arrays.js";
import type { Graph, Step } from "../../numeric/graph.js";
import type { Random } from "../../numeric/random.js";
import {
  addCombination,
  addScaled,
  dots,
  norm,
  orthonormalise,
  scale,
} from "../../numeric/vectors.js";

/** An estimate of an eigenpair of the normalised Laplacian L. */
export interface Eigenpair {
  readonly value: number;
  /** Of unit length. */
  readonly vector: Float64Array;
  /** The length of `L vector - value * vector`. */
  readonly residual: number;
}

const ONE_PRODUCT: readonly Step[] = [{ product: 1, latest: 0, earlier: 0 }];

/**
 * Orthonormal vectors that polynomial filters draw toward the Laplacian's lowest eigenvectors. They
 * move as a block, so a repeated eigenvalue is found as often as it occurs.
 *
 * Each connected component has the eigenvalue 0, with the roots of its degrees as the vector. Those
 * are written down, not searched for. Nodes outside the given components stay zero in every vector.
 */
export class Subspace {
  /** Products with the graph so far, each of the whole block. */
  products = 0;

  private readonly known: readonly Eigenpair[];
  private readonly nodes: readonly number[];
  private sought: readonly Eigenpair[] = [];

  /** Each component is a list of its nodes. */
  constructor(
    private readonly graph: Graph,
    components: readonly (readonly number[])[],
    private readonly random: Random,
  ) {
    this.nodes = components.flat();
    this.known = components.map((nodes) => {
      const vector = this.vectorOver(nodes, (node) => Math.sqrt(graph.degrees[node]));
      return { value: 0, vector: scale(vector, 1 / norm(vector)), residual: 0 };
    });
  }

  /** Lowest first. */
  get pairs(): Eigenpair[] {
    return [...this.known, ...this.sought];
  }

  /** Adds vectors until there are `size`, or one for each node: the guesses, then random ones. */
  async grow(size: number, guesses: readonly Float64Array[] = []): Promise<void> {
    const missing = Math.min(size, this.nodes.length) - this.pairs.length;
    if (missing <= 0) return;
    // The first guesses stand for the components, which are known already.
    const useful = guesses.slice(this.pairs.length);
    const added = Array.from({ length: missing }, (_, index) =>
      index < useful.length
        ? this.vectorOver(this.nodes, (node) => useful[index][node])
        : this.randomVector(),
    );
    await this.rayleighRitz([...this.sought.map(({ vector }) => vector), ...added]);
  }

  /** Takes the vectors through the steps, except those of the first `converged` pairs. */
  async filter(steps: readonly Step[], converged = 0): Promise<void> {
    const vectors = this.sought.map(({ vector }) => vector);
    const kept = Math.max(0, converged - this.known.length);
    const filtered = await this.graph.apply(vectors.slice(kept), steps);
    this.products += steps.length;
    await this.rayleighRitz([...vectors.slice(0, kept), ...filtered]);
  }

  /** Finds the best estimates of eigenpairs within the span of the vectors. */
  private async rayleighRitz(vectors: readonly Float64Array[]): Promise<void> {
    const basis = this.orthonormal(vectors);
    const images = await this.graph.apply(basis, ONE_PRODUCT);
    this.products++;

    const { EigenvalueDecomposition, Matrix } = await import("ml-matrix");
    const projected = new Matrix(basis.length, basis.length);
    basis.forEach((vector, row) => {
      dots(vector, images.slice(0, row + 1)).forEach((entry, column) => {
        projected.set(row, column, entry).set(column, row, entry);
      });
    });
    const small = new EigenvalueDecomposition(projected, { assumeSymmetric: true });
    const error = new Float64Array(this.graph.degrees.length);
    this.sought = largestFirst(small.realEigenvalues).map((index) => {
      const similarity = small.realEigenvalues[index];
      const factors = small.eigenvectorMatrix.getColumn(index);
      const vector = addCombination(new Float64Array(error.length), basis, factors);
      addCombination(error.fill(0), images, factors);
      addScaled(error, -similarity, vector);
      return { value: Math.max(0, 1 - similarity), vector, residual: norm(error) };
    });
  }

  /** A vector that is linearly dependent on those before it is replaced by a random one. */
  private orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
    const basis = this.known.map(({ vector }) => vector);
    for (let vector of vectors) {
      while (!orthonormalise(vector, basis)) vector = this.randomVector();
      basis.push(vector);
    }
    return basis.slice(this.known.length);
  }

  private randomVector(): Float64Array {
    return this.vectorOver(this.nodes, () => this.random.uniform() - 0.5);
  }

  private vectorOver(nodes: readonly number[], entry: (node: number) => number): Float64Array {
    const vector = new Float64Array(this.graph.degrees.length);
    for (const node of nodes) vector[node] = entry(node);
    return vector;
  }
}
