import type { ActionOptions } from "../../../connect/index.js";
import { F, T } from "../../../dataframe/index.js";
import type { Kernel } from "./kernel.js";
import { REQUESTS } from "./messages.js";
import { mapWithKernel } from "./partition-function.js";

const proven = new WeakSet<Kernel>();

/**
 * Packs one row on an executor, once in a session. A server may take the jar and still lack the
 * classes behind a function of partitions, or refuse to run our code, and only a job shows that.
 */
export async function tryPacking(kernel: Kernel, { signal }: ActionOptions): Promise<void> {
  if (proven.has(kernel)) return;
  const one = F.lit(1, T.double);
  const row = kernel.session
    .range(0, 1, 1, 1)
    .select({ block: F.lit(0), values: F.array(one), weight: one });
  const request = REQUESTS.scatter.encode({ width: 1, blocks: 1, rowsHeld: 1 });
  await mapWithKernel(kernel, row, "scatter", request).collect({ signal });
  proven.add(kernel);
}
