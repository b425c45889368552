import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { findColumn } from "../../input/column-names.js";
import type { ColumnProfile } from "../../input/types.js";
import type { ColumnChoice, UsedColumn } from "../../report/summary.js";
import type { ColumnSettings } from "../options.js";

export const IS_OUTCOME = "it is an outcome";

/** The choice with the columns that are profiled for each cluster, and are no features. */
export function withOutcomes(
  choice: ColumnChoice,
  profiles: readonly ColumnProfile[],
  { outcomes: names = [], ignore = [] }: Pick<ColumnSettings, "outcomes" | "ignore">,
): ColumnChoice {
  if (names.length === 0) return choice;
  const chosen = new Set(names.map((name) => findColumn(profiles, name)));
  const ignored = ignore.map((name) => findColumn(profiles, name));
  const outcomes = [...chosen].map((column): UsedColumn => {
    const { name, type, kind } = column;
    const refusal = (reason: string): InputError =>
      new InputError(`Column ${quote(name)} cannot be an outcome, as ${reason}`);
    if (ignored.includes(column)) throw refusal("--ignore keeps its values out of the results");
    if (choice.used.some((it) => it.name === name)) throw refusal("the model has it as a feature");
    if (type === "number") return { name, kind: "number" };
    if (["category", "boolean", "constant"].includes(kind)) return { name, kind: "category" };
    throw refusal("it holds neither numbers nor categories. --categorical makes it the latter");
  });
  const leftOut = choice.leftOut.map((column) =>
    column.name !== choice.label && outcomes.some(({ name }) => name === column.name)
      ? { ...column, reason: IS_OUTCOME }
      : column,
  );
  return { ...choice, leftOut, outcomes };
}
