import { Points } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { pairsToRead, readSpectrum, type Reading } from "./eigengap.js";
import { componentsOf, type Components } from "./graph/components.js";
import type { Graph } from "./graph/graph.js";
import type { SpectralSettings } from "./options.js";
import { chebyshevSolver } from "./solver/chebyshev.js";
import { powerSolver, singleVector } from "./solver/power.js";
import type { Solver, SolverLimits } from "./solver/solver.js";
import { Subspace, type Eigenpair } from "./solver/subspace.js";
import { norm, scale } from "./solver/vectors.js";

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
  /** Those that were embedded by, and the next, which shows the gap. */
  readonly pairs: readonly Eigenpair[];
  readonly products: number;
  readonly tolerance: number;
  readonly converged: boolean;
}

/** One graph, with a rough idea of its spectrum. */
interface Trial extends Reading {
  readonly graph: Graph;
  readonly components: Components;
  readonly subspace: Subspace;
}

/** Embeds the nodes by the graph that falls most clearly into clusters. The first wins a tie. */
export async function embed(
  graphs: readonly (() => Promise<Graph>)[],
  settings: EmbeddingSettings,
  random: Random,
): Promise<Embedding> {
  const solver = settings.method === "scos" ? chebyshevSolver(settings) : powerSolver(settings);
  let best = await tryGraph(await graphs[0](), solver, settings, random);
  let last = best;
  for (const build of graphs.slice(1)) {
    last = await tryGraph(await build(), solver, settings, random, last.subspace);
    if (last.clarity > best.clarity) best = last;
  }

  const { graph, components, subspace, k } = best;
  const nodes = components.embedded.flat();
  if (settings.method === "ascos" && settings.eigenvectors === 1) {
    const { vector, ...ending } = await singleVector(graph, settings, random);
    const points = rowsOf([vector], nodes);
    return { graph, components, k, nodes, points, pairs: [], ...ending };
  }

  const count = settings.eigenvectors ?? best.eigenvectors;
  const wanted = components.tooMany ? Math.max(count, k) : count + 1;
  if (wanted > subspace.pairs.length || !components.tooMany) {
    await subspace.grow(solver.blockSize(wanted));
  }
  const converged = await solver.solve(subspace, wanted);
  const pairs = subspace.pairs.slice(0, wanted);
  const points = rowsOf(
    pairs.slice(0, count).map(({ vector }) => vector),
    nodes,
  );
  // After Ng, Jordan and Weiss: a row's length reflects its degree, and its direction its cluster.
  for (const row of points.rows()) scale(row, 1 / (norm(row) || 1));
  const ending = { products: subspace.products, tolerance: solver.tolerance, converged };
  return { graph, components, k, nodes, points, pairs, ...ending };
}

async function tryGraph(
  graph: Graph,
  solver: Solver,
  { k }: EmbeddingSettings,
  random: Random,
  similar?: Subspace,
): Promise<Trial> {
  const components = componentsOf(graph, k);
  const subspace = new Subspace(graph, components.embedded, random);
  const found = components.embedded.length;
  if (components.tooMany) {
    return { graph, components, subspace, k: found, eigenvectors: found, clarity: -1 };
  }
  const wanted = pairsToRead(k, found);
  await subspace.grow(
    solver.blockSize(wanted),
    similar?.pairs.map(({ vector }) => vector),
  );
  await solver.estimate(subspace, wanted);
  const reading = readSpectrum(subspace.pairs.slice(0, wanted), graph.rule.neighbours, k);
  return { graph, components, subspace, ...reading };
}

function rowsOf(vectors: readonly Float64Array[], nodes: readonly number[]): Points {
  const points = Points.zeros(nodes.length, vectors.length);
  vectors.forEach((vector, column) => {
    nodes.forEach((node, row) => (points.values[row * points.width + column] = vector[node]));
  });
  return points;
}
