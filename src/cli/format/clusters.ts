import { formatCount, formatShare } from "../../display/numbers.js";
import { centreTexts, logScaleNote } from "../../ml/model/model-display.js";
import { hasNames } from "../../ml/model/names.js";
import type { CentreValue } from "../../ml/model/summary.js";
import { MANY_CLUSTERS } from "../../ml/numeric/many-centres.js";
import { describeSizes } from "../../report/sizes.js";
import { outcomeFigures, own } from "../../report/figures.js";
import type { ClusterJobSummary, PredictJobSummary } from "../../report/summary.js";
import { harmless } from "../terminal/harmless.js";
import { formatTable, type TableColumn } from "./table.js";

type Clusters = Pick<PredictJobSummary, "clusters"> &
  Pick<ClusterJobSummary, "profiles" | "logScaled">;

/** A table shows every column up to the first number, and past it only as many as the second. */
const [MOST_COLUMNS, COLUMNS_OF_WIDE_DATA] = [20, 8];

/** A line for each cluster: its size, and its means or else its centre, in the input's units. */
export function formatClusters(summary: Clusters, width: number): string {
  const { clusters } = summary;
  const total = clusters.reduce((sum, { size }) => sum + size, 0);
  if (clusters.length <= MANY_CLUSTERS) return clusterTable(summary, total, width);
  const { largest, sentence } = describeSizes(clusters);
  const which = `These are the ${largest.length} largest; --json has all.`;
  return `${clusterTable({ ...summary, clusters: largest }, total, width)}\n\n${which} ${sentence}`;
}

function clusterTable(
  { clusters, profiles, logScaled = [] }: Clusters,
  total: number,
  width: number,
): string {
  const byId = new Map(profiles?.clusters.map(({ id, numbers }) => [id, numbers]));
  const features = Object.keys(clusters[0].centre).map((name) => ({
    name,
    values: clusters.map(({ id, centre }) => own(byId.get(id) ?? {}, name)?.mean ?? centre[name]),
  }));
  const shown = features.length > MOST_COLUMNS ? mostDifferent(features) : features;
  const names: TableColumn = {
    heading: "name",
    cells: clusters.map(({ name = "" }) => name),
    align: "left",
  };
  const table = formatTable(
    [
      { heading: "cluster", cells: clusters.map(({ id }) => String(id)) },
      ...(hasNames(clusters) ? [names] : []),
      { heading: "rows", cells: clusters.map(({ size }) => formatCount(size)) },
      { heading: "share", cells: clusters.map(({ size }) => formatShare(size / (total || 1), 1)) },
      ...shown.map(toColumn),
    ],
    width,
  );
  const unlikeMeans = shown.flatMap(({ name }) =>
    logScaled.includes(name) && !own(profiles?.all.numbers ?? {}, name) ? name : [],
  );
  const which = `${shown.length} of ${formatCount(features.length)} columns`;
  const notes = [
    ...(shown === features
      ? []
      : [`These are the ${which} in which the centres differ most; --json has all.`]),
    ...(unlikeMeans.length > 0 ? [harmless(logScaleNote(unlikeMeans))] : []),
  ];
  return [table, ...notes].join("\n\n");
}

/** The outcomes' means, medians and shares in each cluster, if any were named. */
export function formatOutcomes(summary: ClusterJobSummary, width: number): string[] {
  if (!summary.columns.outcomes) return [];
  if (summary.k > MANY_CLUSTERS) return ["--json has each cluster's outcomes, in profiles."];
  const columns = outcomeFigures(summary).flatMap(({ title, texts, medians }) =>
    medians
      ? [
          { heading: `mean ${title}`, cells: texts },
          { heading: `median ${title}`, cells: medians },
        ]
      : { heading: title, cells: texts },
  );
  const ids = {
    heading: "cluster",
    cells: [...summary.clusters.map(({ id }) => String(id)), "all"],
  };
  return columns.length > 0 ? ["Outcomes:", formatTable([ids, ...columns], width)] : [];
}

interface Feature {
  readonly name: string;
  /** Of each cluster's centre. */
  readonly values: readonly CentreValue[];
}

/** Numbers and other values cannot be compared, so the places go to the two kinds in turn. */
function mostDifferent(features: readonly Feature[]): Feature[] {
  const ranks = new Map<Feature, number>();
  for (const isNumeric of [true, false]) {
    features
      .filter(({ values }) => areNumbers(values) === isNumeric)
      .map((feature) => ({ feature, spread: spreadOf(feature.values) }))
      .sort((a, b) => b.spread - a.spread)
      .forEach(({ feature, spread }, rank) =>
        ranks.set(feature, spread > 0 ? rank : features.length),
      );
  }
  const ranked = [...ranks].sort(([, a], [, b]) => a - b).map(([feature]) => feature);
  const chosen = ranked.slice(0, COLUMNS_OF_WIDE_DATA);
  return features.filter((feature) => chosen.includes(feature));
}

function spreadOf(values: readonly CentreValue[]): number {
  if (!areNumbers(values)) return new Set(values.map((value) => JSON.stringify(value))).size - 1;
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
}

function areNumbers(values: readonly CentreValue[]): values is readonly number[] {
  return values.every((value) => typeof value === "number");
}

function toColumn({ name, values }: Feature): TableColumn {
  const column = { heading: name, cells: centreTexts(values) };
  return areNumbers(values) ? column : { ...column, align: "left" };
}
