import type { Markup } from "../../display/markup.js";
import { formatCount, formatNumber, formatShare } from "../../display/numbers.js";
import { describeSizes } from "../sizes.js";
import type { ClusterJobSummary } from "../summary.js";
import { cell, clusterRow, note, section, table } from "./parts.js";

/** Stands in for all that is said of each cluster, where those are many. */
export function sizesSection({ clusters, rows }: ClusterJobSummary): Markup {
  const { largest, sentence } = describeSizes(clusters);
  const lines = largest.map((cluster) => {
    const { size, cost } = cluster;
    const texts = [formatCount(size), formatShare(size / rows, 1), formatNumber(cost)];
    return clusterRow(cluster, texts.map(cell));
  });
  return section(
    "sizes",
    "Sizes",
    note(`${sentence} These are the ${largest.length} largest; summary.json has them all.`),
    table(["cluster", "rows", "share", "cost"], lines),
  );
}
