import { max } from "d3-array";
import { clusterColour } from "../../display/colours.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatShare } from "../../display/numbers.js";
import { swatch } from "../../display/swatch.js";
import type { ClusterJobSummary } from "../summary.js";
import { tellingFor, type ColumnTraits } from "../traits.js";
import type { ReportInput } from "../types.js";
import { describeRunnersUp, explainVerdict, VERDICT_NAMES } from "../verdict.js";
import { folded, hasLongNames, name } from "./parts.js";

const GROUPS_SHOWN = 12;
const TRAITS_IN_A_SENTENCE = 3;

/** What a reader wants first: how sure the fit is, and a sentence for each group. */
export function answerSection(input: ReportInput, columns: readonly ColumnTraits[]): Markup {
  const { clusters, rows } = input.summary;
  const largest = max(clusters, ({ size }) => size) ?? 1;
  const lines = clusters.map(({ id, name: given, size }, position) => {
    const style = `width:${((100 * size) / largest).toFixed(1)}%;background:${clusterColour(id)}`;
    return markup`<li><b>${swatch(id)}${id}</b><span><i style="${style}"></i></span>
      <p><b>${given !== undefined && [name(given), ", "]}${formatShare(size / rows)} of rows:</b> ${sentence(columns, position)}</p></li>`;
  });
  const list = (items: readonly Markup[]): Markup => markup`<ul class="groups">${items}</ul>`;
  return markup`<section id="answer">${verdict(input.summary)}${folded(lines, GROUPS_SHOWN, list)}</section>`;
}

function verdict({ confidence, evidence, methodReason }: ClusterJobSummary): Content {
  if (!confidence) return false;
  const sentences = [
    explainVerdict(confidence),
    describeRunnersUp(evidence.runnersUp),
    methodReason,
  ];
  return markup`<h2 data-verdict="${confidence.verdict}">${VERDICT_NAMES[confidence.verdict]}</h2>
    <p>${sentences.filter(Boolean).join(" ")}</p>`;
}

function sentence(columns: readonly ColumnTraits[], position: number): Content {
  const telling = tellingFor(columns, position).slice(0, TRAITS_IN_A_SENTENCE);
  if (telling.length === 0) return "close to the whole in every column";
  if (hasLongNames(telling)) {
    return telling.map(
      (column) => markup`<br>${name(column.name)} <em>${name(column.traits[position].phrase)}</em>`,
    );
  }
  return telling.map(
    (column, at) =>
      markup`${at > 0 && ", "}${name(column.name)} ${name(column.traits[position].phrase)}`,
  );
}
