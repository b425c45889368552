import type { ColumnValues } from "../../input/types.js";
import { logScaledColumns } from "../../ml/model/log-scaled.js";
import { range, sum } from "../../ml/numeric/arrays.js";
import { weightedMedian } from "../../ml/numeric/weighted-median.js";
import type { Profiles, RowsProfile } from "../../report/summary.js";
import type { MatchedModel } from "./labelling.js";
import { Reservoir } from "./reservoir.js";

/** The features that are profiled, beside the outcomes. Spark plans each by itself. */
const MOST_FEATURES = 200;
/** Medians come from at most this many rows of each cluster, and fewer if the values are too many. */
const KEPT = { rows: 10_000, values: 1_000_000 };
/** An outcome's commonest categories are listed. */
const CATEGORIES_LISTED = 20;

/** Some rows of one cluster that agree in every categorical outcome, added up. */
export interface RowGroup {
  readonly weight: number;
  readonly categories: readonly unknown[];
  /** For each column of numbers: the weighted sum, and the weight of the rows that have a value. */
  readonly sums: readonly number[];
  readonly weights: readonly number[];
  /** A random few of the rows: their numbers, with NaN for missing, and then their weight. */
  readonly rows: readonly (readonly number[])[];
}

interface Totals {
  readonly sums: Float64Array;
  readonly weights: Float64Array;
  readonly counts: readonly Map<string, number>[];
  readonly kept: Reservoir<readonly number[]>;
}

/** Works out each cluster's means, medians and shares, in the input's units and by the rows' weights. */
export class ProfileTally {
  /** The columns, as the input spells them. */
  readonly numbers: readonly string[];
  readonly categories: readonly string[];
  /** How many of a cluster's rows are wanted for the medians. */
  readonly keptRows: number;
  readonly #matched: MatchedModel;
  readonly #totals: readonly Totals[];

  constructor(
    matched: MatchedModel,
    readonly weightColumn: string | undefined,
    seed: number,
  ) {
    const { model, columns } = matched;
    const { used, outcomes = [] } = columns;
    // The centre of any other column is close to its mean already.
    const logged = new Set(logScaledColumns(model.definition));
    const isLogged = (at: number): number => Number(logged.has(model.features[at].name));
    const features = range(used.length)
      .filter((at) => used[at].kind === "number")
      .sort((a, b) => isLogged(b) - isLogged(a))
      .slice(0, MOST_FEATURES)
      .sort((a, b) => a - b)
      .map((at) => used[at]);
    const named = (kind: string): string[] =>
      [...features, ...outcomes].flatMap((column) => (column.kind === kind ? column.name : []));
    [this.numbers, this.categories] = [named("number"), named("category")];
    const width = this.numbers.length;
    this.keptRows = Math.min(KEPT.rows, Math.ceil(KEPT.values / model.k / (width + 1)));
    this.#matched = matched;
    this.#totals = range(model.k).map((cluster) => ({
      sums: new Float64Array(width),
      weights: new Float64Array(width),
      counts: this.categories.map(() => new Map<string, number>()),
      kept: new Reservoir(this.keptRows, seed + cluster),
    }));
  }

  /** Every column that it reads. */
  get names(): string[] {
    return [...this.numbers, ...this.categories, ...[this.weightColumn ?? []].flat()];
  }

  /** `clusters` has each row's position among the model's clusters, or -1. */
  addRows(valuesOf: (name: string) => ColumnValues, clusters: Int32Array): void {
    const numbersOf = (name: string): Float64Array => {
      const values = valuesOf(name);
      return values instanceof Float64Array
        ? values
        : Float64Array.from(values, (it) => Number(it ?? NaN));
    };
    const [numbers, categories] = [this.numbers.map(numbersOf), this.categories.map(valuesOf)];
    const rowWeights = this.weightColumn === undefined ? undefined : numbersOf(this.weightColumn);
    const keep = (row: number): number[] => [
      ...numbers.map((it) => it[row]),
      rowWeights?.[row] ?? 1,
    ];
    for (let row = 0; row < clusters.length; row++) {
      if (clusters[row] < 0) continue;
      const { sums, weights, counts, kept } = this.#totals[clusters[row]];
      const weight = rowWeights ? rowWeights[row] : 1;
      for (let at = 0; at < numbers.length; at++) {
        if (Number.isNaN(numbers[at][row])) continue;
        sums[at] += weight * numbers[at][row];
        weights[at] += weight;
      }
      for (let at = 0; at < counts.length; at++) count(counts[at], categories[at][row], weight);
      kept.offer(row, keep);
    }
  }

  addGroup(cluster: number, group: RowGroup): void {
    const { sums, weights, counts, kept } = this.#totals[cluster];
    group.sums.forEach((value, at) => (sums[at] += value));
    group.weights.forEach((value, at) => (weights[at] += value));
    group.categories.forEach((value, at) => count(counts[at], value, group.weight));
    for (const row of group.rows) kept.items.push(row);
  }

  get profiles(): Profiles {
    const { clusters } = this.#matched.model.summary;
    return {
      clusters: clusters.map(({ id }, position) => ({ id, ...this.#profileOf([position]) })),
      all: this.#profileOf(range(clusters.length)),
    };
  }

  #profileOf(positions: readonly number[]): RowsProfile {
    const { model, columns } = this.#matched;
    const totals = positions.map((position) => this.#totals[position]);
    const inModel = new Map(columns.used.map(({ name }, at) => [name, model.features[at].name]));
    const rows = totals.flatMap(({ kept }) => kept.items);
    // A kept row stands for more rows in a large cluster.
    const rowWeights = Float64Array.from(
      totals.flatMap(({ kept: { items } }, nth) => {
        const times = model.summary.clusters[positions[nth]].size / items.length;
        return items.map((row) => times * row[row.length - 1]);
      }),
    );
    const values = new Float64Array(rows.length);
    const numbers = this.numbers.map((name, at) => {
      for (let row = 0; row < rows.length; row++) values[row] = rows[row][at];
      const weight = sum(totals.map(({ weights }) => weights[at]));
      const mean = weight > 0 ? sum(totals.map(({ sums }) => sums[at])) / weight : null;
      return [
        inModel.get(name) ?? name,
        { mean, median: weightedMedian(values, rowWeights) },
      ] as const;
    });
    const shares = this.categories.map(
      (name, at) => [name, sharesOf(totals.map(({ counts }) => counts[at]))] as const,
    );
    return { numbers: Object.fromEntries(numbers), shares: Object.fromEntries(shares) };
  }
}

function count(counts: Map<string, number>, category: unknown, weight: number): void {
  if (category === null || Number.isNaN(category)) return;
  const key = typeof category === "string" ? category : JSON.stringify(category);
  counts.set(key, (counts.get(key) ?? 0) + weight);
}

function sharesOf(parts: readonly ReadonlyMap<string, number>[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const part of parts) for (const [category, weight] of part) count(counts, category, weight);
  const total = sum([...counts.values()]);
  const listed = [...counts]
    .filter(([, weight]) => weight > 0)
    .sort(([a, left], [b, right]) => right - left || (a < b ? -1 : 1))
    .slice(0, CATEGORIES_LISTED);
  return Object.fromEntries(listed.map(([category, weight]) => [category, weight / total]));
}
