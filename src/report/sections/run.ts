import { markup, shortened, type Markup } from "../../display/markup.js";
import { formatCount, formatNumber } from "../../display/numbers.js";
import type { Json } from "../../ml/model/summary.js";
import type { ClusterJobSummary, LeftOutColumn, UsedColumn } from "../summary.js";
import type { ReportInput } from "../types.js";
import { bullets, definitions, folded, name, section } from "./parts.js";

const [USED_SHOWN, LEFT_OUT_SHOWN] = [30, 10];
const PARAMETER_LENGTH = 200;

export function columnsSection({ columns, missing, preparation = [] }: ClusterJobSummary): Markup {
  const gaps = new Map(Object.entries(missing));
  const chip = (column: UsedColumn): Markup => {
    const count = gaps.get(column.name) ?? 0;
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

/** Commands that are worth a try, and the one that repeats this run. */
export function nextSection({ summary, command }: ReportInput): Markup {
  const parameters = Object.entries({ ...summary.parameters, engine: summary.engine })
    .filter(([key]) => key !== "features")
    .map(([key, value]) => [key, parameterText(value)] as const);
  const seconds = Object.entries(summary.seconds).map(
    ([step, time]) => [step, `${time.toFixed(2)} s`] as const,
  );
  const steps = (summary.nextSteps ?? []).map(
    (step) => markup`<p>${step.purpose}</p><pre><code>${step.command}</code></pre>`,
  );
  return section(
    "next",
    "What to try next",
    steps,
    markup`<p>Repeat this run</p><pre id="repeat"><code>${command}</code></pre>
    <details><summary>Parameters</summary>${definitions(parameters)}</details>
    <details><summary>Time</summary>${definitions(seconds)}</details>`,
  );
}

function parameterText(value: Json): string {
  if (typeof value === "number") return Number.isInteger(value) ? `${value}` : formatNumber(value);
  return shortened(typeof value === "string" ? value : JSON.stringify(value), PARAMETER_LENGTH);
}
