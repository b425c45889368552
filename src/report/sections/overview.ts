import { max } from "d3-array";
import { counted } from "../../common/wording.js";
import { clusterColour } from "../../display/colours.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatCount, formatShare } from "../../display/numbers.js";
import { METHOD_NAMES } from "../../ml/model/method-names.js";
import { pictureOf } from "../plot/picture.js";
import type { Series } from "../plot/series.js";
import type { ClusterJobSummary } from "../summary.js";
import { figure, folded, section } from "./parts.js";

const SCORES = [
  ["silhouette", "Silhouette", "1 is well apart, 0 is overlapping"],
  ["accuracy", "Accuracy", "rows whose cluster matches their label"],
  ["ari", "Adjusted Rand index", "1 agrees with the labels, 0 is chance"],
  ["nmi", "NMI", "1 agrees with the labels, 0 is unrelated"],
] as const;
const WARNINGS_SHOWN = 6;
const MOST_SIZES_IN_A_COLUMN = 16;
const SIZES_SHOWN = 60;

export function headline({ k, rows }: ClusterJobSummary): string {
  return `${counted(k, "cluster")} in ${counted(rows, "row")}`;
}

export function header(summary: ClusterJobSummary): Markup {
  const { input, method, columns, skippedRows } = summary;
  const facts = [
    METHOD_NAMES[method],
    counted(columns.used.length, "column"),
    ...(skippedRows > 0 ? [`${counted(skippedRows, "row")} skipped for missing values`] : []),
  ];
  return markup`<header>
    <p class="input"><bdi>${input}</bdi></p>
    <h1>${headline(summary)}</h1>
    <p class="note">${facts.join(" · ")}</p>
  </header>`;
}

export function scoresSection({ scores }: ClusterJobSummary): Content {
  const tiles = SCORES.flatMap(([key, title, meaning]) => {
    const score = scores[key];
    if (typeof score !== "number") return [];
    return markup`<li>${title}<b>${score.toFixed(3)}</b><small>${meaning}</small></li>`;
  });
  return tiles.length > 0 && section("scores", "Scores", markup`<ul>${tiles}</ul>`);
}

export function warningsSection({ warnings }: ClusterJobSummary): Content {
  const list = (lines: readonly string[]): Markup =>
    markup`<ul>${lines.map((line) => markup`<li>${line}</li>`)}</ul>`;
  if (warnings.length === 0) return false;
  return section("warnings", "Warnings", folded(warnings, WARNINGS_SHOWN, list));
}

export function pictureSection(
  summary: ClusterJobSummary,
  series: readonly Series[],
  assigned: readonly number[],
): Content {
  if (assigned.length === 0) return false;
  const picture = pictureOf(series, assigned, summary.parameters);
  const rows = counted(assigned.length, "row");
  const shown = assigned.length < summary.rows ? `A random sample of ${rows}.` : "Every row.";
  return section("picture", "The clusters", figure(picture, [shown, " ", picture.note]));
}

export function sizesSection({ clusters, rows }: ClusterJobSummary): Markup {
  const largest = max(clusters, ({ size }) => size) ?? 1;
  const bars = clusters.map(({ id, size }) => {
    const style = `width:${((100 * size) / largest).toFixed(1)}%;background:${clusterColour(id)}`;
    return markup`<li><b>${id}</b><span><i style="${style}"></i></span>
      <span>${formatCount(size)}</span><small>${formatShare(size / rows, 1)}</small></li>`;
  });
  const kind = clusters.length > MOST_SIZES_IN_A_COLUMN ? "many" : "few";
  const list = (items: readonly Markup[]): Markup => markup`<ul class="${kind}">${items}</ul>`;
  return section("sizes", "Sizes", folded(bars, SIZES_SHOWN, list));
}
