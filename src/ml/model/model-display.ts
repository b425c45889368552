import { listSome, quote } from "../../common/wording.js";
import type { MediaBundle } from "../../display/jupyter.js";
import { markup, shortened, type Content, type Markup } from "../../display/markup.js";
import { formatCount, formatNumber, formatNumbers, formatShare } from "../../display/numbers.js";
import { swatch } from "../../display/swatch.js";
import { METHODS } from "../methods.js";
import { clusterTitle } from "./names.js";
import { listsCentres, type CentreValue, type Summary } from "./summary.js";

const [CLUSTERS_SHOWN, FEATURES_SHOWN] = [50, 12];
const PARTS_OF_AN_ARRAY = 3;
const TELLING_TERMS = 6;
const CELL_LENGTH = 60;

/** A model as a table of its clusters, which takes its looks from the notebook. */
export function displayModel(
  summary: Summary,
  features: readonly string[],
  logScaled: readonly string[],
): MediaBundle {
  const { method, k, rows, cost, converged, scores, warnings } = summary;
  const title = `${METHODS[method].title}, k = ${k}`;
  const facts = [
    `${formatCount(rows)} rows`,
    `cost ${formatNumber(cost)}`,
    ...(scores.silhouette === null ? [] : [`silhouette ${scores.silhouette.toFixed(3)}`]),
    ...(converged ? [] : ["not converged"]),
  ];
  const isCut = k > CLUSTERS_SHOWN || features.length > FEATURES_SHOWN;
  const html = markup`<div><p><b>${title}</b> · ${facts.join(" · ")}</p>
    ${clusterTable(summary, listsCentres(summary) ? features.slice(0, FEATURES_SHOWN) : [])}
    ${isCut && markup`<p>This is a part: <code>centres</code> has every centre in full.</p>`}
    ${logScaled.length > 0 && markup`<p>${logScaleNote(logScaled)}</p>`}
    ${warnings.map((warning) => markup`<p><b>Warning:</b> ${warning}</p>`)}</div>`;
  return { "text/html": html.source, "text/plain": [title, ...facts].join(", ") };
}

function clusterTable({ clusters, rows }: Summary, features: readonly string[]): Markup {
  const shown = clusters.slice(0, CLUSTERS_SHOWN);
  const columns = features.map((name) => centreTexts(shown.map(({ centre }) => centre[name])));
  const headings = ["cluster", "rows", "share", ...features].map(
    (name) => markup`<th>${shortened(name, CELL_LENGTH)}</th>`,
  );
  const lines = shown.map(({ id, name, size }, position) => {
    const centre = columns.map((texts) => shortened(texts[position], CELL_LENGTH));
    const title = shortened(clusterTitle({ id, name }), CELL_LENGTH);
    const cells: Content[] = [[swatch(id), title], formatCount(size), formatShare(size / rows, 1)];
    return markup`<tr>${[...cells, ...centre].map((cell) => markup`<td>${cell}</td>`)}</tr>`;
  });
  return markup`<table><thead><tr>${headings}</tr></thead><tbody>${lines}</tbody></table>`;
}

/** Keeps a reader from taking the centres in these columns for means. */
export function logScaleNote(columns: readonly string[]): string {
  const names = listSome(columns.map(quote), FEATURES_SHOWN);
  return `The centres of ${names} were found on a log scale, so they are nearer to medians than to means.`;
}

/** One column of the centres: numbers, categories, the starts of arrays, or telling terms. */
export function centreTexts(values: readonly CentreValue[]): string[] {
  if (values.every((value) => typeof value === "number")) return formatNumbers(values);
  const totals = new Map<string, number>();
  for (const value of values.filter((it) => typeof it === "object" && !Array.isArray(it))) {
    for (const [term, weight] of Object.entries(value as Record<string, number>)) {
      totals.set(term, (totals.get(term) ?? 0) + weight);
    }
  }
  // A term tells of a cluster as far as it is heavy there, and not in the others.
  const telling = ([term, weight]: [string, number]): number =>
    weight ** 2 / (totals.get(term) ?? 1);
  return values.map((value) => {
    if (typeof value !== "object") return String(value);
    if (Array.isArray(value)) {
      const start = value.slice(0, PARTS_OF_AN_ARRAY).map(formatNumber).join(" ");
      return `[${start}${value.length > PARTS_OF_AN_ARRAY ? " …" : ""}]`;
    }
    const terms = Object.entries(value).sort((a, b) => telling(b) - telling(a));
    return terms
      .slice(0, TELLING_TERMS)
      .map(([term]) => term)
      .join(", ");
  });
}
