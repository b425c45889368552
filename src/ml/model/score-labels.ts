import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import type { DataFrame } from "../../dataframe/index.js";
import { scoreContingency, type Agreement } from "../scores/table-scores.js";
import { contingencyTable, type ComparedColumns } from "./contingency.js";

export { MAX_LABELS, type ComparedColumns } from "./contingency.js";
export { scoreContingency, type Agreement } from "../scores/table-scores.js";

/**
 * Scores clusters against known classes, in one query. Rows with a null cluster or label are left
 * out. Throws an `InputError` if none remains, or past 2,000 clusters, 10,000 labels or a million
 * pairs of the two.
 *
 * @example await scoreAgainstLabels(model.transform(seeds), { cluster: "cluster", label: "kind" })
 */
export async function scoreAgainstLabels(
  frame: DataFrame,
  columns: ComparedColumns,
  options: ActionOptions = {},
): Promise<Agreement> {
  const table = await contingencyTable(frame, columns, options);
  if (table.length === 0) {
    const [cluster, label] = [columns.cluster, columns.label].map(quote);
    throw new InputError(`No row has a value in both ${cluster} and ${label}`);
  }
  return scoreContingency(table);
}
