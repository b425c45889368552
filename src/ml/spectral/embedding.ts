import type { Graph } from "../numeric/graph.js";
import { Points } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { norm, scale } from "../numeric/vectors.js";
import { chooseGraph } from "./choose-graph.js";
import type { Components } from "./graph/components.js";
import type { SpectralSettings } from "./options.js";
import { chebyshevSolver } from "./solver/chebyshev.js";
import { powerSolver, singleVector } from "./solver/power.js";
import type { SolverLimits } from "./solver/solver.js";
import type { Eigenpair } from "./solver/subspace.js";

export type EmbeddingSettings = Pick<SpectralSettings, "method" | "k" | "eigenvectors"> &
  SolverLimits;

/** Coordinates in which a graph's clusters are round. */
export interface Embedding {
  readonly graph: Graph;
  readonly components: Components;
  readonly k: number;
  /** The nodes of the embedded components, and a point for each. */
  readonly nodes: readonly number[];
  readonly points: Points;
  /** Those that were embedded by and, if any was solved for, the next, which shows the gap. */
  readonly pairs: readonly Eigenpair[];
  /** All that were estimated, where other embeddings may compete with this one. Else empty. */
  readonly vectors: readonly Float64Array[];
  readonly products: number;
  readonly tolerance: number;
  readonly converged: boolean;
}

/** Embeds the nodes by the graph that falls most clearly into clusters. */
export async function embed(
  graphs: readonly (() => Promise<Graph>)[],
  settings: EmbeddingSettings,
  random: Random,
): Promise<Embedding> {
  const solver = settings.method === "scos" ? chebyshevSolver(settings) : powerSolver(settings);
  const best = await chooseGraph(graphs, solver, settings.k, random);
  const { graph, components, subspace, k } = best;
  const nodes = components.embedded.flat();
  if (settings.method === "ascos" && settings.eigenvectors === 1) {
    const { vector, ...ending } = await singleVector(graph, settings, random);
    const points = rowsOf([vector], nodes);
    return { graph, components, k, nodes, points, pairs: [], vectors: [], ...ending };
  }

  const count = settings.eigenvectors ?? best.eigenvectors;
  const isKnown = best.isDecided && count <= k;
  const wanted = isKnown ? k : count + 1;
  if (!isKnown) await subspace.grow(solver.blockSize(wanted, components.embedded.length, graph));
  const converged = await solver.solve(subspace, wanted);
  const pairs = subspace.pairs.slice(0, wanted);
  const all = subspace.pairs.map(({ vector }) => vector);
  const points = unitRowsOf(all.slice(0, count), nodes);
  const isOpen = settings.method === "scos" && !settings.eigenvectors && !best.isDecided;
  const ending = { products: subspace.products, tolerance: solver.tolerance, converged };
  return { graph, components, k, nodes, points, pairs, vectors: isOpen ? all : [], ...ending };
}

/** After Ng, Jordan and Weiss: a row's length reflects its degree, and its direction its cluster. */
export function unitRowsOf(vectors: readonly Float64Array[], nodes: readonly number[]): Points {
  const points = rowsOf(vectors, nodes);
  for (const row of points.rows()) scale(row, 1 / (norm(row) || 1));
  return points;
}

function rowsOf(vectors: readonly Float64Array[], nodes: readonly number[]): Points {
  const points = Points.zeros(nodes.length, vectors.length);
  vectors.forEach((vector, column) => {
    nodes.forEach((node, row) => (points.values[row * points.width + column] = vector[node]));
  });
  return points;
}
