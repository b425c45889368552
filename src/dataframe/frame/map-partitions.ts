import { createPlan } from "../plan/plan.js";
import type { DataFrame } from "./dataframe.js";

/**
 * Runs a JVM function over the rows of each partition. `packet` is the Java serialisation of
 * Spark's `UdfPacket`, which holds the function and says what rows it takes and gives.
 */
export function mapPartitions(frame: DataFrame, name: string, packet: Uint8Array): DataFrame {
  return frame.on(createPlan({ kind: "mapPartitions", name, packet }, frame.plan));
}
