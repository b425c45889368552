import type { ActionOptions } from "../../connect/index.js";
import { unlessRefused } from "../../connect/refusals.js";
import { F, type DataFrame, type SparkSession } from "../../dataframe/index.js";

/**
 * Shuffles rows so that those with the same whole number in `column` share a task, and adds the
 * column `partition`, by which the result is partitioned.
 */
export function dealToTasks(
  frame: DataFrame,
  column: string,
  tasks: number,
  canDeal = frame.sparkSession.runner.hasMinorVersion(1),
): DataFrame {
  // Spark 4.0 and Sail can only hash the numbers to tasks, which leaves those less even.
  if (!canDeal) {
    return frame.withColumn("partition", F.col(column)).repartition(tasks, "partition");
  }
  const dealt = frame.withColumn("partition", F.pmod(F.col(column), tasks));
  return tasks === 1 ? dealt.repartition(1) : dealt.repartitionById(tasks, "partition");
}

/** Asks the server, since one that is not Spark itself has no telling version. */
export async function canDealToTasks(
  session: SparkSession,
  options: ActionOptions,
): Promise<boolean> {
  if (!session.runner.hasMinorVersion(1)) return false;
  const dealt = session.range(1).repartitionById(2, F.lit(0));
  return (await dealt.schema(options).catch(unlessRefused)) !== undefined;
}
