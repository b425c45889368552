import { counted } from "../../common/wording.js";
import { clusterColour } from "../../display/colours.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatShare, formatValues } from "../../display/numbers.js";
import { swatch } from "../../display/swatch.js";
import { tally, toWord } from "../series.js";
import { tellingFor, type ColumnTraits, type Trait } from "../traits.js";
import type { ReportInput } from "../types.js";
import { describeMeasures } from "../verdict.js";
import { folded, hasLongNames, name, note, section } from "./parts.js";

const CARDS_SHOWN = 12;
const TRAITS_ON_A_CARD = 6;
const TERMS_IN_A_NAME = 3;
const CATEGORIES_SHOWN = 4;

/** A card for each cluster, with the columns in which it differs most from the whole. */
export function profilesSection(input: ReportInput, columns: readonly ColumnTraits[]): Markup {
  const cards = input.summary.clusters.map((_, position) => card(input, position, columns));
  const style = hasLongNames(columns) ? "cards roomy" : "cards";
  return section(
    "profiles",
    "What sets each cluster apart",
    note(
      "A number has the cluster's median, and below it the mean and the range of the middle half. " +
        "The bar places that range among all rows. Ranges and shares come from the sample.",
    ),
    folded(cards, CARDS_SHOWN, (some) => markup`<div class="${style}">${some}</div>`),
  );
}

function card(input: ReportInput, position: number, columns: readonly ColumnTraits[]): Markup {
  const { rows, confidence, clusters } = input.summary;
  const { id, size } = clusters[position];
  const terms = columns.find(({ kind }) => kind === "text")?.traits[position].value;
  const given = clusters[position].name ?? terms?.split(", ", TERMS_IN_A_NAME).join(", ");
  const lines = tellingFor(columns, position)
    .slice(0, TRAITS_ON_A_CARD)
    .map((column) => markup`<li>${traitLine(column, column.traits[position])}</li>`);
  return markup`<article style="--own:${clusterColour(id)}">
    <h3>${swatch(id)}Cluster ${id}${given !== undefined && [": ", name(given)]} <small>${counted(size, "row")} · ${formatShare(size / rows, 1)}</small></h3>
    ${confidence && note(describeMeasures(confidence.clusters[position]))}
    ${commonestLabel(input, id)}
    ${lines.length > 0 ? markup`<ul>${lines}</ul>` : note("It is close to the whole in every column.")}
  </article>`;
}

function commonestLabel({ sample, summary }: ReportInput, id: number): Content {
  const labels = sample.filter(({ cluster }) => cluster === id).map(({ label }) => toWord(label));
  const commonest = tally(labels).at(0);
  if (summary.columns.label === undefined || !commonest) return false;
  const [label, count] = commonest;
  const share = formatShare(count / labels.length);
  return note(markup`${share} have ${name(summary.columns.label)} “${name(label)}”`);
}

function traitLine(column: ColumnTraits, { value, median, quartiles, shares }: Trait): Markup {
  const heading = name(column.name);
  if (quartiles) {
    const [lower, upper] = formatValues([quartiles[0].value, quartiles[2].value]);
    return markup`<div>${heading}<small>mean ${value} · ${lower} to ${upper}</small></div><b>${median}</b>
      ${bar(quartiles[0].rank, quartiles[2].rank, "range")}`;
  }
  if (shares?.length) {
    const parts = shares
      .slice(0, CATEGORIES_SHOWN)
      .map(
        ([category, share], at) => markup`${at > 0 && ", "}${name(category)} ${formatShare(share)}`,
      );
    const more = shares.length > CATEGORIES_SHOWN && `, ${shares.length - CATEGORIES_SHOWN} more`;
    return markup`<div>${heading}<small>${parts}${more}</small></div><b>${name(shares[0][0])}</b>
      ${bar(0, shares[0][1], "share")}`;
  }
  return markup`<div>${heading} <b>${value}</b></div>`;
}

function bar(from: number, to: number, kind: "range" | "share"): Markup {
  const style = `left:${(100 * from).toFixed(0)}%;width:${(100 * (to - from)).toFixed(0)}%`;
  return markup`<span class="bar ${kind}"><i style="${style}"></i></span>`;
}
