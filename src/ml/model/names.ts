import { InputError } from "../../common/input-error.js";
import { listSome, quote } from "../../common/wording.js";
import type { ClusterSummary } from "./summary.js";

/** Names by cluster id. The empty name takes a name away. */
export type ClusterNames = Readonly<Record<number, string>> | readonly string[];

/** The column of labelled rows that holds their clusters' names. */
export const NAME_COLUMN = "cluster_name";

const LONGEST_NAME = 200;

/** The clusters with these names. The others keep theirs. */
export function renamed(
  clusters: readonly ClusterSummary[],
  names: ClusterNames,
): ClusterSummary[] {
  if (!Array.isArray(names) && Object.prototype.toString.call(names) !== "[object Object]") {
    throw new InputError('Names go by cluster id, as in { 0: "Regulars" }');
  }
  const byId = new Map(clusters.map((cluster) => [String(cluster.id), cluster]));
  for (const [id, name] of Object.entries<unknown>(names)) {
    const cluster = byId.get(id);
    if (!cluster) {
      const ids = listSome([...byId.keys()], 12);
      throw new InputError(`The model has no cluster ${quote(id)}. Its ids are ${ids}`);
    }
    if (typeof name !== "string" || name.length > LONGEST_NAME || /[\p{Cc}\p{Cs}]/u.test(name)) {
      const rule = `one line of text, of at most ${LONGEST_NAME} characters`;
      throw new InputError(`The name of cluster ${id} must be ${rule}`);
    }
    const changed: { name?: string } & Omit<ClusterSummary, "name"> = { ...cluster };
    changed.name = name.trim();
    if (changed.name === "") delete changed.name;
    byId.set(id, changed);
  }
  const owners = new Map<string | undefined, number>();
  for (const { id, name } of byId.values()) {
    if (name !== undefined && owners.has(name)) {
      const both = `${String(owners.get(name))} and ${id}`;
      throw new InputError(`Clusters ${both} would both be named ${quote(name)}`);
    }
    owners.set(name, id);
  }
  return [...byId.values()];
}

export function hasNames(clusters: readonly Pick<ClusterSummary, "name">[]): boolean {
  return clusters.some(({ name }) => name !== undefined);
}

/** Whether the ids are 0 to k - 1, as they are until a refit loses a cluster. */
export function idsArePositions(clusters: readonly Pick<ClusterSummary, "id">[]): boolean {
  return clusters.every(({ id }, position) => id === position);
}

/** "3", or "3 Regulars". */
export function clusterTitle({ id, name }: Pick<ClusterSummary, "id" | "name">): string {
  return name === undefined ? String(id) : `${id} ${name}`;
}
