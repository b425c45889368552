import { javaObject } from "../../../dataframe/compiler/java-object.js";
import { mapPartitions } from "../../../dataframe/frame/map-partitions.js";
import type { DataFrame } from "../../../dataframe/index.js";
import type { Kernel } from "./kernel.js";

/** Maps partitions with the kernel's function for this request. */
export function mapWithKernel(
  kernel: Kernel,
  frame: DataFrame,
  name: string,
  request: Uint8Array,
): DataFrame {
  return mapPartitions(frame, name, javaObject(`${kernel.udfPackage}.PartitionFunction`, request));
}
