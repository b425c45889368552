import { once } from "../../../../common/once.js";
import { unlessRefused } from "../../../../connect/refusals.js";
import type { Column } from "../../../../dataframe/index.js";
import type { Points } from "../../../numeric/points.js";
import type { Space } from "../../../numeric/space.js";
import { EXACT } from "../../large-types.js";
import { MATCH_TYPE, type Kernel } from "../kernel.js";
import { sharedBytes } from "../shared-bytes.js";
import { LARGE_REQUESTS, toKernelCentres } from "./messages.js";

const LABEL = "sparkwright_LargeFunction_Label";
const batched = new WeakMap<Kernel, Promise<unknown>>();

/** `Engine.nearest`, by the search that a large fit uses. */
export async function labelByManyCentres(
  kernel: Kernel,
  values: Column,
  space: Space,
  centres: Points,
): Promise<Column> {
  const label = await kernel.function("Label", MATCH_TYPE, "LargeFunction");
  const batches = `${kernel.udfPackage}.LargeFunction$Batches`;
  // A server that refuses still labels, one row at a time.
  await once(batched, kernel, () =>
    kernel.askDriver(batches, "install", [LABEL]).catch(unlessRefused),
  );
  const request = LARGE_REQUESTS.label.encode(toKernelCentres(space, centres, EXACT));
  return label(values, (await sharedBytes(kernel.session, "centres", request)).column);
}
