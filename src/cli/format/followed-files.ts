import { counted, listSome, quoteWhole } from "../../common/wording.js";
import { formatCount } from "../../display/numbers.js";
import type { PredictJobSummary } from "../../report/summary.js";
import type { Terminal } from "../terminal/terminal.js";
import { scoreLines } from "./summaries.js";

const CLUSTERS_LISTED = 8;

/** Prints one line for each file that `predict --follow` has labelled, after its warnings. */
export function fileReporter(
  terminal: Terminal,
  asJson: boolean,
): (summary: PredictJobSummary) => void {
  return (summary) => {
    const file = quoteWhole(summary.input);
    for (const warning of summary.warnings) terminal.warn(`${file}: ${warning}`);
    terminal.print(asJson ? JSON.stringify(summary) : `${file}: ${describeFile(summary)}`);
  };
}

function describeFile({ rows, clusters, scores }: PredictJobSummary): string {
  const sizes = clusters
    .filter(({ size }) => size > 0)
    .map(({ id, size }) => `${formatCount(size)} in cluster ${id}`);
  const split = sizes.length > 0 ? ` (${listSome(sizes, CLUSTERS_LISTED)})` : "";
  return [`${counted(rows, "row")}${split}.`, ...scoreLines(scores)].join(" ");
}
