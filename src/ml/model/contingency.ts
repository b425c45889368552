import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { F, Window, type DataFrame, type ScalarType } from "../../dataframe/index.js";
import { formatCount } from "../../display/numbers.js";
import { MAX_CLUSTERS } from "../options.js";

/** The exact names of two columns, of any type that can be sorted. */
export interface ComparedColumns {
  readonly cluster: string;
  readonly label: string;
}

export const MAX_LABELS = 10_000;
const MAX_PAIRS = 1_000_000;

/** The number of rows for each cluster and label, which are numbered from 1. */
type Cells = DataFrame<{
  cluster: ScalarType<"int", false>;
  label: ScalarType<"int", false>;
  count: ScalarType<"long", false>;
}>;

/** Counts rows on the cluster. The table has a row for each cluster and a column for each label. */
export async function contingencyTable(
  frame: DataFrame,
  columns: ComparedColumns,
  options: ActionOptions,
): Promise<Float64Array[]> {
  const cells = await countPairs(frame, columns).collect(options);
  const clusters = cells.reduce((most, cell) => Math.max(most, cell.cluster), 0);
  const labels = cells.reduce((most, cell) => Math.max(most, cell.label), 0);
  if (labels > MAX_LABELS) throw tooMany(MAX_LABELS, "values", columns.label);
  if (clusters > MAX_CLUSTERS) throw tooMany(MAX_CLUSTERS, "values", columns.cluster);
  if (cells.length > MAX_PAIRS) throw tooMany(MAX_PAIRS, "pairs", columns.cluster, columns.label);

  const table = Array.from({ length: clusters }, () => new Float64Array(labels));
  for (const { cluster, label, count } of cells) table[cluster - 1][label - 1] = Number(count);
  return table;
}

/** Spark numbers the values, so its idea of equality holds. One past a limit is let through. */
function countPairs(frame: DataFrame, columns: ComparedColumns): Cells {
  const [cluster, label] = [F.col("cluster"), F.col("label")];
  return frame
    .select(frame.col(columns.cluster).alias("cluster"), frame.col(columns.label).alias("label"))
    .where(cluster.isNotNull().and(label.isNotNull()))
    .groupBy("cluster", "label")
    .count()
    .limit(MAX_PAIRS + 1)
    .select(
      F.dense_rank().over(Window.orderBy(cluster)).alias("cluster"),
      F.dense_rank().over(Window.orderBy(label)).alias("label"),
      "count",
    )
    .where(label.lte(MAX_LABELS + 1));
}

function tooMany(limit: number, what: string, ...names: string[]): InputError {
  const where = names.map(quote).join(" and ");
  return new InputError(
    `Cannot score more than ${formatCount(limit)} distinct ${what} in ${where}`,
  );
}
