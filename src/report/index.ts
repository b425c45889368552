import { markup, type Markup } from "../display/markup.js";
import { MANY_CLUSTERS } from "../ml/numeric/many-centres.js";
import { page } from "./page.js";
import { answerSection } from "./sections/answer.js";
import { columnsSection } from "./sections/columns.js";
import { convergenceSection, evidenceSection } from "./sections/evidence.js";
import { nextSection } from "./sections/next-steps.js";
import {
  header,
  headline,
  pictureSection,
  scoresSection,
  warningsSection,
} from "./sections/overview.js";
import { profilesSection } from "./sections/profiles.js";
import { refitSection } from "./sections/refit.js";
import { sizesSection } from "./sections/sizes.js";
import {
  centresSection,
  outcomesSection,
  outliersSection,
  typicalSection,
} from "./sections/tables.js";
import { toSeries } from "./series.js";
import { findTraits } from "./traits.js";
import type { ReportInput } from "./types.js";

/** The report as one HTML page, which needs no scripts and no network. */
export function renderReport(input: ReportInput): string {
  const { summary } = input;
  const body = markup`${header(summary)}
  ${summary.k > MANY_CLUSTERS ? manyClusters(input) : eachCluster(input)}
  ${outliersSection(input)}
  ${evidenceSection(input)}
  <div class="pair">${columnsSection(summary)}${convergenceSection(summary)}</div>
  ${nextSection(input)}`;
  return page(`${headline(summary)}: ${summary.input}`, body);
}

function eachCluster(input: ReportInput): Markup {
  const { summary, sample } = input;
  const rows = sample.map(({ values }) => values);
  const assigned = sample.map(({ cluster }) => cluster);
  const series = toSeries(summary.columns.used, rows);
  const traits = findTraits(series, assigned, summary);
  return markup`${answerSection(input, traits)}
  ${warningsSection(summary)}
  ${refitSection(summary)}
  <div class="pair">
    ${pictureSection(input, series, assigned)}
    ${scoresSection(summary)}
  </div>
  ${outcomesSection(input)}
  ${profilesSection(input, traits)}
  ${centresSection(input, traits)}
  ${typicalSection(input, traits)}`;
}

/** A sample has too few rows of each to describe it. */
function manyClusters({ summary }: ReportInput): Markup {
  return markup`${warningsSection(summary)}
  ${refitSection(summary)}
  <div class="pair">${sizesSection(summary)}${scoresSection(summary)}</div>`;
}
