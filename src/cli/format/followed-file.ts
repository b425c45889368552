import { counted, listSome } from "../../common/wording.js";
import { formatCount } from "../../display/numbers.js";
import type { PredictJobSummary } from "../../report/summary.js";
import { scoreLines } from "./summaries.js";

const CLUSTERS_LISTED = 8;

/** One line on the rows of a file that `predict --follow` has labelled. */
export function describeFollowedFile(summary: PredictJobSummary): string {
  const { rows, clusters, scores, drift } = summary;
  const sizes = clusters
    .filter(({ size }) => size > 0)
    .map(({ id, size }) => `${formatCount(size)} in cluster ${id}`);
  const split = sizes.length > 0 ? ` (${listSome(sizes, CLUSTERS_LISTED)})` : "";
  const alarm = drift.verdict === "drifted" ? [drift.sentence] : [];
  return [`${counted(rows, "row")}${split}.`, ...scoreLines(scores), ...alarm].join(" ");
}
