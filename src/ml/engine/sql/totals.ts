import { F, T, type Column, type DataFrame } from "../../../dataframe/index.js";
import { widthOf, type Metric } from "../../numeric/metric.js";
import { Points } from "../../numeric/points.js";
import {
  addTallies,
  offsetBin,
  tallyKey,
  type FarRows,
  type Totals,
} from "../../numeric/totals.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import { itemAt } from "./expressions.js";

// The frames given here hold a scaled `row`, its `weight` and `copies`, its `match`, and the number
// of `distances` that it took to find that.

/** What the values of one cluster, column and bin add up to. */
export interface Cell {
  readonly cluster: number;
  readonly column: number;
  /** A category's code, a rounded offset from the centre, or 0 where numbers are not tallied. */
  readonly bin: number;
  readonly copies: number;
  readonly weight: number;
  readonly sum: number;
  readonly cost: number;
  readonly distances: bigint;
}

const weight: Column = F.col("weight");
const match: Column = F.col("match");

/**
 * The query for `Cell`s, also grouped by `keys`. The plan is as small for wide rows as for narrow.
 */
export function sumCells(
  matched: DataFrame,
  centres: Column,
  metric: Metric,
  keys: readonly string[] = [],
): DataFrame {
  const cluster = match.getField("cluster");
  // The match is copied into each entry. As a column beside the generator, Spark would compute it
  // again for every value of the row.
  const entries = F.transform("row", (value: Column, column) => {
    const numericBin =
      metric.update === "minimiser"
        ? roundOffset(value.minus(itemAt(itemAt(centres, cluster), column)))
        : F.lit(0);
    const bin = F.when(column.lt(metric.numbers), numericBin).otherwise(value);
    return F.struct({
      cluster,
      column,
      bin,
      value,
      cost: match.getField("cost"),
      distances: "distances",
    });
  });
  return matched
    .select(keys, "weight", "copies", F.inline(entries))
    .groupBy(keys, "cluster", "column", "bin")
    .agg({
      copies: F.sum("copies"),
      weight: F.sum(weight),
      sum: F.sum(weight.multiply(F.col("value"))),
      cost: F.sum(weight.multiply(F.col("cost"))),
      distances: F.sum("distances"),
    });
}

/**
 * Cuts an offset down to its leading binary digits, since SQL cannot read a double's bits. Five are
 * kept where `offsetBin` reads four, because the logarithm may round up to the next power of two.
 */
function roundOffset(offset: Column): Column {
  // The logarithm of 0 is null, which `greatest` skips.
  const exponent = F.greatest(F.floor(F.log2(F.abs(offset))).minus(4), Math.log2(Number.MIN_VALUE));
  const unit = F.pow(2, exponent);
  return offset.divide(unit).cast(T.long).multiply(unit);
}

/** Totals without far rows. */
export function totalsOf(cells: readonly Cell[], k: number, metric: Metric): Totals {
  const { numbers, update } = metric;
  const [sizes, weights, costs] = [new Float64Array(k), new Float64Array(k), new Float64Array(k)];
  const sums = new Float64Array(k * numbers);
  let distances = 0;
  // Sorted, so that the order in which tasks ended does not reach the sums.
  const sorted = cells.toSorted((left, right) => left.bin - right.bin);
  for (const cell of sorted) {
    if (cell.column < numbers) sums[cell.cluster * numbers + cell.column] += cell.sum;
    // Every row has a value in each column, so the first counts the rows.
    if (cell.column > 0) continue;
    sizes[cell.cluster] += cell.copies;
    weights[cell.cluster] += cell.weight;
    costs[cell.cluster] += cell.cost;
    distances += Number(cell.distances);
  }

  const tallied = sorted.filter(({ column }) => column >= numbers || update === "minimiser");
  const tally = addTallies([
    {
      keys: Float64Array.from(tallied, ({ cluster, column, bin }) =>
        tallyKey(cluster, column, widthOf(metric), column < numbers ? offsetBin(bin) : bin),
      ),
      weights: Float64Array.from(tallied, (cell) => cell.weight),
      sums: Float64Array.from(tallied, ({ column, sum }) => (column < numbers ? sum : 0)),
    },
  ]);
  return {
    sizes,
    weights,
    costs,
    sums,
    tally,
    distances,
    farthest: toFarRows([], widthOf(metric)),
  };
}

interface FarRow {
  readonly row: number[];
  readonly weight: number;
  readonly cost: number;
}

/** The costliest rows that have some weight and lie off their centres. */
export async function farRows(
  matched: DataFrame,
  count: number,
  width: number,
  run: Run,
): Promise<FarRows> {
  const query = matched
    .where(weight.gt(0))
    .select("row", "weight", "order", { cost: match.getField("cost") })
    .orderBy(F.col("cost").desc(), "order")
    .limit(count);
  const rows = count > 0 ? await collectAs<FarRow>(query, run) : [];
  return toFarRows(
    rows.filter(({ cost }) => cost > 0),
    width,
  );
}

function toFarRows(rows: readonly FarRow[], width: number): FarRows {
  return {
    points: Points.of(
      rows.map(({ row }) => row),
      width,
    ),
    weights: Float64Array.from(rows, (row) => row.weight),
    costs: Float64Array.from(rows, ({ cost }) => cost),
  };
}
