import type { ShardedGraph } from "../../engine/shard-types.js";
import { concat, pick, range } from "../../numeric/arrays.js";
import type { Graph, Step } from "../../numeric/graph.js";
import { MatrixGraph } from "../graph/client-graph.js";

/**
 * The graph whose nodes are the groups. Edges inside a group become a loop, so a vector that is
 * constant within each group has the same Rayleigh quotient here as in the whole graph.
 */
export function coarseGraph({ groups, rule }: ShardedGraph, signal?: AbortSignal): Graph {
  const { sizes, volumes, ties } = groups;
  const inner = volumes.slice();
  ties.weights.forEach((weight, tie) => {
    inner[ties.sources[tie]] -= weight;
    inner[ties.targets[tie]] -= weight;
  });
  const looped = range(sizes.length).filter((group) => inner[group] > 0);
  const edges = {
    sources: Int32Array.from([...ties.sources, ...looped]),
    targets: Int32Array.from([...ties.targets, ...looped]),
    // Halved, since the adjacency lists a loop twice.
    weights: concat([ties.weights, pick(inner, looped).map((weight) => weight / 2)]),
  };
  return new MatrixGraph({ ...edges, rule, sizes }, sizes.length, signal);
}

/**
 * The coarse graph as seen from the landmarks, each of which takes an equal share of its group's
 * edges. It lets a partition of the landmarks be judged by its cuts, with no job on Spark.
 */
export function landmarkGraph(coarse: Graph, groups: Int32Array, whole: ShardedGraph): Graph {
  const counts = new Float64Array(coarse.degrees.length);
  for (const group of groups) counts[group]++;
  const roots = counts.map(Math.sqrt);
  const gather = (vector: Float64Array): Float64Array => {
    const sums = new Float64Array(counts.length);
    groups.forEach((group, landmark) => (sums[group] += vector[landmark] / roots[group]));
    return sums;
  };
  return {
    rule: whole.rule,
    edgeCount: whole.edgeCount,
    bundleSize: coarse.bundleSize,
    degrees: Float64Array.from(groups, (group) => coarse.degrees[group] / counts[group]),
    components: groups.map((group) => coarse.components[group]),
    async apply(vectors: readonly Float64Array[], steps: readonly Step[]) {
      const images = await coarse.apply(vectors.map(gather), steps);
      return images.map((image) =>
        Float64Array.from(groups, (group) => image[group] / roots[group]),
      );
    },
  };
}
