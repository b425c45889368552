import { munkres } from "munkres";
import { InputError } from "../../common/input-error.js";

/** How well clusters match known classes. Each score is 1 for a perfect match. */
export interface Agreement {
  /** Mutual information over the geometric mean of the two entropies, from 0 to 1. */
  readonly nmi: number;
  /** The adjusted Rand index. Random clusters score about 0, and worse ones down to -0.5. */
  readonly ari: number;
  /** The share of rows that are right under the best one-to-one match of clusters to labels. */
  readonly accuracy: number;
}

/** Rows counted by cluster, then by label. */
type Table = readonly (readonly number[] | Float64Array)[];

interface Margins {
  readonly clusters: readonly number[];
  readonly labels: readonly number[];
  readonly total: number;
}

/** Scores a contingency table, in which `table[cluster][label]` is a number of rows. */
export function scoreContingency(table: Table): Agreement {
  const margins = marginsOf(table);
  if (margins.total === 0) throw new InputError("A contingency table must count at least one row");
  return {
    nmi: normalisedMutualInformation(table, margins),
    ari: adjustedRandIndex(table, margins),
    accuracy: bestMatchedRows(table) / margins.total,
  };
}

function marginsOf(table: Table): Margins {
  const clusters = table.map(() => 0);
  const labels = new Array<number>(table.at(0)?.length ?? 0).fill(0);
  table.forEach((counts, cluster) => {
    if (counts.length !== labels.length) {
      throw new InputError("The rows of a contingency table must be of one length");
    }
    counts.forEach((count, label) => {
      if (!Number.isSafeInteger(count) || count < 0) {
        throw new InputError(`A count must be a whole number of 0 or more, got ${count}`);
      }
      clusters[cluster] += count;
      labels[label] += count;
    });
  });
  return { clusters, labels, total: clusters.reduce((sum, count) => sum + count, 0) };
}

function normalisedMutualInformation(table: Table, { clusters, labels, total }: Margins): number {
  const entropies = [entropy(clusters, total), entropy(labels, total)];
  // One group tells nothing about the other side, unless that is one group too.
  if (entropies.includes(0)) return entropies[0] === entropies[1] ? 1 : 0;

  let information = 0;
  table.forEach((counts, cluster) => {
    counts.forEach((count, label) => {
      if (count === 0) return;
      const lift = count / clusters[cluster] / (labels[label] / total);
      information += (count / total) * Math.log(lift);
    });
  });
  // Rounding can leave the ratio just outside its range.
  return Math.min(1, Math.max(0, information / Math.sqrt(entropies[0] * entropies[1])));
}

function entropy(counts: readonly number[], total: number): number {
  return counts
    .filter((count) => count > 0)
    .reduce((sum, count) => sum + (count / total) * Math.log(1 / (count / total)), 0);
}

/** In whole numbers, since a billion rows have more pairs than a double counts exactly. */
function adjustedRandIndex(table: Table, { clusters, labels, total }: Margins): number {
  const all = pairsWithin([total]);
  const sameCluster = pairsWithin(clusters);
  const sameLabel = pairsWithin(labels);
  const sameBoth = table.reduce((sum, counts) => sum + pairsWithin(counts), 0n);
  if (sameBoth === sameCluster && sameBoth === sameLabel) return 1;

  const byChance = 2n * sameCluster * sameLabel;
  return (
    Number(2n * sameBoth * all - byChance) / Number((sameCluster + sameLabel) * all - byChance)
  );
}

function pairsWithin(groups: Iterable<number>): bigint {
  let pairs = 0n;
  for (const size of groups) {
    if (size > 1) pairs += (BigInt(size) * BigInt(size - 1)) / 2n;
  }
  return pairs;
}

/** By the Hungarian method, which minimises, and so is given the counts negated. */
function bestMatchedRows(table: Table): number {
  const costs = table.map((counts) => new Float64Array(counts).map((count) => -count));
  return munkres(costs).reduce((rows, [cluster, label]) => rows + table[cluster][label], 0);
}
