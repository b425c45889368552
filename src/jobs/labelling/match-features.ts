import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { findColumn, nameKey } from "../../input/column-names.js";
import type { ColumnProfile, ForcedColumns } from "../../input/index.js";
import type { Model } from "../../ml/index.js";
import type { ColumnChoice } from "../../report/summary.js";

/** Has an input's columns read as the model's were, whatever a few new rows happen to look like. */
export function forcedBy(model: Model, label: string | undefined): ForcedColumns {
  const [numeric, categorical, text]: string[][] = [[], [], []];
  for (const { name, kind } of model.features) {
    const example = model.centres[0][name];
    if (kind === "text") text.push(name);
    else if (kind === "number" || kind === "vector" || typeof example === "number")
      numeric.push(name);
    else if (typeof example === "string") categorical.push(name);
  }
  const isFeature =
    label !== undefined && model.features.some(({ name }) => nameKey(name) === nameKey(label));
  if (label !== undefined && !isFeature) categorical.push(label);
  return { numeric, categorical, text };
}

/** Finds the model's features among an input's columns, in any order and any case. */
export function matchFeatures(
  model: Model,
  profiles: readonly ColumnProfile[],
  labelName: string | undefined,
): ColumnChoice {
  const used = model.features.map(({ name, kind }) => {
    const column = findColumn(profiles, name);
    if ((kind === "vector") !== (column.type === "array") && column.kind !== "empty") {
      const wanted = kind === "vector" ? "a list of numbers" : "one value";
      throw new InputError(`The model needs ${wanted} in each row of ${quote(column.name)}`);
    }
    return { name: column.name, kind };
  });
  const label = labelName === undefined ? undefined : findColumn(profiles, labelName).name;
  const features = new Set(used.map(({ name }) => name));
  const leftOut = profiles
    .filter(({ name }) => !features.has(name))
    .map(({ name }) => ({
      name,
      reason: name === label ? "it is the label" : "the model does not use it",
    }));
  return { used, leftOut, ...(label !== undefined && { label }) };
}
