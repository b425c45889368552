import { F, type DataFrame } from "../../dataframe/index.js";

/**
 * Shuffles rows so that those with the same whole number in `column` share a task, and adds the
 * column `partition`, by which the result is partitioned.
 */
export function dealToTasks(frame: DataFrame, column: string, tasks: number): DataFrame {
  // Spark 4.0 can only hash the numbers to tasks, which leaves those less even.
  if (!frame.sparkSession.runner.hasMinorVersion(1)) {
    return frame.withColumn("partition", F.col(column)).repartition(tasks, "partition");
  }
  const dealt = frame.withColumn("partition", F.pmod(F.col(column), tasks));
  return tasks === 1 ? dealt.repartition(1) : dealt.repartitionById(tasks, "partition");
}
