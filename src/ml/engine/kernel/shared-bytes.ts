import { createHash } from "node:crypto";
import { F, T, type Column, type SparkSession } from "../../../dataframe/index.js";

/** Spark prints a plan's literals several times over, so more bytes travel as a table. */
const MOST_LITERAL_BYTES = 2 ** 18;

/**
 * A column that has the same bytes in every row. Many are read from a `view` by a subquery, which is
 * evaluated once, where a join would copy them for every row. The view is named by its content and
 * its `use`, so a model has only one in a session.
 */
export async function sharedBytes(
  session: SparkSession,
  kind: "landmarks" | "centres",
  bytes: Uint8Array,
  use: Uint8Array = new Uint8Array(),
): Promise<{ column: Column; view?: string }> {
  if (bytes.length <= MOST_LITERAL_BYTES) return { column: F.lit(bytes) };
  const hash = createHash("sha256").update(bytes).update(use).digest("hex");
  const view = `sparkwright_${kind}_${hash.slice(0, 32)}`;
  await session.createDataFrame([{ bytes }], { bytes: T.binary }).createOrReplaceTempView(view);
  return { column: F.expr(`(SELECT bytes FROM ${view})`), view };
}
