import { markup, type Content } from "../../display/markup.js";
import { formatCount, formatShare } from "../../display/numbers.js";
import { clusterTitle } from "../../ml/model/names.js";
import { describeRefit } from "../refit.js";
import type { ClusterJobSummary } from "../summary.js";
import { bullets, cell, clusterRow, folded, section, table } from "./parts.js";

const MOVES_SHOWN = 8;

/** The clusters that are new or gone since the earlier model, and the rows that moved. */
export function refitSection(summary: ClusterJobSummary): Content {
  const { refit, clusters } = summary;
  if (!refit) return false;
  const names = new Map([...clusters, ...refit.gone].map(({ id, name }) => [id, name]));
  const rows = refit.moves.map(({ from, to, rows }) =>
    clusterRow({ id: from, name: names.get(from) }, [
      cell(clusterTitle({ id: to, name: names.get(to) })),
      markup`<td>${formatCount(rows)}</td><td>${formatShare(rows / summary.rows, 1)}</td>`,
    ]),
  );
  return section(
    "refit",
    "Since the earlier model",
    bullets(describeRefit(summary, { listsMoves: false })),
    rows.length > 0 &&
      folded(rows, MOVES_SHOWN, (some) => table(["from", "to", "rows", "share"], some)),
  );
}
