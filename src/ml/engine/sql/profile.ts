import { F, type Column, type DataFrame } from "../../../dataframe/index.js";
import { range, sum } from "../../numeric/arrays.js";
import type { Profile } from "../../numeric/profile.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import type { SpreadRows } from "../spread-rows.js";
import { itemAt, vector } from "./expressions.js";
import { keptRows, type RowStatus } from "./fold.js";

/** The values of one column that share a status, and are all missing or all present. */
interface Group {
  readonly column: number;
  readonly status: RowStatus;
  readonly isMissing: boolean;
  readonly distinct: bigint;
  readonly copies: number;
  readonly weight: number;
  readonly total: number;
  readonly least: number;
  readonly most: number;
}

const value: Column = F.col("value");
const weight: Column = F.col("weight");

/** Takes a second query for the variances, which sums of raw squares would lose to rounding. */
export async function profileOf(
  folded: DataFrame,
  { width, blocks }: SpreadRows,
  run: Run,
): Promise<Profile> {
  const columns = range(width).map((): Group[] => []);
  for (const group of await collectAs<Group>(groupValues(folded), run))
    columns[group.column].push(group);

  const present = columns.map((groups) =>
    groups.find(({ status, isMissing }) => status === "kept" && !isMissing),
  );
  const means = present.map(meanOf);
  const squares = await squaredDeviations(keptRows(folded), means, run);

  // Every row has a value in each column, so any one of them counts the rows.
  const count = (status: RowStatus, field: "copies" | "distinct" | "weight"): number =>
    sum(columns[0].filter((group) => group.status === status).map((group) => Number(group[field])));
  const keptWeight = count("kept", "weight");
  return {
    rows: count("kept", "copies"),
    distinctRows: count("kept", "distinct"),
    skippedRows: count("skipped", "copies"),
    badWeights: count("badWeight", "copies"),
    weight: keptWeight,
    blocks,
    missing: columns.map(countMissing),
    means,
    variances: squares.map((squared) => squared / (keptWeight || 1)),
    minima: present.map((group) => group?.least ?? Infinity),
    maxima: present.map((group) => group?.most ?? -Infinity),
  };
}

function byValue(rows: DataFrame): DataFrame {
  return rows.select("*", F.posexplode("values").alias("column", "value"));
}

function groupValues(folded: DataFrame): DataFrame {
  return byValue(folded)
    .groupBy("column", "status", { isMissing: value.isNaN() })
    .agg({
      distinct: F.count(),
      copies: F.sum("copies"),
      weight: F.sum(weight),
      total: F.sum(weight.multiply(value)),
      least: F.min(value),
      most: F.max(value),
    });
}

/** Clamped, so that rounding cannot give a constant column a spread. */
function meanOf(group: Group | undefined): number {
  if (!group || group.weight === 0) return 0;
  return Math.min(group.most, Math.max(group.least, group.total / group.weight));
}

function countMissing(groups: readonly Group[]): number {
  const counted = groups.filter(({ status, isMissing }) => isMissing && status !== "badWeight");
  return sum(counted.map(({ copies }) => copies));
}

async function squaredDeviations(rows: DataFrame, means: number[], run: Run): Promise<number[]> {
  const deviation = value.minus(itemAt(vector(means), F.col("column")));
  const query = byValue(rows)
    .where(value.isNaN().not())
    .groupBy("column")
    .agg({ squared: F.sum(weight.multiply(deviation).multiply(deviation)) });
  const squares = means.map(() => 0);
  for (const { column, squared } of await collectAs<{ column: number; squared: number }>(
    query,
    run,
  )) {
    squares[column] = squared;
  }
  return squares;
}
