import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { DataFrame } from "../../dataframe/index.js";
import { findColumn } from "../../input/column-names.js";
import type { ColumnProfile } from "../../input/index.js";
import type { Model } from "../../ml/index.js";
import type { ColumnChoice } from "../../report/summary.js";
import type { MatchedModel } from "./labelling.js";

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

/** The frame with the model's names for its columns, which this input may spell otherwise. */
export function spelledAs({ model, columns }: MatchedModel, data: DataFrame): DataFrame {
  const renames = model.features.map(({ name }, at) => [columns.used[at].name, name] as const);
  const changed = renames.filter(([from, to]) => from !== to);
  return changed.length > 0 ? data.withColumnsRenamed(Object.fromEntries(changed)) : data;
}
