import type { Nodes } from "../../engine/graph/graph-engine.js";
import type { Run } from "../../fit/run.js";
import { pairsToRead } from "../eigengap.js";
import type { SpectralSettings } from "../options.js";
import { ClientGraph } from "./client-graph.js";
import { ClusterGraph } from "./cluster-graph.js";
import type { Graph } from "./graph.js";
import type { GraphRule } from "./similarity.js";

/** The most nodes times neighbours on the client, where each takes up to 50 bytes. */
export const MOST_CLIENT_NEIGHBOURS = 2 ** 23;

const USUAL_NEIGHBOURS = 20;
const TRIED_NEIGHBOURS = [10, 20, 40];
/** A graph is tried only if its nodes times neighbours times vectors are at most this. */
const MOST_TRIAL_WORK = 4e6;

export interface Candidates {
  readonly solver: "client" | "cluster";
  /** Each builds one graph. */
  readonly graphs: readonly (() => Promise<Graph>)[];
}

/** Finds each node's neighbours once, for all the graphs that are worth trying. */
export async function candidateGraphs(
  nodes: Nodes,
  settings: SpectralSettings,
  run: Run,
): Promise<Candidates> {
  const size = nodes.rows.count;
  const { sigma, symmetry, threshold, bandwidth = sigma ? "global" : "local" } = settings;
  const counts = neighbourCounts(size, settings);
  const rules = counts.map((neighbours): GraphRule => ({
    neighbours,
    bandwidth,
    sigma,
    symmetry,
    threshold,
  }));
  const longest = Math.max(...counts);
  if (longest < (settings.neighbours ?? 0)) {
    run.warn(`There are only ${size} distinct rows, so each has ${longest} neighbours.`);
  }

  const fits = size * longest <= MOST_CLIENT_NEIGHBOURS;
  const solver = settings.solver === "auto" ? (fits ? "client" : "cluster") : settings.solver;
  if (solver === "client") {
    const lists = await nodes.neighbourLists(longest);
    const { signal } = run.actionOptions;
    const build = (rule: GraphRule): Graph => new ClientGraph(lists, rule, signal);
    return { solver, graphs: rules.map((rule) => () => Promise.resolve(build(rule))) };
  }
  const table = await run.cache(await nodes.neighbourTable(longest));
  await table.count(run.actionOptions);
  return { solver, graphs: rules.map((rule) => () => ClusterGraph.build(table, size, rule, run)) };
}

/** The values of t to try, rising. None reaches past half of a cluster of the mean size. */
export function neighbourCounts(
  size: number,
  { neighbours, k }: Pick<SpectralSettings, "neighbours" | "k">,
): number[] {
  if (neighbours !== undefined) return [Math.min(neighbours, size - 1)];
  const most = Math.floor(size / (k ?? 2) / 2);
  const fitting = TRIED_NEIGHBOURS.filter((count) => count <= most);
  if (fitting.length === 0) return [Math.min(Math.max(3, most), size - 1)];
  const vectors = pairsToRead(k, 1);
  const affordable = fitting.filter((count) => size * count * vectors <= MOST_TRIAL_WORK);
  return affordable.length > 1 ? affordable : [Math.min(USUAL_NEIGHBOURS, most)];
}
