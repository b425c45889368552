// The words for what a refit changed, which the report and the terminal share.
import { counted, listSome, quote } from "../common/wording.js";
import { formatCount, formatShare } from "../display/numbers.js";
import type { Summary } from "../ml/model/summary.js";

const [MOVES_LISTED, CLUSTERS_LISTED] = [5, 12];

/** No lines for a fit that had no earlier model. */
export function describeRefit(
  summary: Pick<Summary, "refit" | "rows" | "k">,
  { listsMoves = true } = {},
): string[] {
  const { refit, rows, k } = summary;
  if (!refit) return [];
  const { movedRows, moves, added, gone } = refit;
  const kept = `${formatCount(k - added.length)} of ${counted(k, "cluster")} kept from the earlier model`;
  const moved = `${counted(movedRows, "row")} (${formatShare(movedRows / rows, 1)}) moved`;
  const flows = moves.map(({ from, to, rows }) => `${formatCount(rows)} from ${from} to ${to}`);
  const lost = gone.map(({ id, name }) => (name === undefined ? `${id}` : `${id} ${quote(name)}`));
  return [
    `Refit: ${kept}, and ${movedRows > 0 ? moved : "no row moved"}.`,
    listsMoves && flows.length > 0 && `Moved: ${listSome(flows, MOVES_LISTED)}`,
    added.length > 0 && `New: cluster ${listSome(added.map(String), CLUSTERS_LISTED)}`,
    gone.length > 0 && `Gone: cluster ${listSome(lost, CLUSTERS_LISTED)}`,
  ].filter((line) => line !== false);
}
