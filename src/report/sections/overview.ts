import { counted } from "../../common/wording.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatShare } from "../../display/numbers.js";
import { METHODS } from "../../ml/methods.js";
import { wordNotice } from "../../ml/notices/wording.js";
import { pictureOf } from "../plot/picture.js";
import type { Series } from "../series.js";
import type { ClusterJobSummary } from "../summary.js";
import type { ReportInput } from "../types.js";
import { bullets, figure, folded, section } from "./parts.js";

const MEASURES = [
  ["separation", "Separation", "how far the rows thin out between clusters; 0% is not at all"],
  ["stability", "Stability", "how much of a cluster comes back when the rows are resampled"],
] as const;
const SCORES = [
  ["silhouette", "Silhouette", "1 is well apart, 0 is overlapping; it is lower in many columns"],
  ["accuracy", "Accuracy", "rows whose cluster matches their label"],
  ["ari", "Adjusted Rand index", "1 agrees with the labels, 0 is chance"],
  ["nmi", "NMI", "1 agrees with the labels, 0 is unrelated"],
] as const;
const WARNINGS_SHOWN = 6;

export function headline({ k, rows }: ClusterJobSummary): string {
  return `${counted(k, "cluster")} in ${counted(rows, "row")}`;
}

export function header(summary: ClusterJobSummary): Markup {
  const { input, method, columns, skippedRows } = summary;
  const facts = [
    METHODS[method].title,
    counted(columns.used.length, "column"),
    ...(skippedRows > 0 ? [`${counted(skippedRows, "row")} skipped for missing values`] : []),
  ];
  return markup`<header>
    <p class="input"><bdi>${input}</bdi></p>
    <h1>${headline(summary)}</h1>
    <p class="note">${facts.join(" · ")}</p>
  </header>`;
}

export function scoresSection({ scores, confidence }: ClusterJobSummary): Content {
  const tile = (title: string, value: string, meaning: string): Markup =>
    markup`<li>${title}<b>${value}</b><small>${meaning}</small></li>`;
  const tiles = [
    ...MEASURES.flatMap(([key, title, meaning]) =>
      confidence ? tile(title, formatShare(confidence[key]), meaning) : [],
    ),
    ...SCORES.flatMap(([key, title, meaning]) => {
      const score = scores[key];
      return typeof score === "number" ? tile(title, score.toFixed(3), meaning) : [];
    }),
  ];
  return tiles.length > 0 && section("scores", "How sure", markup`<ul>${tiles}</ul>`);
}

/** The warnings, but for those that the sections on the columns and the verdict repeat. */
export function warningsSection({ warnings, preparation = [] }: ClusterJobSummary): Content {
  const elsewhere = [
    wordNotice({ kind: "noRealGroups" }),
    ...preparation.map(({ sentence }) => sentence),
  ];
  const rest = warnings.filter((warning) => !elsewhere.includes(warning));
  return rest.length > 0 && section("warnings", "Warnings", folded(rest, WARNINGS_SHOWN, bullets));
}

export function pictureSection(
  { summary, fitted }: ReportInput,
  series: readonly Series[],
  assigned: readonly number[],
): Content {
  if (assigned.length === 0) return false;
  const picture = pictureOf(series, assigned, fitted);
  const rows = counted(assigned.length, "row");
  const shown = assigned.length < summary.rows ? `A random sample of ${rows}.` : "Every row.";
  return section("picture", "The clusters", figure(picture, [shown, " ", picture.note]));
}
