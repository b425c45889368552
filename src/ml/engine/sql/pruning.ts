import { F, type Column, type DataFrame } from "../../../dataframe/index.js";
import { bind } from "../../features/expressions.js";
import { range } from "../../numeric/arrays.js";
import type { CanopyCover } from "../../numeric/canopy-cover.js";
import { costFunction, costToLength, type Metric } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import { costBetween, double, fieldOfEach, itemAt, match, matrix, vector } from "./expressions.js";

/** Widens the triangle bound by more than rounding can narrow it. */
const SLACK = 1 + 1e-9;

const row: Column = F.col("row");

/** Gives scaled rows their `home`, a match with the nearest canopy, and their `memberships`. */
export function addMemberships(
  rows: DataFrame,
  { points, radius, metric }: CanopyCover,
): DataFrame {
  const matches = F.transform(matrix(points), (canopy: Column, index) =>
    match(costBetween(row, canopy, metric), index),
  );
  const within: Column = F.filter("matches", (each: Column) =>
    each.getField("cost").lte(double(radius)),
  );
  return rows
    .withColumn("matches", matches)
    .withColumns({ home: F.array_min("matches"), memberships: fieldOfEach(within, "cluster") })
    .drop("matches");
}

/**
 * Gives such rows their `match` and `distances`. A row tries the centres in its canopies first, and
 * then any other that the triangle inequality, through its nearest canopy, cannot rule out.
 */
export function matchPruned(rows: DataFrame, centres: Points, canopies: CanopyCover): DataFrame {
  const { metric } = canopies;
  const costs = costsBetween(canopies.points, centres, metric);
  const inside = costs.map((each) =>
    range(centres.count).filter((index) => each[index] <= canopies.radius),
  );
  const centresInside: Column = F.array(
    ...inside.map((indices) => F.lit(Int32Array.from(indices))),
  );
  const lengths: Column = F.array(
    ...costs.map((each) => vector(each.map((cost) => costToLength(metric, cost)))),
  );

  const bestOf = (indices: string): Column =>
    F.array_min(
      F.transform(indices, (index: Column) =>
        bind(itemAt(matrix(centres), index), (centre) =>
          match(costBetween(row, centre, metric), index),
        ),
      ),
    );
  const lengthOf = (name: string): Column => F.pow(F.col(`${name}.cost`), 1 / metric.exponent);
  // With no candidate the reach is infinite, and every centre is tried.
  const reach: Column = F.coalesce(
    lengthOf("home").plus(lengthOf("first")).multiply(SLACK),
    Infinity,
  );
  const shared = F.transform("memberships", (canopy: Column) => itemAt(centresInside, canopy));
  const inReach = bind(reach, (bound) =>
    F.filter(F.lit(Int32Array.from(range(centres.count))), (index: Column) =>
      itemAt(itemAt(lengths, F.col("home.cluster")), index).lte(bound),
    ),
  );
  return rows
    .withColumn("shared", F.array_distinct(F.flatten(shared)))
    .withColumn("first", bestOf("shared"))
    .withColumn("others", F.array_except(inReach, "shared"))
    .withColumns({
      match: F.least("first", bestOf("others")),
      distances: F.size("shared").plus(F.size("others")),
    });
}

function costsBetween(canopies: Points, centres: Points, metric: Metric): number[][] {
  const cost = costFunction(metric);
  return canopies
    .rows()
    .map((canopy) => centres.rows().map((centre) => cost(canopy, 0, centre, 0)));
}
