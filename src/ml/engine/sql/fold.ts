import { F, T, type Column, type DataFrame } from "../../../dataframe/index.js";
import type { SpreadRows } from "../spread-rows.js";
import { isFinite } from "./expressions.js";

/** Whether a row is clustered and, if not, why. */
export type Fate = "kept" | "skipped" | "badWeight";

/**
 * One row for each distinct row, still partitioned by `partition`:
 *
 * - `block`, and `order`, a hash of the values that gives the row its place in the block
 * - `values`, raw, with NaN for each missing one
 * - `copies`, and the `weight` of them all
 * - `fate`
 */
export function foldRows({ frame, width, weighted, skipIncomplete, seed }: SpreadRows): DataFrame {
  const values: Column = F.col("values");
  const weight: Column = weighted ? values.getItem(width) : F.lit(1, T.double);
  const copies: Column = weighted ? values.getItem(width + 1) : F.lit(1, T.double);
  // Adding 0 turns -0 into 0.
  const cleaned = F.transform(F.slice(values, 1, width), (value: Column) =>
    F.when(isFinite(value), value.plus(0)).otherwise(NaN),
  );
  const isSkipped = skipIncomplete
    ? F.exists(values, (value: Column) => value.isNaN())
    : F.lit(false);

  return frame
    .groupBy("partition", "block", {
      values: cleaned,
      hasWeight: F.coalesce(isFinite(weight).and(weight.gte(0)), false),
    })
    .agg({ weight: F.sum(weight.multiply(copies)), copies: F.sum(copies) })
    .withColumns({
      order: F.xxhash64(BigInt(seed), values),
      fate: F.when(F.col("hasWeight").not(), "badWeight")
        .when(isSkipped, "skipped")
        .otherwise("kept"),
    })
    .drop("hasWeight");
}

export function keptRows(folded: DataFrame): DataFrame {
  return folded.where(F.col("fate").eq("kept")).drop("fate");
}
