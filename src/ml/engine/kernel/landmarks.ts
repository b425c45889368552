import { T, type Column } from "../../../dataframe/index.js";
import type { LandmarkLabels } from "../graph-types.js";
import { MATCH_TYPE, type Kernel } from "./kernel.js";
import { REQUESTS, toKernelSpace } from "./messages.js";
import { sharedBytes } from "./shared-bytes.js";

/** Calls a UDF that labels a block or a row by landmarks. Many of those lie in a `view`. */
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
  const { column, view } = await sharedBytes(kernel.session, "landmarks", bytes, request);
  return { column: udf(input, request, column), view };
}
