import type { Graph } from "../numeric/graph.js";
import type { Random } from "../numeric/random.js";
import { pairsToRead, readSpectrum, type Reading, type Sought } from "./eigengap.js";
import { componentsOf, countRows, type Components } from "./graph/components.js";
import type { Solver } from "./solver/solver.js";
import { Subspace } from "./solver/subspace.js";

/** One graph, with a rough idea of its spectrum. */
export interface Trial extends Reading {
  readonly graph: Graph;
  readonly components: Components;
  readonly subspace: Subspace;
  /** Whether its components are the clusters, so that nothing needs solving. */
  readonly isDecided: boolean;
}

export const USUAL_NEIGHBOURS = 20;

/** In many columns a row's farther neighbours are hardly nearer than other clusters are. */
const WIDE_NEIGHBOURS = 10;

/** Similar eigengaps say little, so another graph must beat the usual one by this factor. */
const USUAL_LEAD = 1.25;

/** Up to this many nodes, the eigenvalue after k components is cheap, and worth reporting. */
const SMALL_GRAPH = 2000;

/** The graph that falls most clearly into clusters. Each has fewer neighbours than the last. */
export async function chooseGraph(
  graphs: readonly (() => Promise<Graph>)[],
  solver: Solver,
  sought: Sought,
  random: Random,
): Promise<Trial> {
  let last = await tryGraph(await graphs[0](), solver, sought, random);
  let best = last;
  const favoured = sought.isWide ? WIDE_NEIGHBOURS : USUAL_NEIGHBOURS;
  const merit = ({ clarity, graph }: Trial): number =>
    clarity * (sought.k && graph.rule.neighbours === favoured ? USUAL_LEAD : 1);
  for (const build of graphs.slice(1)) {
    // Fewer neighbours can only break the components up further.
    if (last.isDecided) break;
    const graph = await build();
    // Fewer neighbours also narrow the bandwidths, so a threshold that the last graph passed may
    // leave no edge.
    if (graph.edgeCount === 0) break;
    last = await tryGraph(graph, solver, sought, random, last.subspace);
    if (merit(last) > merit(best)) best = last;
  }
  return best;
}

async function tryGraph(
  graph: Graph,
  solver: Solver,
  sought: Sought,
  random: Random,
  similar?: Subspace,
): Promise<Trial> {
  const { k } = sought;
  const components = componentsOf(graph, k);
  const subspace = new Subspace(graph, components.embedded, random);
  const found = components.embedded.length;
  const trial = { graph, components, subspace };
  if (components.tooMany || (found === k && countRows(graph) > SMALL_GRAPH)) {
    const clarity = components.tooMany ? -Infinity : Infinity;
    return { ...trial, k: found, eigenvectors: found, clarity, isDecided: true };
  }
  const wanted = pairsToRead(k, found);
  const guesses = similar?.pairs.map(({ vector }) => vector);
  await subspace.grow(solver.blockSize(wanted, found, graph), guesses);
  await solver.estimate(subspace, wanted);
  const reading = readSpectrum(subspace.pairs.slice(0, wanted), graph, sought);
  return { ...trial, ...reading, isDecided: false };
}
