import { bisectLeft, bisectRight, mean, quantileSorted, sort, sum } from "d3-array";
import { centreTexts } from "../ml/model/model-display.js";
import type { ClusterSummary } from "../ml/model/summary.js";
import { formatFigures, own } from "./figures.js";
import { moments, tally, type NumberSeries, type Series, type WordSeries } from "./series.js";
import type { ClusterJobSummary } from "./summary.js";

/** A number, and the share of all sampled rows that lie below it. */
export interface Place {
  readonly value: number;
  readonly rank: number;
}

/** How one cluster stands in one column. */
export interface Trait {
  /** A number's mean, the centre's category, or a text's telling terms. */
  readonly value: string;
  readonly median?: string;
  /** Standard deviations above the whole: of a number's rank, or of having a category or not. */
  readonly contrast: number;
  /** Words to follow the column's name, as in "far above the rest". */
  readonly phrase: string;
  /** The quartiles of a number, if the sample has rows of the cluster. */
  readonly quartiles?: readonly [lower: Place, median: Place, upper: Place];
  /** The share of each category, the commonest first. */
  readonly shares?: readonly (readonly [category: string, share: number])[];
}

export interface ColumnTraits {
  readonly name: string;
  readonly kind: Series["kind"];
  readonly series: Series;
  /** In the order of the clusters. */
  readonly traits: readonly Trait[];
}

/** The least contrast that is worth a mention. */
const LEAST_CONTRAST = 0.25;
/** A cluster is far above the rest if its rows top this share of the others. */
const FAR = 0.95;
const [NEARLY_ALL, MOST] = [0.95, 0.5];

/** Compares every cluster with the whole, on a sample whose rows are in the clusters `assigned`. */
export function findTraits(
  series: readonly Series[],
  assigned: readonly number[],
  summary: Pick<ClusterJobSummary, "clusters" | "profiles" | "logScaled">,
): ColumnTraits[] {
  const { clusters } = summary;
  const byId = new Map(clusters.map(({ id }): [number, number[]] => [id, []]));
  assigned.forEach((id, row) => byId.get(id)?.push(row));
  const members = [...byId.values()];
  const traitsIn = (one: Series): Trait[] => {
    if (one.kind === "number") return numberTraits(one, members, summary);
    if (one.kind === "category") return categoryTraits(one, members, clusters);
    const terms = centreTexts(clusters.map(({ centre }) => centre[one.name]));
    return terms.map((value) => ({ value, contrast: 0, phrase: `about ${value}` }));
  };
  return series.map((one) => ({
    name: one.name,
    kind: one.kind,
    series: one,
    traits: traitsIn(one),
  }));
}

/** Ranks stand in for the numbers, so that a long tail does not hide every other difference. */
function numberTraits(
  { column, position, values }: NumberSeries,
  members: readonly (readonly number[])[],
  { clusters, profiles, logScaled }: Pick<ClusterJobSummary, "clusters" | "profiles" | "logScaled">,
): Trait[] {
  const present = (some: Float64Array): Float64Array => some.filter((x) => !Number.isNaN(x)).sort();
  const all = present(values);
  const rankOf = (value: number): number =>
    (bisectLeft(all, value) + bisectRight(all, value)) / (2 * all.length || 1);
  const { deviation } = moments(all.map(rankOf));
  const centres = clusters.map(({ centre }) =>
    Number(position === undefined ? centre[column] : (centre[column] as number[])[position]),
  );
  const sampled = members.map((rows) => present(Float64Array.from(rows, (row) => values[row])));
  const byId = new Map(profiles?.clusters.map(({ id, numbers }) => [id, own(numbers, column)]));
  // The parts of a vector, and most columns of a very wide table, have no profile.
  const figures = clusters.map(
    ({ id }, at) =>
      byId.get(id) ?? {
        mean: logScaled?.includes(column) ? (mean(sampled[at]) ?? null) : centres[at],
        median: quantileSorted(sampled[at] as unknown as number[], 0.5) ?? null,
      },
  );
  const medians = formatFigures(figures.map(({ median }) => median));

  return formatFigures(figures.map((it) => it.mean)).map((value, at) => {
    const some = sampled[at];
    const lead = (mean(some, rankOf) ?? rankOf(centres[at])) - 0.5;
    const isFar = Math.abs(lead) >= (FAR - 0.5) * (1 - some.length / all.length);
    const [far, near] = lead > 0 ? ["far above the rest", "high"] : ["far below the rest", "low"];
    const placeAt = (share: number): Place => {
      const quantile = quantileSorted(some as unknown as number[], share) ?? 0;
      return { value: quantile, rank: rankOf(quantile) };
    };
    return {
      value,
      median: medians[at],
      contrast: deviation > 0 ? lead / deviation : 0,
      phrase: isFar ? far : near,
      quartiles: some.length > 0 ? [placeAt(0.25), placeAt(0.5), placeAt(0.75)] : undefined,
    };
  });
}

function categoryTraits(
  { name, values }: WordSeries,
  members: readonly (readonly number[])[],
  clusters: readonly ClusterSummary[],
): Trait[] {
  const counts = new Map(tally(values));
  return clusters.map(({ centre }, at) => {
    const value = (centre[name] as string | number | boolean).toString();
    const some = members[at].map((row) => values[row]);
    if (some.length === 0) return { value, contrast: 0, phrase: value };
    const shares = tally(some).map(([category, count]) => [category, count / some.length] as const);
    const share = shares.find(([category]) => category === value)?.[1] ?? 0;
    const overall = (counts.get(value) ?? 0) / values.length;
    const deviation = Math.sqrt(overall * (1 - overall));
    const contrast = deviation > 0 ? (share - overall) / deviation : 0;
    const often = share >= NEARLY_ALL ? "" : share > MOST ? "mostly " : "often ";
    return {
      value,
      contrast,
      phrase: contrast < 0 ? `less often ${value}` : often + value,
      shares,
    };
  });
}

/** Text comes first, since its terms say the most. Then the greater contrast. */
function strength({ kind, traits }: ColumnTraits, position: number): number {
  return kind === "text" ? Number.MAX_SAFE_INTEGER : Math.abs(traits[position].contrast);
}

/** The columns in which a cluster differs from the whole, the strongest first. */
export function tellingFor(columns: readonly ColumnTraits[], position: number): ColumnTraits[] {
  const notable = columns.filter((column) => strength(column, position) >= LEAST_CONTRAST);
  return sort(notable, (column) => -strength(column, position));
}

/** The columns that tell all the clusters apart best, in their own order. */
export function mostTelling(
  columns: readonly ColumnTraits[],
  clusters: readonly ClusterSummary[],
  count: number,
): ColumnTraits[] {
  const importance = (column: ColumnTraits): number =>
    sum(clusters, ({ size }, at) => size * strength(column, at) ** 2);
  const chosen = sort(columns, (column) => -importance(column)).slice(0, count);
  return columns.filter((column) => chosen.includes(column));
}
