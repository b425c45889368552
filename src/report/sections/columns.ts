import { markup, type Markup } from "../../display/markup.js";
import { formatCount } from "../../display/numbers.js";
import type { ClusterJobSummary, LeftOutColumn, UsedColumn } from "../summary.js";
import { bullets, definitions, folded, name, section } from "./parts.js";

const [USED_SHOWN, LEFT_OUT_SHOWN] = [30, 10];

/** The columns that were used, what was done to them, and those that were left out. */
export function columnsSection({ columns, missing, preparation = [] }: ClusterJobSummary): Markup {
  const missingCounts = new Map(Object.entries(missing));
  const chip = (column: UsedColumn): Markup => {
    const count = missingCounts.get(column.name) ?? 0;
    const about = count > 0 ? `${column.kind}, ${formatCount(count)} missing` : column.kind;
    return markup`<li>${name(column.name)} <small>${about}</small></li>`;
  };
  const chips = (some: readonly UsedColumn[]): Markup =>
    markup`<ul class="chips">${some.map(chip)}</ul>`;
  const reasons = (some: readonly LeftOutColumn[]): Markup =>
    definitions(some.map((column) => [column.name, column.reason]));
  return section(
    "columns",
    "Columns",
    markup`<h3>Used</h3>${folded(columns.used, USED_SHOWN, chips)}`,
    preparation.length > 0 &&
      markup`<h3>What was done to them</h3>${bullets(preparation.map(({ sentence }) => sentence))}`,
    columns.leftOut.length > 0 &&
      markup`<h3>Left out</h3>${folded(columns.leftOut, LEFT_OUT_SHOWN, reasons)}`,
  );
}
