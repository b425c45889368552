import { Model } from "../../model/model.js";
import type { ClusterSummary, RefitSummary } from "../../model/summary.js";
import type { Notice } from "../../notices/notice.js";
import { wordNotices } from "../../notices/wording.js";
import { range } from "../../numeric/arrays.js";
import { reportedCost } from "../../numeric/metric.js";
import type { Overlap } from "./overlaps.js";

export type Identity = Pick<ClusterSummary, "id" | "name">;

const MOVES_KEPT = 1000;

/** The id and name of each new cluster: its predecessor's, or else an id that none has had. */
export function identities(
  previous: Model,
  predecessors: readonly (number | undefined)[],
): Identity[] {
  let nextId = firstFreeId(previous);
  return predecessors.map((from) =>
    from === undefined ? { id: nextId++ } : identityOf(previous.summary.clusters[from]),
  );
}

function identityOf({ id, name }: Identity): Identity {
  return name === undefined ? { id } : { id, name };
}

function firstFreeId({ summary }: Model): number {
  return summary.refit?.nextId ?? summary.k;
}

/** The positions of the clusters, by rising id. */
export function orderOf(given: readonly Identity[]): number[] {
  return range(given.length).sort((a, b) => given[a].id - given[b].id);
}

/** A fitted model with these ids and names, and its clusters in the order of their ids. */
export function renumbered(model: Model, given: readonly Identity[]): Model {
  const order = orderOf(given);
  const { clusters, confidence, notices: found = [] } = model.summary;
  const notices = found.map((notice): Notice => {
    if (notice.kind !== "tinyClusters") return notice;
    const tiny = notice.clusters.map(({ id, size }) => ({ id: given[id].id, size }));
    return { ...notice, clusters: tiny };
  });
  const summary = {
    ...model.summary,
    clusters: order.map((position) => ({ ...clusters[position], ...given[position] })),
    ...(confidence && {
      confidence: { ...confidence, clusters: order.map((at) => confidence.clusters[at]) },
    }),
    notices,
    ...wordNotices(notices),
  };
  return new Model({ ...model.definition, summary }, model.labeller.reordered(order));
}

/** The clusters with the sizes and costs that the overlaps add up to. */
export function recounted(
  { summary, labeller }: Model,
  overlaps: readonly Overlap[],
): ClusterSummary[] {
  const clusters = summary.clusters.map((cluster) => ({ ...cluster, size: 0, cost: 0 }));
  for (const { to, rows, weightedCost } of overlaps) {
    clusters[to].size += rows;
    clusters[to].cost += reportedCost(labeller.metric, weightedCost);
  }
  return clusters;
}

/** `after` has the identity of each position that the overlaps lead to. */
export function changesSince(
  previous: Model,
  after: readonly Identity[],
  overlaps: readonly Overlap[],
): RefitSummary {
  const before = previous.summary.clusters;
  const moves = overlaps
    .map(({ from, to, rows }) => ({ from: before[from].id, to: after[to].id, rows }))
    .filter(({ from, to }) => from !== to)
    .sort((a, b) => b.rows - a.rows);
  const ids = new Set(after.map(({ id }) => id));
  const added = [...ids].filter((id) => id >= firstFreeId(previous));
  return {
    movedRows: moves.reduce((total, { rows }) => total + rows, 0),
    moves: moves.slice(0, MOVES_KEPT),
    added,
    gone: before.filter(({ id }) => !ids.has(id)).map(identityOf),
    nextId: firstFreeId(previous) + added.length,
  };
}
