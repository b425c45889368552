import { concat, largestFirst, pick, sum } from "./arrays.js";
import { Points, type WeightedPoints } from "./points.js";

/** What one assignment of rows to k centres adds up to. Totals of disjoint rows can be added. */
export interface Totals {
  /** Rows of each cluster, with all their copies. */
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  /** Each cluster's sum of weight times cost. */
  readonly costs: Float64Array;
  /** Each cluster's weighted sum of every numeric column: k rows of `metric.numbers`. */
  readonly sums: Float64Array;
  readonly tally: Tally;
  /** The rows that cost most, costliest first. */
  readonly farthest: FarRows;
  /** Distances that were computed. */
  readonly distances: number;
}

/**
 * Weights by cluster, column and bin, sorted by `tallyKey`. A categorical column's bin is its
 * code. Numeric columns are tallied only when the update is `minimiser`, by `offsetBin`.
 */
export interface Tally {
  readonly keys: Float64Array;
  readonly weights: Float64Array;
  /** The weighted sum of the values in the bin. */
  readonly sums: Float64Array;
}

export interface FarRows extends WeightedPoints {
  readonly costs: Float64Array;
}

/** More than any category code or offset bin. */
const BINS = 2 ** 21;
/** The offset bin of a value that lies on its centre. */
const CENTRE_BIN = 2 ** 14;

export function tallyKey(cluster: number, column: number, width: number, bin: number): number {
  return (cluster * width + column) * BINS + bin;
}

/**
 * The bin of a value that lies `offset` from its centre. There are eight to each power of two, so
 * bins are finest near the centre, and a median taken from them becomes exact as the centre
 * stops moving. In a double's bits, the step is the exponent and the first three digits.
 */
export function offsetBin(offset: number): number {
  const step = Number(new BigUint64Array(Float64Array.of(Math.abs(offset)).buffer)[0] >> 49n);
  return CENTRE_BIN + Math.sign(offset) * step;
}

/** Adds totals in the order given, and keeps the `farthest` costliest rows. */
export function addTotals(parts: readonly Totals[], farthest: number): Totals {
  const added = (field: "sizes" | "weights" | "costs" | "sums"): Float64Array => {
    const total = new Float64Array(parts[0][field].length);
    for (const { [field]: values } of parts) {
      for (let index = 0; index < total.length; index++) total[index] += values[index];
    }
    return total;
  };
  return {
    sizes: added("sizes"),
    weights: added("weights"),
    costs: added("costs"),
    sums: added("sums"),
    tally: addTallies(parts.map(({ tally }) => tally)),
    farthest: costliest(
      parts.map((part) => part.farthest),
      farthest,
    ),
    distances: sum(parts.map(({ distances }) => distances)),
  };
}

/** Adds entries of equal keys. The parts need not be sorted. */
export function addTallies(parts: readonly Tally[]): Tally {
  const bins = new Map<number, { weight: number; sum: number }>();
  for (const { keys, weights, sums } of parts) {
    for (let entry = 0; entry < keys.length; entry++) {
      const bin = bins.get(keys[entry]);
      if (bin) {
        bin.weight += weights[entry];
        bin.sum += sums[entry];
      } else {
        bins.set(keys[entry], { weight: weights[entry], sum: sums[entry] });
      }
    }
  }
  const sorted = [...bins].sort(([left], [right]) => left - right);
  return {
    keys: Float64Array.from(sorted, ([key]) => key),
    weights: Float64Array.from(sorted, ([, bin]) => bin.weight),
    sums: Float64Array.from(sorted, ([, bin]) => bin.sum),
  };
}

function costliest(parts: readonly FarRows[], count: number): FarRows {
  const costs = concat(parts.map((part) => part.costs));
  const values = concat(parts.map(({ points }) => points.values));
  const kept = largestFirst(costs).slice(0, count);
  return {
    points: new Points(values, parts[0].points.width).pick(kept),
    weights: pick(concat(parts.map(({ weights }) => weights)), kept),
    costs: pick(costs, kept),
  };
}

/** The entries of each cluster and column. A cell is the cluster times the width, plus the column. */
export function* tallyCells({
  keys,
  weights,
  sums,
}: Tally): Generator<[cell: number, bins: Tally]> {
  for (let first = 0, end = 0; first < keys.length; first = end) {
    const cell = Math.floor(keys[first] / BINS);
    while (end < keys.length && keys[end] < (cell + 1) * BINS) end++;
    yield [
      cell,
      {
        keys: keys.slice(first, end).map((key) => key - cell * BINS),
        weights: weights.subarray(first, end),
        sums: sums.subarray(first, end),
      },
    ];
  }
}
