import { max, range, sort } from "d3-array";
import { counted } from "../../common/wording.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatCount, formatValues } from "../../display/numbers.js";
import { centreTexts } from "../../ml/model/model-display.js";
import { outcomeFigures } from "../figures.js";
import type { Series } from "../series.js";
import { mostTelling, type ColumnTraits } from "../traits.js";
import type { ReportInput } from "../types.js";
import { cell, clusterHeading, name, note, section, sideBySide } from "./parts.js";

const COLUMNS_SHOWN = { centres: 50, rows: 12 };
const TYPICAL_ROWS = 3;
/** The contrast that shades a cell fully. */
const FULL_CONTRAST = 1.5;

/** The columns that were named as outcomes, in each cluster and in all rows. */
export function outcomesSection({ summary }: ReportInput): Content {
  const figures = outcomeFigures(summary);
  if (figures.length === 0) return false;
  const positions = new Map(summary.profiles?.clusters.map(({ id }, at) => [id, at]));
  const cellsAt = (position: number): Markup[] =>
    figures.map(({ values, texts, medians }) => {
      const lead = (value: number | null): number =>
        value === null ? 0 : value - Number(values.at(-1));
      const widest = max(values, (value) => Math.abs(lead(value))) || 1;
      return shadedCell(texts[position], medians?.[position], lead(values[position]) / widest);
    });
  return section(
    "outcomes",
    "Outcomes",
    note(
      "These had no say in the clusters. A number has its mean, with the median below it, and a category its share.",
    ),
    sideBySide(
      figures.map(({ title }) => title),
      [
        { heading: "all rows", cells: cellsAt(positions.size) },
        ...summary.clusters.map((it) => ({
          heading: clusterHeading(it),
          cells: cellsAt(Number(positions.get(it.id))),
        })),
      ],
    ),
  );
}

/** The clusters side by side, shaded by contrast. */
export function centresSection({ summary }: ReportInput, columns: readonly ColumnTraits[]): Markup {
  const shown = mostTelling(columns, summary.clusters, COLUMNS_SHOWN.centres);
  const clusters = summary.clusters.map((cluster, position) => ({
    heading: clusterHeading(cluster),
    cells: shown.map(({ traits }) => {
      const { value, median, contrast } = traits[position];
      return shadedCell(value, median, contrast / FULL_CONTRAST);
    }),
  }));
  const which = `These are the ${shown.length} of ${formatCount(columns.length)} columns that differ most.`;
  return section(
    "centres",
    "The clusters side by side",
    note([
      columns.some(({ kind }) => kind === "number") &&
        "A number has its mean in the input's units, with the median below it. ",
      "Blue is below the whole, and orange above. ",
      shown.length < columns.length && which,
    ]),
    sideBySide(
      shown.map((column) => column.name),
      clusters,
    ),
  );
}

/** The sampled rows that lie nearest to each centre. */
export function typicalSection(
  { summary, sample }: ReportInput,
  columns: readonly ColumnTraits[],
): Content {
  const nearestFirst = sort(range(sample.length), (row) => sample[row].distance);
  const typical = summary.clusters.flatMap((cluster) =>
    nearestFirst
      .filter((row) => sample[row].cluster === cluster.id)
      .slice(0, TYPICAL_ROWS)
      .map((row) => ({ cluster, row })),
  );
  if (typical.length === 0) return false;
  const shown = mostTelling(columns, summary.clusters, COLUMNS_SHOWN.rows);
  const texts = shown.map(({ series }) =>
    textsOf(
      series,
      typical.map(({ row }) => row),
    ),
  );
  return section(
    "typical",
    "Typical rows",
    note("The rows of the sample that lie nearest to their cluster's centre."),
    sideBySide(
      shown.map((column) => column.name),
      typical.map(({ cluster }, at) => ({
        heading: clusterHeading(cluster),
        cells: texts.map((it) => cell(it[at])),
      })),
    ),
  );
}

export function outliersSection({ summary: { outliers, columns } }: ReportInput): Content {
  if (!outliers) return false;
  const names = columns.used.slice(0, COLUMNS_SHOWN.centres).map((column) => column.name);
  const texts = names.map((column) => centreTexts(outliers.farthest.map((row) => row[column])));
  const rows = outliers.farthest.map((_, at) => ({
    heading: at + 1,
    cells: texts.map((it) => cell(it[at])),
  }));
  return section(
    "outliers",
    "Outliers",
    note(`The farthest of ${counted(outliers.rows, "row")} that had no say in the centres.`),
    sideBySide(names, rows),
  );
}

function textsOf(series: Series, rows: readonly number[]): string[] {
  if (series.kind !== "number") return rows.map((row) => series.values[row] ?? "");
  const values = rows.map((row) => series.values[row]);
  const texts = formatValues(values.map((value) => value || 0));
  return texts.map((text, at) => (Number.isNaN(values[at]) ? "" : text));
}

/** `shade` is full at -1 and at 1. */
function shadedCell(value: string, median: string | undefined, shade: number): Markup {
  const opacity = (0.6 * Math.min(1, Math.abs(shade))).toFixed(2);
  const side = shade < 0 ? "below" : "above";
  return markup`<td style="background:rgb(var(--${side})/${opacity})">${name(value)}${median !== undefined && markup`<small>${median}</small>`}</td>`;
}
