import { InputError } from "../../common/input-error.js";
import type { NodeRows } from "../engine/graph-types.js";
import type { ShardedGraph, ShardPlan } from "../engine/shard-types.js";
import type { PreparedRows } from "../fit/prepare.js";
import type { Random } from "../numeric/random.js";
import type { Run } from "../run/run.js";
import { isWide } from "./eigengap.js";
import { embed, type Embedding } from "./embedding.js";
import { candidateGraphs, checkVectors, chooseSolver, productLimit } from "./graph/candidates.js";
import { embedLarge } from "./large/embed-large.js";
import { planShards, type GraphSize } from "./large/plan.js";
import { checkFitsFloats, countLandmarks, drawNodes } from "./nodes.js";
import type { GraphKind, SpectralSettings } from "./options.js";

/** Below this recall, a warning says that the graph is a rough one. */
const POOR_RECALL = 0.5;

/** The graph of a fit, ready to be solved. */
export interface BuiltGraph {
  /** How the nodes and their neighbours were in fact found. */
  readonly kind: GraphKind;
  readonly nodeCount: number;
  readonly recall: number;
  /** The nodes that the client holds, from which the model's landmarks are made. */
  readonly held: NodeRows;
  /** The number of landmarks that was aimed at. Left out where the client holds every distinct row. */
  readonly sampleSize?: number;
  /** Left out where there are no more nodes than clusters, so that no edges are needed. */
  readonly solving?: Solving;
}

export interface Solving {
  readonly solver: "client" | "cluster";
  readonly maxIterations: number;
  embed(): Promise<Embedding>;
}

/** Chooses the nodes, and finds their neighbours. */
export async function buildGraph(
  rows: PreparedRows,
  settings: SpectralSettings,
  random: Random,
  run: Run,
): Promise<BuiltGraph> {
  checkFitsFloats(rows);
  if (settings.graph !== "approximate") return onDrawnNodes(rows, settings, random, run);

  const { packed, space, layout } = rows;
  const shardRows = packed.shardRows?.bind(packed, space);
  if (!shardRows) {
    const advice = 'Use the engine "kernel", on a server that accepts jars, or leave graph out';
    throw new InputError(`The ${packed.engine.name} engine has no approximate graph. ${advice}`);
  }
  const nodes = packed.profile.distinctRows;
  const landmarks = countLandmarks(rows, settings);
  // Where the model would hold every row anyway, the exact search is the faster one.
  if (landmarks === nodes || nodes <= (settings.k ?? 1)) {
    return onDrawnNodes(rows, { ...settings, graph: "exact" }, random, run);
  }
  if (settings.solver === "client") {
    throw new InputError(
      'An approximate graph stays on the cluster, so its solver cannot be "client"',
    );
  }
  checkVectors(landmarks, settings);
  const size = { nodes, width: layout.width, landmarks };
  const built = await inShards(shardRows, size, settings, random, run);
  if (built.recall < POOR_RECALL) run.notify({ kind: "poorRecall", recall: built.recall });
  return { ...built, kind: "approximate", sampleSize: landmarks };
}

/** A graph whose nodes the client holds: all the distinct rows, or landmarks. */
async function onDrawnNodes(
  rows: PreparedRows,
  settings: SpectralSettings,
  random: Random,
  run: Run,
): Promise<BuiltGraph> {
  const { nodes, sampleSize } = await run.phase("sample", () =>
    drawNodes(rows, settings, random, run),
  );
  const { count, width } = nodes.rows;
  const kind = sampleSize ? "landmarks" : "exact";
  const drawn = { kind, nodeCount: count, recall: 1, held: nodes, sampleSize } as const;
  if (count <= (settings.k ?? 1)) return drawn;

  const solver = chooseSolver(nodes, settings, run);
  if (solver === "cluster" && nodes.shard) {
    const size = { nodes: count, width };
    return { ...drawn, ...(await inShards(nodes.shard.bind(nodes), size, settings, random, run)) };
  }
  const { graphs, maxIterations } = await run.phase("neighbours", () =>
    candidateGraphs(nodes, settings, run),
  );
  const solve = (): Promise<Embedding> =>
    embed(graphs, { ...settings, maxIterations, isWide: isWide(width) }, random);
  return { ...drawn, solving: { solver, maxIterations, embed: solve } };
}

async function inShards(
  build: (plan: ShardPlan) => Promise<ShardedGraph>,
  size: GraphSize,
  settings: SpectralSettings,
  random: Random,
  run: Run,
): Promise<Omit<BuiltGraph, "kind" | "sampleSize">> {
  const plan = await planShards(size, settings, random, run);
  const graph = await run.phase("neighbours", () => build(plan));
  const maxIterations = productLimit(size.nodes, plan.rule.neighbours, settings);
  const solve = (): Promise<Embedding> =>
    embedLarge(
      graph,
      { ...settings, maxIterations, isWide: isWide(size.width) },
      random,
      run.signal,
    );
  const { nodeCount, recall, landmarks: held } = graph;
  return { nodeCount, recall, held, solving: { solver: "cluster", maxIterations, embed: solve } };
}
