import { counted } from "../common/wording.js";
import { markup, type Content, type Markup } from "../display/markup.js";
import { formatShare } from "../display/numbers.js";
import type { DriftCheck } from "../ml/model/drift/types.js";
import { page } from "./page.js";
import { bullets, folded, name, note, section } from "./sections/parts.js";
import type { PredictJobSummary } from "./summary.js";

const CARDS_SHOWN = 12;
const HEADLINES = {
  stable: "No drift",
  drifted: "The rows have drifted",
  unknown: "Drift is not known",
};

/** The report of `predict`: how its rows compare with those of the fit. */
export function renderDrift({ input, drift, warnings }: PredictJobSummary): string {
  const { verdict, sentence, findings, checks, rows, comparedRows } = drift;
  const sampled = comparedRows < rows && `, by a sample of ${counted(comparedRows, "row")}`;
  // Most columns lack no value, before or now.
  const steady = checks.filter(({ drifted, before, now }) => !drifted && before + now > 0);
  const body = markup`<header>
    <p class="input"><bdi>${input}</bdi></p>
    <h1>${HEADLINES[verdict]}</h1>
    <p class="note">${counted(rows, "row")} against those of the fit${sampled}</p>
  </header>
  <section id="answer"><h2 data-verdict="${verdict}">${sentence}</h2>${cards(findings)}</section>
  ${warnings.length > 0 && section("warnings", "Warnings", bullets(warnings))}
  ${steady.length > 0 && section("steady", "Within chance, or too small to matter", note("The largest change in each."), cards(steady))}`;
  return page(`${HEADLINES[verdict]}: ${input}`, body);
}

function cards(checks: readonly DriftCheck[]): Content {
  const render = (some: readonly DriftCheck[]): Markup =>
    markup`<div class="cards">${some.map(card)}</div>`;
  return checks.length > 0 && folded(checks, CARDS_SHOWN, render);
}

function card({ kind, column, rows, before, now, drifted }: DriftCheck): Markup {
  const subject =
    column !== undefined ? name(column) : kind === "clusters" ? "Clusters" : "Distances";
  const line = (when: string, share: number, colour: string): Markup =>
    markup`<li><div>${when}</div><b>${formatShare(share, 1)}</b><span class="bar">
      <i style="width:${(100 * share).toFixed(1)}%;--own:${colour}"></i></span></li>`;
  return markup`<article><h3>${subject}</h3>${note(["Rows ", rows])}<ul>
    ${line("In the fit", before, "var(--quiet)")}
    ${line("Now", now, `rgb(var(--${drifted ? "above" : "below"}))`)}
  </ul></article>`;
}
