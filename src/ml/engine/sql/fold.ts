import { F, T, type Column, type DataFrame } from "../../../dataframe/index.js";
import { isFinite } from "../../features/expressions.js";
import { dealToTasks } from "../deal-to-tasks.js";
import type { SpreadRows } from "../spread-rows.js";

/** Whether a row is clustered and, if not, why. */
export type RowStatus = "kept" | "skipped" | "badWeight";

/**
 * One row for each distinct row, partitioned by `partition`:
 *
 * - `block`, and `order`, a hash of the values that gives the row its place in the block
 * - `values`, raw, with NaN for each missing one
 * - `copies`, and the `weight` of them all
 * - `status`
 */
export function foldRows(
  { frame, partitions, skipIncomplete, seed }: SpreadRows,
  canDeal?: boolean,
): DataFrame {
  const values: Column = F.col("values");
  const weight: Column = F.col("weight");
  // Adding 0 turns -0 into 0. The cast keeps Sail from changing its mind on whether items can be null.
  const cleaned = F.transform(values, (value: Column) =>
    F.when(isFinite(value), value.plus(0)).otherwise(NaN),
  ).cast(T.array(T.double));
  const isSkipped = skipIncomplete
    ? F.exists(values, (value: Column) => value.isNaN())
    : F.lit(false);

  // Folding before the rows are dealt keeps a row with millions of copies from swamping its task.
  const folded = frame
    .groupBy("block", { values: cleaned, hasWeight: isFinite(weight).and(weight.gte(0)) })
    .agg({ weight: F.sum(weight), copies: F.count("*").cast(T.double) });
  return dealToTasks(folded, "block", partitions, canDeal)
    .withColumns({
      order: F.xxhash64(BigInt(seed), values),
      status: F.when(F.col("hasWeight").not(), "badWeight")
        .when(isSkipped, "skipped")
        .otherwise("kept"),
    })
    .drop("hasWeight");
}

/** Leaves out the weights, whose sums round differently each time that Spark adds them. */
export function checksumsOf(folded: DataFrame): DataFrame {
  return folded.select({ checksum: F.hash("order", "copies", "status").cast(T.long) });
}

export function keptRows(folded: DataFrame): DataFrame {
  return folded.where(F.col("status").eq("kept")).drop("status");
}
