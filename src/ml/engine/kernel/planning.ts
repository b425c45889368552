import { once } from "../../../common/once.js";
import { unlessRefused } from "../../../connect/refusals.js";
import type { Kernel } from "./kernel.js";

const LABEL_BY_MANY = "sparkwright_LargeFunction_Label";
const asked = new WeakMap<Kernel, Promise<unknown>>();

/**
 * Has the session widen arrays of floats without boxing, and label by many centres in batches. A
 * server that refuses gives the same results, more slowly.
 */
export function speedUpVectors(kernel: Kernel): Promise<unknown> {
  const call = kernel.udfPackage.replace(/udf$/, "plans.PlanningCall");
  return once(asked, kernel, () =>
    kernel.askDriver(call, "speedUpVectors", [LABEL_BY_MANY]).catch(unlessRefused),
  );
}
