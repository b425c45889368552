import { range, sort } from "d3-array";
import { counted } from "../../common/wording.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatCount, formatValues } from "../../display/numbers.js";
import { centreTexts } from "../../ml/model/model-display.js";
import type { Series } from "../series.js";
import { mostTelling, type ColumnTraits, type Trait } from "../traits.js";
import type { ReportInput } from "../types.js";
import { cell, clusterRow, name, note, section, table } from "./parts.js";

const COLUMNS_SHOWN = 20;
const TYPICAL_ROWS = 3;
/** The contrast that shades a cell fully. */
const FULL_CONTRAST = 1.5;

/** The centres side by side, shaded by contrast. */
export function centresSection({ summary }: ReportInput, columns: readonly ColumnTraits[]): Markup {
  const shown = mostTelling(columns, summary.clusters, COLUMNS_SHOWN);
  const rows = summary.clusters.map((cluster, position) =>
    clusterRow(
      cluster,
      shown.map(({ traits }) => shadedCell(traits[position])),
    ),
  );
  const which = `These are the ${shown.length} of ${formatCount(columns.length)} columns`;
  return section(
    "centres",
    "Centres",
    note([
      "In the input's units: blue is below the whole, and orange above. ",
      shown.length < columns.length && `${which} that differ most; summary.json has them all.`,
    ]),
    table(["cluster", ...shown.map((column) => column.name)], rows),
  );
}

/** The sampled rows that lie nearest to each centre. */
export function typicalSection(
  { summary, sample }: ReportInput,
  columns: readonly ColumnTraits[],
): Content {
  const nearestFirst = sort(range(sample.length), (row) => sample[row].distance);
  const typical = summary.clusters.flatMap(({ id }) =>
    nearestFirst.filter((row) => sample[row].cluster === id).slice(0, TYPICAL_ROWS),
  );
  if (typical.length === 0) return false;
  const shown = mostTelling(columns, summary.clusters, COLUMNS_SHOWN);
  const texts = shown.map(({ series }) => textsOf(series, typical));
  const names = new Map(summary.clusters.map((cluster) => [cluster.id, cluster.name]));
  const rows = typical.map((row, at) =>
    clusterRow(
      { id: sample[row].cluster, name: names.get(sample[row].cluster) },
      texts.map((column) => cell(column[at])),
    ),
  );
  return section(
    "typical",
    "Typical rows",
    note("The rows of the sample that lie nearest to their cluster's centre."),
    table(["cluster", ...shown.map((column) => column.name)], rows),
  );
}

export function outliersSection({ summary: { outliers, columns } }: ReportInput): Content {
  if (!outliers) return false;
  const names = columns.used.slice(0, COLUMNS_SHOWN).map((column) => column.name);
  const texts = names.map((column) => centreTexts(outliers.farthest.map((row) => row[column])));
  const rows = outliers.farthest.map(
    (_, at) =>
      markup`<tr><th scope="row">${at + 1}</th>${texts.map((column) => cell(column[at]))}</tr>`,
  );
  return section(
    "outliers",
    "Outliers",
    note(`The farthest of ${counted(outliers.rows, "row")} that had no say in the centres.`),
    table(["farthest", ...names], rows),
  );
}

function textsOf(series: Series, rows: readonly number[]): string[] {
  if (series.kind !== "number") return rows.map((row) => series.values[row] ?? "");
  const values = rows.map((row) => series.values[row]);
  const texts = formatValues(values.map((value) => value || 0));
  return texts.map((text, at) => (Number.isNaN(values[at]) ? "" : text));
}

function shadedCell({ value, contrast }: Trait): Markup {
  const opacity = (0.6 * Math.min(1, Math.abs(contrast) / FULL_CONTRAST)).toFixed(2);
  const side = contrast < 0 ? "below" : "above";
  return markup`<td style="background:rgb(var(--${side})/${opacity})">${name(value)}</td>`;
}
