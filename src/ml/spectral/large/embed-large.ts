import type { ShardedGraph } from "../../engine/shard-types.js";
import { sum } from "../../numeric/arrays.js";
import type { Graph } from "../../numeric/graph.js";
import { membersOf } from "../../numeric/members.js";
import { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { pairsToRead, readSpectrum, type Reading } from "../eigengap.js";
import { bestGraph, isSingleVector, rowsOf, solveBest, unitRowsOf } from "../embedding.js";
import type { Embedding, EmbeddingSettings } from "../embedding.js";
import { PRODUCTS } from "../graph/candidates.js";
import type { Components } from "../graph/components.js";
import { singleVector } from "../solver/power.js";
import type { Eigenpair } from "../solver/subspace.js";
import { coarseGraph, landmarkGraph } from "./coarse-graph.js";
import { refine, walk } from "./refine.js";
import type { LargePair } from "./ritz.js";

/** The steps that smooth ASCoS's single vector, which has no residual to go by. */
const SINGLE_VECTOR_STEPS = 7;

type Solved = Omit<Embedding, "graph" | "nodes">;

/** Embeds the landmarks of a graph on Spark, by the eigenvectors of the whole graph. */
export async function embedLarge(
  whole: ShardedGraph,
  settings: EmbeddingSettings,
  random: Random,
  signal?: AbortSignal,
): Promise<Embedding> {
  const coarse = coarseGraph(whole, signal);
  const solve = isSingleVector(settings) ? bySingleVector : byEigenvectors;
  const solved = await solve(whole, coarse, settings, random);
  const graph = landmarkGraph(coarse, whole.landmarks.groups, whole);
  return { ...solved, graph, nodes: solved.components.embedded.flat() };
}

async function byEigenvectors(
  whole: ShardedGraph,
  coarse: Graph,
  settings: EmbeddingSettings,
  random: Random,
): Promise<Solved> {
  const { best, isOpen, ...rough } = await solveBest(
    [() => Promise.resolve(coarse)],
    forCoarse(settings),
    random,
  );
  const { groups } = whole.landmarks;
  const { embedded } = best.components;
  const known = best.subspace.pairs.slice(0, embedded.length).map((pair): LargePair => {
    const level = (group: number): number =>
      pair.vector[group] && pair.vector[group] / Math.sqrt(coarse.degrees[group]);
    return { ...pair, atLandmarks: Float64Array.from(groups, level) };
  });

  // Smoothing lowers some eigenvalues far more than others, so the gaps are read again.
  const read = (sought: readonly Eigenpair[]): Pick<Reading, "k" | "eigenvectors"> => {
    const pairs = [...known, ...sought].slice(0, pairsToRead(settings.k, known.length));
    const reading = best.isDecided ? best : readSpectrum(pairs, coarse, settings);
    return { k: reading.k, eigenvectors: settings.eigenvectors ?? reading.eigenvectors };
  };
  const wanted = (sought: readonly Eigenpair[]): number =>
    Math.max(0, read(sought).eigenvectors + 1 - known.length);
  const starts = best.subspace.pairs.slice(known.length);
  const grouping = { volumes: coarse.degrees, components: embedded, groups };
  const { pairs: sought, ...ending } =
    starts.length === 0
      ? { pairs: [], products: 0, tolerance: rough.tolerance, converged: true }
      : await refine(whole, grouping, starts, wanted, settings);

  const { k, eigenvectors } = read(sought);
  const pairs = [...known, ...sought];
  const vectors = pairs.map(({ atLandmarks }) => atLandmarks);
  const components = ofLandmarks(best.components, whole);
  return {
    components,
    k,
    points: unitRowsOf(vectors.slice(0, eigenvectors), components.embedded.flat()),
    pairs: pairs.slice(0, eigenvectors + 1),
    vectors: isOpen ? vectors : [],
    ...ending,
  };
}

async function bySingleVector(
  whole: ShardedGraph,
  coarse: Graph,
  settings: EmbeddingSettings,
  random: Random,
): Promise<Solved> {
  const best = await bestGraph([() => Promise.resolve(coarse)], forCoarse(settings), random);
  const { vector, ...ending } = await singleVector(coarse, forCoarse(settings), random);
  const steps = walk(Math.min(SINGLE_VECTOR_STEPS, settings.maxIterations));
  const { landmarks } = await whole.filter(new Points(vector, 1), steps);
  const components = ofLandmarks(best.components, whole);
  const points = rowsOf([landmarks.values], components.embedded.flat());
  return {
    components,
    k: best.k,
    points,
    pairs: [],
    vectors: [],
    ...ending,
    products: steps.length,
  };
}

/** `maxIterations` limits the products with the whole graph, not the cheap ones on the client. */
function forCoarse(settings: EmbeddingSettings): EmbeddingSettings {
  return { ...settings, maxIterations: PRODUCTS.most };
}

/** The components of the coarse graph, with landmarks in place of groups. */
function ofLandmarks(
  components: Components,
  { landmarks, groups, islands, nodeCount }: ShardedGraph,
): Components {
  const members = membersOf(landmarks.groups, groups.sizes.length);
  const expand = (some: readonly number[]): number[] =>
    some.flatMap((group) => [...members[group]]);
  return {
    ...components,
    count: components.count + islands,
    embedded: components.embedded.map(expand),
    unembedded: components.unembedded.map(expand),
    unembeddedRows: components.unembeddedRows + nodeCount - sum(groups.sizes),
  };
}
