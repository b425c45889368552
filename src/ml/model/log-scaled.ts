import { RowLayout } from "../features/feature.js";
import type { ModelCore } from "./saved-model.js";

/** The columns that a model compares on a log scale, where a centre is not a cluster's mean. */
export function logScaledColumns({
  features,
  space,
}: Pick<ModelCore, "features" | "space">): string[] {
  const { knees } = space.scaling;
  if (!knees) return [];
  return new RowLayout(features).slots
    .filter(({ start, width }) => knees.slice(start, start + width).some((knee) => knee > 0))
    .map(({ feature }) => feature.name);
}
