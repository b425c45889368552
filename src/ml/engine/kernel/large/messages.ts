import type { Points } from "../../../numeric/points.js";
import type { Space } from "../../../numeric/space.js";
import type { Skipping } from "../../large-types.js";
import { space, toKernelSpace } from "../messages.js";
import { Message, type Sent } from "../wire.js";

// The client's side of the records in the kernel's package `large`, which say what the fields mean.

const centres = {
  space,
  values: "floats",
  skipping: { headShare: "number", tailCosine: "number" },
} as const;

export const grid = { rows: "number", weight: "number", cost: "number" } as const;

const layout = { grid, reach: "doubles", k: "number", sliceClusters: "number" } as const;

export const LARGE_REQUESTS = {
  addUp: new Message("AddUp", { centres, layout }),
  mergeSums: new Message("MergeSums", { layout }),
  measureGaps: new Message("MeasureGaps", { centres, clusters: "ints", perKey: "number" }),
  deal: new Message("Deal", { centres, chances: "doubles", seed: "number" }),
  fitCells: new Message("FitCells", {
    width: "number",
    leaves: "ints",
    iterations: "number",
    seed: "number",
  }),
  label: new Message("Centres", centres),
};

export const LARGE_RESULTS = {
  slice: new Message("ClusterSlice", {
    work: { checksum: "number", distances: "number" },
    distinct: "doubles",
    sizes: "doubles",
    weights: "doubles",
    costs: "doubles",
    means: "floats",
  }),
  gaps: new Message("Gaps", { costs: "doubles" }),
  tree: new Message("CellTree", {
    centres: "floats",
    weights: "doubles",
    from: "ints",
    into: "ints",
    costs: "doubles",
  }),
};

export function toKernelCentres(
  within: Space,
  { values }: Points,
  skipping: Skipping,
): Sent<typeof centres> {
  return { space: toKernelSpace(within), values, skipping };
}
