import { InputError } from "../../common/input-error.js";
import { findColumn } from "../column-names.js";
import type { PlannedColumn } from "./plan-column.js";
import type { LoadOptions } from "../types.js";

/** The columns that the caller wants in the DataFrame, each once. */
export function selectColumns(
  planned: readonly PlannedColumn[],
  { select }: LoadOptions,
): PlannedColumn[] {
  if (!select) return [...planned];
  const named = planned.map((column) => ({ name: column.profile.name, column }));
  const names = select(planned.map(({ profile }) => profile));
  if (names.length === 0) throw new InputError("select must choose at least one column");
  return [...new Set(names.map((name) => findColumn(named, name).column))];
}
