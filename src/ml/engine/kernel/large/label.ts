import type { Column } from "../../../../dataframe/index.js";
import type { Points } from "../../../numeric/points.js";
import type { Space } from "../../../numeric/space.js";
import { EXACT } from "../../large-types.js";
import { MATCH_TYPE, type Kernel } from "../kernel.js";
import { sharedBytes } from "../shared-bytes.js";
import { LARGE_REQUESTS, toKernelCentres } from "./messages.js";

/** `Engine.nearest`, by the search that a large fit uses. */
export async function labelByManyCentres(
  kernel: Kernel,
  values: Column,
  space: Space,
  centres: Points,
): Promise<Column> {
  const label = await kernel.function("Label", MATCH_TYPE, "LargeFunction");
  const request = LARGE_REQUESTS.label.encode(toKernelCentres(space, centres, EXACT));
  return label(values, (await sharedBytes(kernel.session, "centres", request)).column);
}
