import { DisjointSets } from "../../numeric/disjoint-sets.js";
import type { Metric } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { SEPARATION } from "../rules.js";
import type { SearchSample } from "../search-sample.js";
import { drawEvenly, meanOverRows, type EvenDraw } from "./draw-evenly.js";
import { findValleys } from "./valleys.js";

/** How far the rows thin out between clusters, from 0 (not at all) to 1 (a clean gap). */
export interface Separation {
  readonly overall: number;
  /** Each cluster's shallowest valley. */
  readonly byCluster: readonly number[];
  /** How many groups are left when clusters with no valley between them count as one. */
  readonly groupsApart: number;
}

/** The separation of the clusters that some centres make of a sample. */
export function separationOf(
  { assigner, rows, metric, random }: SearchSample,
  centres: Points,
): Separation {
  assigner.assign(centres);
  return measureSeparation(drawEvenly(rows, assigner.members()), metric, random);
}

export function measureSeparation(draw: EvenDraw, metric: Metric, random: Random): Separation {
  const valleys = findValleys(draw, metric, random);
  const { clusterWeights } = draw;
  const byCluster = clusterWeights.map((weight, cluster) => {
    const own = valleys.filter(({ between }) => between.includes(cluster));
    // A few rows at the edge of a large cluster do not make it any less of a group.
    const withPeers = own.filter(({ between }) =>
      between.every((end) => clusterWeights[end] >= SEPARATION.minorShare * weight),
    );
    const depths = (withPeers.length > 0 ? withPeers : own).map(({ depth }) => depth);
    return depths.length > 0 ? Math.min(...depths) : 0;
  });

  const sets = new DisjointSets(clusterWeights.length);
  for (const { between, depth } of valleys) if (depth < SEPARATION.apart) sets.join(...between);
  const names = sets.names();
  const groups = new Set(valleys.flatMap(({ between }) => between.map((end) => names[end])));
  return { overall: meanOverRows(draw, byCluster), byCluster, groupsApart: groups.size || 1 };
}
