import { InputError } from "../../../common/input-error.js";
import { pick, sum } from "../../numeric/arrays.js";
import type { Graph } from "../../numeric/graph.js";
import { MAX_VECTORS } from "../options.js";

/** A graph's connected components, and those of them that are embedded. */
export interface Components {
  readonly count: number;
  /** The nodes of each, largest first. */
  readonly embedded: readonly (readonly number[])[];
  /** The others. Each later joins the cluster of the row nearest to it. */
  readonly unembedded: readonly (readonly number[])[];
  readonly unembeddedRows: number;
  /** Whether even the sizeable ones are more than the clusters, which leaves nothing to solve. */
  readonly tooMany: boolean;
}

/** A group is small beside a cluster of the mean size if that holds this many times its rows. */
export const SMALL_GROUP_RATIO = 10;

/**
 * Every component is a perfect cluster to the Laplacian, which cannot choose among more than k.
 * Then the small ones are set aside, so that the clusters go to the bulk of the rows.
 */
export function componentsOf(graph: Graph, k: number | undefined): Components {
  const members = new Map<number, number[]>();
  graph.components.forEach((name, node) => {
    if (name === node) members.set(name, []);
    members.get(name)?.push(node);
  });
  const { sizes } = graph;
  const rowsIn = (nodes: readonly number[]): number =>
    sizes ? sum(pick(sizes, nodes)) : nodes.length;
  const all = [...members.values()].sort((left, right) => rowsIn(right) - rowsIn(left));
  const joined = all.filter((nodes) => rowsIn(nodes) > 1);
  if (joined.length === 0) {
    throw new InputError(`threshold ${graph.rule.threshold} drops every edge of the graph`);
  }

  const most = k ?? MAX_VECTORS;
  const least = k ? countRows(graph) / k / SMALL_GROUP_RATIO : graph.rule.neighbours;
  const sizeable = joined.filter((nodes) => rowsIn(nodes) >= least).length;
  const keepsAll = sizeable === 0 || joined.length <= (k ?? 0);
  const eligible = keepsAll ? joined.length : sizeable;
  const kept = Math.min(eligible, most);
  return {
    count: all.length,
    embedded: all.slice(0, kept),
    unembedded: all.slice(kept),
    unembeddedRows: sum(all.slice(kept).map(rowsIn)),
    tooMany: eligible > most,
  };
}

/** The distinct rows that a graph's nodes stand for. */
export function countRows({ sizes, degrees }: Graph): number {
  return sizes ? sum(sizes) : degrees.length;
}
