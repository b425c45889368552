import { F, type Column, type DataFrame } from "../../../dataframe/index.js";
import { widthOf, type Metric } from "../../numeric/metric.js";
import { Points, type Sample } from "../../numeric/points.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import type { SampleRates } from "../engine.js";
import { double, matrix, nearestMatch } from "./expressions.js";

interface Drawn {
  readonly order: bigint;
  readonly row: number[];
  readonly weight: number;
  readonly copies: number;
  readonly chance: number;
}

/** Draws from scaled rows. A row's random number is a hash of it, so any task draws alike. */
export async function sampleRows(
  rows: DataFrame,
  metric: Metric,
  rates: SampleRates,
  run: Run,
): Promise<Sample> {
  const uniform = F.shiftrightunsigned(F.xxhash64(BigInt(rates.seed), "order"), 11).multiply(
    2 ** -53,
  );
  const query = rows
    .select("order", "row", "weight", "copies", { chance: chanceOf(metric, rates) })
    .where(uniform.lt(F.col("chance")));
  const drawn = await collectAs<Drawn>(query, run);
  drawn.sort((left, right) => Number(left.order - right.order));
  return {
    points: Points.of(
      drawn.map(({ row }) => row),
      widthOf(metric),
    ),
    weights: Float64Array.from(drawn, ({ weight, chance }) => weight / Math.min(1, chance)),
    copies: Float64Array.from(drawn, ({ copies }) => copies),
  };
}

function chanceOf(metric: Metric, { perRow, perWeight, perCost, centres }: SampleRates): Column {
  const weight: Column = F.col("weight");
  if (perCost === 0) return weight.multiply(double(perWeight)).plus(perRow);
  const cost: Column = nearestMatch(F.col("row"), matrix(centres), metric).getField("cost");
  return weight.multiply(cost.multiply(double(perCost)).plus(double(perWeight))).plus(perRow);
}
