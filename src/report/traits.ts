import { sum } from "d3-array";
import { formatNumbers, formatShare } from "../display/numbers.js";
import { centreTexts } from "../ml/model/model-display.js";
import type { ClusterSummary } from "../ml/model/summary.js";
import { moments, tally, type NumberSeries, type Series, type WordSeries } from "./plot/series.js";

/** How one cluster stands in one column. */
export interface Trait {
  /** The centre's number, a category, or a text's heaviest terms. */
  readonly value: string;
  /** As in "overall 3.2". */
  readonly comparison: string;
  /** Standard deviations above the whole. For a category, those of having it or not. */
  readonly contrast: number;
}

export interface ColumnTraits {
  readonly name: string;
  readonly kind: Series["kind"];
  /** By cluster id. */
  readonly traits: readonly Trait[];
}

/**
 * Compares every cluster with the whole, in every column. Centres and sizes are exact; deviations
 * and the shares of categories come from the sample, whose rows are in the clusters `assigned`.
 */
export function findTraits(
  series: readonly Series[],
  assigned: readonly number[],
  clusters: readonly ClusterSummary[],
): ColumnTraits[] {
  const traitsIn = (one: Series): Trait[] => {
    if (one.kind === "number") return numberTraits(one, clusters);
    if (one.kind === "category") return categoryTraits(one, assigned, clusters);
    const terms = centreTexts(clusters.map(({ centre }) => centre[one.name]));
    return terms.map((value) => ({ value, comparison: "heaviest terms", contrast: 0 }));
  };
  return series.map((one) => ({ name: one.name, kind: one.kind, traits: traitsIn(one) }));
}

function numberTraits(
  { column, position, values }: NumberSeries,
  clusters: readonly ClusterSummary[],
): Trait[] {
  const centres = clusters.map(({ centre }) =>
    Number(position === undefined ? centre[column] : (centre[column] as number[])[position]),
  );
  const rows = sum(clusters, ({ size }) => size);
  const average = (of: (centre: number) => number): number =>
    sum(clusters, ({ size }, id) => size * of(centres[id])) / rows;
  const overall = centres[0] + average((centre) => centre - centres[0]);
  // A sample can miss the few rows that vary, but rows never spread less than their centres.
  const between = Math.sqrt(average((centre) => (centre - overall) ** 2));
  const deviation = Math.max(moments(values).deviation, between);

  const [overallText, ...texts] = formatNumbers([overall, ...centres]);
  return centres.map((centre, id) => ({
    value: texts[id],
    comparison: `overall ${overallText}`,
    contrast: deviation > 0 ? (centre - overall) / deviation : 0,
  }));
}

function categoryTraits(
  { name, values }: WordSeries,
  assigned: readonly number[],
  clusters: readonly ClusterSummary[],
): Trait[] {
  const counts = new Map(tally(values));
  const members = clusters.map((): (string | null)[] => []);
  values.forEach((value, row) => members[assigned[row]].push(value));

  return clusters.map(({ id, centre }) => {
    const value = (centre[name] as string | number | boolean).toString();
    const own = members[id];
    if (own.length === 0) return { value, comparison: "no rows in the sample", contrast: 0 };
    const share = own.filter((other) => other === value).length / own.length;
    const overall = (counts.get(value) ?? 0) / values.length;
    const deviation = Math.sqrt(overall * (1 - overall));
    return {
      value,
      comparison: `${formatShare(share)} of rows, overall ${formatShare(overall)}`,
      contrast: deviation > 0 ? (share - overall) / deviation : 0,
    };
  });
}

/** Text comes first, since its terms say the most. Then the greater contrast. */
export function strength({ kind }: ColumnTraits, { contrast }: Trait): number {
  return kind === "text" ? Number.MAX_SAFE_INTEGER : Math.abs(contrast);
}
