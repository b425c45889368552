import type { Graph } from "../numeric/graph.js";
import { Points } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { norm, scale } from "../numeric/vectors.js";
import { chooseGraph, type Trial } from "./choose-graph.js";
import type { Sought } from "./eigengap.js";
import type { Components } from "./graph/components.js";
import type { SpectralSettings } from "./options.js";
import { chebyshevSolver } from "./solver/chebyshev.js";
import { powerSolver, singleVector } from "./solver/power.js";
import type { Solver, SolverLimits } from "./solver/solver.js";
import type { Eigenpair } from "./solver/subspace.js";

export type EmbeddingSettings = Pick<SpectralSettings, "method" | "eigenvectors"> &
  Sought &
  SolverLimits;

/** Each builds one graph. */
type Graphs = readonly (() => Promise<Graph>)[];

/** Coordinates in which a graph's clusters are round. */
export interface Embedding {
  readonly graph: Graph;
  readonly components: Components;
  readonly k: number;
  /** The nodes of the embedded components, and a point for each. */
  readonly nodes: readonly number[];
  readonly points: Points;
  /**
   * The eigenpairs of the embedding and, unless none was solved for, the next, to show the
   * eigengap.
   */
  readonly pairs: readonly Eigenpair[];
  /** Every estimated eigenvector, if `partition` may try other embeddings. Otherwise empty. */
  readonly vectors: readonly Float64Array[];
  readonly products: number;
  readonly tolerance: number;
  readonly converged: boolean;
}

/** Embeds the nodes by the graph that falls most clearly into clusters. */
export async function embed(
  graphs: Graphs,
  settings: EmbeddingSettings,
  random: Random,
): Promise<Embedding> {
  if (isSingleVector(settings)) {
    const { graph, components, k } = await bestGraph(graphs, settings, random);
    const nodes = components.embedded.flat();
    const { vector, ...ending } = await singleVector(graph, settings, random);
    const points = rowsOf([vector], nodes);
    return { graph, components, k, nodes, points, pairs: [], vectors: [], ...ending };
  }

  const { best, count, wanted, isOpen, ...ending } = await solveBest(graphs, settings, random);
  const { graph, components, subspace, k } = best;
  const nodes = components.embedded.flat();
  const pairs = subspace.pairs.slice(0, wanted);
  const all = subspace.pairs.map(({ vector }) => vector);
  const points = unitRowsOf(all.slice(0, count), nodes);
  return { graph, components, k, nodes, points, pairs, vectors: isOpen ? all : [], ...ending };
}

export function isSingleVector({ method, eigenvectors }: EmbeddingSettings): boolean {
  return method === "ascos" && eigenvectors === 1;
}

function solverFor(settings: EmbeddingSettings): Solver {
  return settings.method === "scos" ? chebyshevSolver(settings) : powerSolver(settings);
}

export function bestGraph(
  graphs: Graphs,
  settings: EmbeddingSettings,
  random: Random,
): Promise<Trial> {
  return chooseGraph(graphs, solverFor(settings), settings, random);
}

interface SolvedGraph extends Pick<Embedding, "products" | "tolerance" | "converged"> {
  readonly best: Trial;
  /** The vectors to embed by, and the pairs that were solved for. */
  readonly count: number;
  readonly wanted: number;
  /** Whether other embeddings may compete. */
  readonly isOpen: boolean;
}

/** Chooses a graph, and brings its subspace to the tolerance. */
export async function solveBest(
  graphs: Graphs,
  settings: EmbeddingSettings,
  random: Random,
): Promise<SolvedGraph> {
  const solver = solverFor(settings);
  const best = await bestGraph(graphs, settings, random);
  const { graph, components, subspace, k } = best;
  const count = settings.eigenvectors ?? best.eigenvectors;
  const isKnown = best.isDecided && count <= k;
  const wanted = isKnown ? k : count + 1;
  if (!isKnown) await subspace.grow(solver.blockSize(wanted, components.embedded.length, graph));
  const converged = await solver.solve(subspace, wanted);
  const isOpen = settings.method === "scos" && !settings.eigenvectors && !best.isDecided;
  const { products } = subspace;
  return { best, count, wanted, isOpen, products, tolerance: solver.tolerance, converged };
}

/**
 * After Ng, Jordan and Weiss: a row's length reflects its degree, and its direction its cluster.
 */
export function unitRowsOf(vectors: readonly Float64Array[], nodes: readonly number[]): Points {
  const points = rowsOf(vectors, nodes);
  for (const row of points.rows()) scale(row, 1 / (norm(row) || 1));
  return points;
}

export function rowsOf(vectors: readonly Float64Array[], nodes: readonly number[]): Points {
  const points = Points.zeros(nodes.length, vectors.length);
  vectors.forEach((vector, column) => {
    nodes.forEach((node, row) => (points.values[row * points.width + column] = vector[node]));
  });
  return points;
}
