import { highest, leastBy, range, sum } from "../../numeric/arrays.js";
import { GROUP_SPREADS } from "../constants.js";
import { COLUMNS } from "../rules.js";
import { entropy } from "./modes.js";
import type { Measure } from "./shape.js";

/** Rows in groups. `means` and `spreads` have an entry for each column. */
interface Grouping {
  readonly count: number;
  readonly labels: Int32Array;
  readonly means: readonly Float64Array[];
  /** In units of the column's deviation inside its own modes. */
  readonly spreads: readonly number[];
}

/**
 * Each column's deviation inside the groups that the columns form together. A column by itself
 * hides groups that overlap in it. So once any column has modes, K-means is run for a rising k,
 * with each column in units of its deviation inside the clusters, and the likeliest k decides.
 */
export function spreadsInGroups(measures: readonly Measure[]): number[] {
  const alone = measures.map(({ modes }) => modes.within);
  const hasModes = measures.some(({ modes }) => modes.cuts.length > 0);
  if (!hasModes || measures.length < 2 || measures.length > GROUP_SPREADS.mostColumns) return alone;

  const rows = Math.min(GROUP_SPREADS.rows, measures[0].values.length);
  const columns = measures.map(({ values, mean }, at) =>
    values.slice(0, rows).map((value) => (value - mean) / alone[at]),
  );
  const tried = [grouping(columns, new Int32Array(rows), 1)];
  for (
    let count = 2;
    count <= Math.min(GROUP_SPREADS.mostGroups, (2 * rows) / COLUMNS.leastValues);
    count++
  ) {
    let next = grouping(columns, withBestSplit(columns, tried[count - 2]), count);
    for (let round = 0; round < GROUP_SPREADS.iterations; round++) {
      next = grouping(columns, nearestGroups(columns, next), count);
    }
    tried.push(next);
  }
  return leastBy(tried, logLoss).spreads.map((spread, at) => alone[at] * unitOf(spread));
}

/** At most 1, so that no column gets a wider unit than the deviation inside its own modes. */
function unitOf(spread: number): number {
  return spread > 0 ? Math.min(1, spread) : 1;
}

/** The negative log-likelihood of a row, up to a constant, plus a penalty for each group. */
function logLoss({ count, labels, spreads }: Grouping): number {
  const shares = new Array<number>(count).fill(0);
  for (const label of labels) shares[label] += 1 / labels.length;
  const price = COLUMNS.groupGain + (spreads.length * Math.log(labels.length)) / labels.length / 2;
  return sum(spreads.map((spread) => Math.log(spread || 1))) + entropy(shares) + count * price;
}

function grouping(columns: readonly Float64Array[], labels: Int32Array, count: number): Grouping {
  const means = columns.map((column) => meansBy(column, labels, count).means);
  const spreads = columns.map((column, at) => {
    let [squares, present] = [0, 0];
    for (let row = 0; row < column.length; row++) {
      if (Number.isNaN(column[row])) continue;
      squares += (column[row] - means[at][labels[row]]) ** 2;
      present++;
    }
    return Math.sqrt(squares / (present || 1));
  });
  return { count, labels, means, spreads };
}

function meansBy(
  column: Float64Array,
  labels: Int32Array,
  count: number,
): { means: Float64Array; sizes: Float64Array } {
  const [sums, sizes] = [new Float64Array(count), new Float64Array(count)];
  for (let row = 0; row < column.length; row++) {
    if (Number.isNaN(column[row])) continue;
    sums[labels[row]] += column[row];
    sizes[labels[row]]++;
  }
  return { means: sums.map((total, group) => total / (sizes[group] || 1)), sizes };
}

function nearestGroups(columns: readonly Float64Array[], groups: Grouping): Int32Array {
  const { count, means, spreads } = groups;
  const labels = new Int32Array(columns[0].length);
  const weights = spreads.map((spread) => unitOf(spread) ** -2);
  for (let row = 0; row < labels.length; row++) {
    let least = Infinity;
    for (let group = 0; group < count; group++) {
      let cost = 0;
      for (let at = 0; at < columns.length; at++) {
        const difference = columns[at][row] - means[at][group];
        if (!Number.isNaN(difference)) cost += weights[at] * difference * difference;
      }
      if (cost >= least) continue;
      least = cost;
      labels[row] = group;
    }
  }
  return labels;
}

/** Cuts one group in two at its mean in one column: the cut that saves most. */
function withBestSplit(columns: readonly Float64Array[], groups: Grouping): Int32Array {
  const { count, labels } = groups;
  const cuts = columns.flatMap((column, at) => {
    const halves = labels.map(
      (group, row) => 2 * group + Number(column[row] > groups.means[at][group]),
    );
    const { means, sizes } = meansBy(column, halves, 2 * count);
    return range(count).map((group) => {
      const [low, high] = [2 * group, 2 * group + 1];
      const distance = (means[high] - means[low]) / unitOf(groups.spreads[at]);
      return { halves, high, saving: distance ** 2 / (1 / sizes[low] + 1 / sizes[high]) };
    });
  });
  const { halves, high } = highest(cuts, ({ saving }) => saving);
  return labels.map((group, row) => (halves[row] === high ? count : group));
}
