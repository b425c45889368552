import { F, T, type DataFrame } from "../../../dataframe/index.js";

const MOST_LITERAL_BYTES = 2 ** 12;

/**
 * Adds the column `request`. Spark prints a plan's literals at every stage of every query that is
 * built on it, so a large request travels as a table of one row.
 */
export function withRequest(frame: DataFrame, request: Uint8Array): DataFrame {
  if (request.length <= MOST_LITERAL_BYTES) return frame.withColumn("request", F.lit(request));
  const table = frame.sparkSession.createDataFrame([{ request }], { request: T.binary });
  return frame.crossJoin(table.hint("broadcast"));
}
