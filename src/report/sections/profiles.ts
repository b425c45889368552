import { sort, sum } from "d3-array";
import { counted } from "../../common/wording.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatCount, formatShare } from "../../display/numbers.js";
import { swatch } from "../../display/swatch.js";
import type { ClusterSummary } from "../../ml/model/summary.js";
import { tally, toWord } from "../plot/series.js";
import { strength, type ColumnTraits, type Trait } from "../traits.js";
import type { ReportInput } from "../types.js";
import { folded, name, note, section } from "./parts.js";

const CARDS_SHOWN = 12;
const TRAITS_ON_A_CARD = 5;
const COLUMNS_IN_THE_TABLE = 20;
/** In standard deviations: the least that is worth a mention, and what fills a bar. */
const [LEAST_CONTRAST, FULL_CONTRAST] = [0.15, 2];

/** A card for each cluster, with the columns in which it differs most from the whole. */
export function profilesSection(input: ReportInput, columns: readonly ColumnTraits[]): Markup {
  const cards = input.summary.clusters.map((cluster) => card(input, cluster, columns));
  return section(
    "profiles",
    "What sets each cluster apart",
    note(
      "A bar shows how far a cluster lies below (blue) or above (orange) the whole, in standard " +
        "deviations. Deviations and the shares of categories are those of the sample.",
    ),
    folded(cards, CARDS_SHOWN, (some) => markup`<div class="cards">${some}</div>`),
  );
}

/** The centres side by side, shaded by contrast. */
export function centresSection({ summary }: ReportInput, columns: readonly ColumnTraits[]): Markup {
  const { clusters } = summary;
  const importance = (column: ColumnTraits): number =>
    sum(clusters, ({ id, size }) => size * strength(column, column.traits[id]) ** 2);
  const chosen = sort(columns, (column) => -importance(column)).slice(0, COLUMNS_IN_THE_TABLE);
  const shown = columns.filter((column) => chosen.includes(column));
  const headings = shown.map((column) => markup`<th scope="col">${name(column.name)}</th>`);
  const rows = clusters.map(({ id }) => {
    const cells = shown.map(({ traits }) => shadedCell(traits[id]));
    return markup`<tr><th scope="row">${swatch(id)}${id}</th>${cells}</tr>`;
  });
  const which = `These are the ${shown.length} of ${formatCount(columns.length)} columns`;
  return section(
    "centres",
    "Centres",
    note([
      "In the input's units. ",
      shown.length < columns.length && `${which} that differ most; summary.json has them all.`,
    ]),
    markup`<div class="scroll" tabindex="0"><table>
      <thead><tr><th scope="col">cluster</th>${headings}</tr></thead><tbody>${rows}</tbody>
    </table></div>`,
  );
}

function card(
  input: ReportInput,
  { id, size }: ClusterSummary,
  columns: readonly ColumnTraits[],
): Markup {
  const strengthIn = (column: ColumnTraits): number => strength(column, column.traits[id]);
  const notable = columns.filter((column) => strengthIn(column) >= LEAST_CONTRAST);
  const lines = sort(notable, (column) => -strengthIn(column))
    .slice(0, TRAITS_ON_A_CARD)
    .map((column) => traitLine(column, column.traits[id]));
  const share = formatShare(size / input.summary.rows, 1);
  return markup`<article>
    <h3>${swatch(id)}Cluster ${id} <small>${counted(size, "row")} · ${share}</small></h3>
    ${commonestLabel(input, id)}
    ${lines.length > 0 ? markup`<ul>${lines}</ul>` : note("Its centre is close to that of the whole.")}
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

function traitLine(column: ColumnTraits, { value, comparison, contrast }: Trait): Markup {
  if (column.kind === "text") {
    return markup`<li><div>${name(column.name)} <b>${value}</b><small>${comparison}</small></div></li>`;
  }
  const width = (50 * intensity(contrast)).toFixed(0);
  return markup`<li><div>${name(column.name)}<small>${comparison}</small></div><b>${name(value)}</b>
    <span class="contrast" title="${contrast.toFixed(2)} standard deviations"><i class="${side(contrast)}" style="width:${width}%"></i></span></li>`;
}

function shadedCell({ value, contrast }: Trait): Markup {
  const opacity = (0.6 * intensity(contrast)).toFixed(2);
  return markup`<td style="background:rgb(var(--${side(contrast)})/${opacity})">${name(value)}</td>`;
}

function intensity(contrast: number): number {
  return Math.min(1, Math.abs(contrast) / FULL_CONTRAST);
}

function side(contrast: number): string {
  return contrast < 0 ? "below" : "above";
}
