import { createHash } from "node:crypto";
import { F, T, type Column } from "../../../dataframe/index.js";
import type { LandmarkLabels } from "../graph-types.js";
import { MATCH_TYPE, type Kernel } from "./kernel.js";
import { REQUESTS, toKernelSpace } from "./messages.js";

/** Spark prints a plan's literals several times over, so larger landmarks travel as a table. */
const MOST_LITERAL_BYTES = 2 ** 18;

/**
 * Calls a UDF that labels a block or a row by landmarks. Many landmarks are read from a `view` by a
 * subquery, which is evaluated once, where a join would copy them for every row. The view is named
 * by its content, so a model has only one in a session.
 */
export async function labelByLandmarks(
  kernel: Kernel,
  name: "LabelBlock" | "LabelRow",
  input: Column,
  { space, centres, landmarks }: LandmarkLabels,
): Promise<{ column: Column; view?: string }> {
  const udf = await kernel.function(
    name,
    name === "LabelRow" ? MATCH_TYPE : T.binary,
    "GraphFunctions",
  );
  const request = REQUESTS.labelByLandmarks.encode({
    ...landmarks,
    space: toKernelSpace(space),
    centres: centres.values,
  });
  const bytes = REQUESTS.landmarkRows.encode(landmarks.rows);
  if (bytes.length <= MOST_LITERAL_BYTES) return { column: udf(input, request, bytes) };
  const hash = createHash("sha256").update(bytes).update(request).digest("hex");
  const view = `sparkwright_landmarks_${hash.slice(0, 32)}`;
  await kernel.session
    .createDataFrame([{ bytes }], { bytes: T.binary })
    .createOrReplaceTempView(view);
  return { column: udf(input, request, F.expr(`(SELECT bytes FROM ${view})`)), view };
}
