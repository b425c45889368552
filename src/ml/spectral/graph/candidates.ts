import { InputError } from "../../../common/input-error.js";
import { formatCount } from "../../../display/numbers.js";
import type { Nodes } from "../../engine/graph-types.js";
import type { Graph } from "../../numeric/graph.js";
import type { GraphRule } from "../../numeric/similarity.js";
import type { Run } from "../../run/run.js";
import { USUAL_NEIGHBOURS } from "../choose-graph.js";
import { pairsToRead } from "../eigengap.js";
import type { SpectralSettings } from "../options.js";
import { SPARE_VECTORS } from "../solver/chebyshev.js";
import { ClientGraph } from "./client-graph.js";

/** The most nodes times neighbours on the client, where each takes up to 50 bytes. */
const MOST_CLIENT_NEIGHBOURS = 2 ** 23;

/** The most nodes times vectors. The client holds a few copies of the vectors. */
const MOST_VECTOR_VALUES = 2 ** 25;

const TRIED_NEIGHBOURS = [40, 20, 10];
/** A graph is tried only if one product with it is at most this much work. */
const MOST_TRIAL_WORK = 4e6;

/** The default limit on products: 1,000, or as many as add up to this work, about a minute. */
export const PRODUCTS = { least: 100, most: 1000, work: 2.5e10 };

const USE_KERNEL = 'Or use the engine "kernel", on a server that accepts jars';

type Solver = "client" | "cluster";

interface Candidates {
  readonly maxIterations: number;
  /** Each builds one graph. */
  readonly graphs: readonly (() => Promise<Graph>)[];
}

/** Where a graph of nodes that the client holds is multiplied. Refuses what would not fit. */
export function chooseSolver(nodes: Nodes, settings: SpectralSettings, run: Run): Solver {
  const size = nodes.rows.count;
  const longest = Math.max(...neighbourCounts(size, settings));
  if (longest < (settings.neighbours ?? 0)) {
    run.notify({ kind: "fewerNeighbours", distinctRows: size, neighbours: longest });
  }
  checkVectors(size, settings);
  const fits = size * longest <= MOST_CLIENT_NEIGHBOURS;
  if (!fits && (settings.solver === "client" || !nodes.shard)) {
    const limit = `at most ${formatCount(MOST_CLIENT_NEIGHBOURS)} rows times neighbours`;
    const [solver, advice] = nodes.shard
      ? ['The solver "client"', "Leave solver out"]
      : ["The SQL engine", `Ask for fewer neighbours. ${USE_KERNEL}`];
    throw new InputError(`${solver} takes ${limit}, got ${formatCount(size * longest)}. ${advice}`);
  }
  if (settings.solver === "cluster" && !nodes.shard) {
    throw new InputError(`The SQL engine has no solver "cluster". Leave solver out. ${USE_KERNEL}`);
  }
  return settings.solver === "cluster" || !fits ? "cluster" : "client";
}

/** Finds each node's neighbours once, for all the graphs that are worth trying. */
export async function candidateGraphs(
  nodes: Nodes,
  settings: SpectralSettings,
  run: Run,
): Promise<Candidates> {
  const size = nodes.rows.count;
  const counts = neighbourCounts(size, settings);
  const longest = Math.max(...counts);
  const maxIterations = productLimit(size, longest, settings);
  const lists = await nodes.neighbourLists(longest);
  const graphs = counts.map(
    (count) => () => Promise.resolve(new ClientGraph(lists, ruleFor(count, settings), run.signal)),
  );
  return { maxIterations, graphs };
}

export function productLimit(size: number, neighbours: number, settings: SpectralSettings): number {
  const affordable = Math.floor(PRODUCTS.work / productWork(size, neighbours, settings.k));
  return settings.maxIterations ?? Math.max(PRODUCTS.least, Math.min(PRODUCTS.most, affordable));
}

export function ruleFor(neighbours: number, settings: SpectralSettings): GraphRule {
  const { sigma, symmetry, threshold, bandwidth = sigma ? "global" : "local" } = settings;
  return { neighbours, bandwidth, sigma, symmetry, threshold };
}

export function vectorsFor({ k, eigenvectors = 0 }: SpectralSettings): number {
  return Math.max(pairsToRead(k, 1), eigenvectors);
}

/** Refuses more rows than the client can hold the vectors of. */
export function checkVectors(size: number, settings: SpectralSettings): void {
  const vectors = vectorsFor(settings);
  if (size * vectors > MOST_VECTOR_VALUES) {
    const limit = `at most ${formatCount(Math.floor(MOST_VECTOR_VALUES / vectors))} rows`;
    throw new InputError(
      `A graph with ${vectors} vectors can have ${limit}, got ${formatCount(size)}`,
    );
  }
}

/** The values of t to try, falling. None reaches past half of a cluster of the mean size. */
export function neighbourCounts(
  size: number,
  { neighbours, k }: Pick<SpectralSettings, "neighbours" | "k">,
): number[] {
  if (neighbours !== undefined) return [Math.min(neighbours, size - 1)];
  const most = Math.floor(size / (k ?? 2) / 2);
  const fitting = TRIED_NEIGHBOURS.filter((count) => count <= most);
  if (fitting.length === 0) return [Math.min(Math.max(3, most), size - 1)];
  const affordable = fitting.filter((count) => productWork(size, count, k) <= MOST_TRIAL_WORK);
  return affordable.length > 1 ? affordable : [Math.min(USUAL_NEIGHBOURS, most)];
}

/** About the multiplications in one product with a block of vectors. */
function productWork(size: number, neighbours: number, k: number | undefined): number {
  return size * neighbours * (pairsToRead(k, 1) + SPARE_VECTORS);
}
