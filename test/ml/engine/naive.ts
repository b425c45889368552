import type { Profile } from "../../../src/ml/engine/engine.js";
import type { Metric } from "../../../src/ml/numeric/metric.js";
import type { Space } from "../../../src/ml/numeric/space.js";

// The engines' arithmetic, row by row. It shares no code with them.

/** `weight` is that of all the copies. */
export interface Row {
  block: number;
  values: number[];
  weight: number;
  copies: number;
}

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const isComplete = (row: Row) => row.values.every(Number.isFinite);
const isWeighed = (row: Row) => Number.isFinite(row.weight) && row.weight >= 0;

/** The distinct rows that packing keeps. */
export function keptRows(rows: Row[], skipIncomplete: boolean): Row[] {
  const distinct = new Map<string, Row>();
  for (const row of rows.filter((row) => isWeighed(row) && (!skipIncomplete || isComplete(row)))) {
    const values = row.values.map((value) => (Number.isFinite(value) ? value + 0 : NaN));
    const key = `${row.block} ${values}`;
    const { weight, copies } = distinct.get(key) ?? { weight: 0, copies: 0 };
    distinct.set(key, { ...row, values, weight: weight + row.weight, copies: copies + row.copies });
  }
  return [...distinct.values()];
}

export function profileOf(rows: Row[], skipIncomplete: boolean, blocks: number): Profile {
  const copiesOf = (some: Row[]) => sum(some.map(({ copies }) => copies));
  const weightOf = (some: Row[]) => sum(some.map(({ weight }) => weight));
  const kept = keptRows(rows, skipIncomplete);
  const weighed = rows.filter(isWeighed);
  const columns = rows[0].values.map((_, column) => {
    const present = kept.filter(({ values }) => !Number.isNaN(values[column]));
    const values = present.map((row) => row.values[column]);
    const mean =
      sum(values.map((value, at) => present[at].weight * value)) / (weightOf(present) || 1);
    const squares = sum(values.map((value, at) => present[at].weight * (value - mean) ** 2));
    const missing = copiesOf(weighed.filter((row) => !Number.isFinite(row.values[column])));
    return { values, mean, variance: squares / (weightOf(kept) || 1), missing };
  });
  return {
    rows: copiesOf(kept),
    distinctRows: kept.length,
    skippedRows: copiesOf(weighed) - copiesOf(kept),
    badWeights: copiesOf(rows) - copiesOf(weighed),
    weight: weightOf(kept),
    blocks,
    missing: columns.map(({ missing }) => missing),
    means: columns.map(({ mean }) => mean),
    variances: columns.map(({ variance }) => variance),
    minima: columns.map(({ values }) => Math.min(...values)),
    maxima: columns.map(({ values }) => Math.max(...values)),
  };
}

export function scale({ scaling }: Space, raw: number[]): number[] {
  const { fills, knees, offsets, factors, unitLength } = scaling;
  const filled = raw.map((value, column) => (Number.isFinite(value) ? value : fills[column]));
  const bent = filled.map((value, column) =>
    knees?.[column] ? Math.sign(value) * Math.log1p(Math.abs(value) / knees[column]) : value,
  );
  const numbers = offsets.map((offset, column) => (bent[column] - offset) * factors[column]);
  const norm = (unitLength && Math.sqrt(sum(numbers.map((value) => value * value)))) || 1;
  return [...numbers.map((value) => value / norm), ...filled.slice(offsets.length)];
}

export function cost({ numbers, exponent, mismatchCosts }: Metric, a: number[], b: number[]) {
  const terms = a.map((value, column) => {
    if (column < numbers) return Math.abs(value - b[column]) ** exponent;
    return value === b[column] ? 0 : mismatchCosts[column - numbers];
  });
  return sum(terms);
}

export function nearest(metric: Metric, row: number[], centres: number[][]) {
  const costs = centres.map((centre) => cost(metric, row, centre));
  return { cluster: costs.indexOf(Math.min(...costs)), cost: Math.min(...costs) };
}

/** Eight bins to each power of two, counted outwards from 2^14. */
function offsetBin(offset: number): number {
  const size = Math.abs(offset);
  let exponent = 1023;
  while (exponent > -1022 && 2 ** exponent > size) exponent--;
  const step = 8 * (exponent + 1022) + Math.floor(8 * (size / 2 ** exponent));
  return 2 ** 14 + Math.sign(offset) * step;
}

/** A scaled row with its nearest centre. */
export type Matched = Row & { cluster: number; cost: number; centre: number[] };

export function assign(metric: Metric, rows: Row[], centres: number[][]): Matched[] {
  return rows.map((row) => {
    const match = nearest(metric, row.values, centres);
    return { ...row, ...match, centre: centres[match.cluster] };
  });
}

/** Totals without far rows and distances. */
export function addUp(metric: Metric, rows: Matched[], k: number) {
  const clusters = Array.from({ length: k }, (_, id) => rows.filter((row) => row.cluster === id));
  const each = (term: (row: Matched) => number) =>
    clusters.map((members) => sum(members.map(term)));
  const sums = clusters.flatMap((members) =>
    Array.from({ length: metric.numbers }, (_, column) =>
      sum(members.map((row) => row.weight * row.values[column])),
    ),
  );
  return {
    sizes: each((row) => row.copies),
    weights: each((row) => row.weight),
    costs: each((row) => row.weight * row.cost),
    sums,
    tally: tallyOf(metric, rows),
  };
}

function tallyOf({ numbers, update }: Metric, rows: Matched[]) {
  const bins = new Map<number, [weight: number, sum: number]>();
  for (const { values, weight, cluster, centre } of rows) {
    values.forEach((value, column) => {
      const isNumber = column < numbers;
      if (isNumber && update !== "minimiser") return;
      const bin = isNumber ? offsetBin(value - centre[column]) : value;
      const key = (cluster * values.length + column) * 2 ** 21 + bin;
      const [weights, sums] = bins.get(key) ?? [0, 0];
      bins.set(key, [weights + weight, sums + (isNumber ? weight * value : 0)]);
    });
  }
  const sorted = [...bins].sort(([left], [right]) => left - right);
  return {
    keys: sorted.map(([key]) => key),
    weights: sorted.map(([, [weight]]) => weight),
    sums: sorted.map(([, [, total]]) => total),
  };
}

export function farthest(rows: Matched[], count: number) {
  const far = rows
    .filter((row) => row.cost > 0 && row.weight > 0)
    .sort((left, right) => right.cost - left.cost)
    .slice(0, count);
  return {
    points: { values: far.flatMap((row) => row.values) },
    weights: far.map((row) => row.weight),
    costs: far.map((row) => row.cost),
  };
}

/** The last assignment of Lloyd's iteration with means and modes. */
export function lloyd(
  metric: Metric,
  rows: Row[],
  centres: number[][],
  iterations: number,
  movement: number,
): Matched[] {
  const matched = assign(metric, rows, centres);
  const next = centres.map((centre, id) => {
    const members = matched.filter((row) => row.cluster === id && row.weight > 0);
    return members.length === 0 ? centre : prototype(metric, members);
  });
  const byMovement = {
    ...metric,
    exponent: 2,
    mismatchCosts: metric.mismatchCosts.map(() => Infinity),
  };
  const moved = sum(next.map((centre, id) => cost(byMovement, centre, centres[id])));
  return iterations === 1 || moved <= movement
    ? matched
    : lloyd(metric, rows, next, iterations - 1, movement);
}

function prototype({ numbers }: Metric, members: Row[]): number[] {
  const weigh = (term: (row: Row) => number) => sum(members.map((row) => row.weight * term(row)));
  return members[0].values.map((_, column) => {
    if (column < numbers) return weigh((row) => row.values[column]) / weigh(() => 1);
    const weightOf = (code: number) => weigh((row) => Number(row.values[column] === code));
    const codes = [...new Set(members.map((row) => row.values[column]))];
    return codes.sort((left, right) => weightOf(right) - weightOf(left) || left - right)[0];
  });
}
