import { counted, listSome } from "../../common/wording.js";
import { formatCount, formatNumber, formatNumbers, formatShare } from "../../display/numbers.js";
import { METHODS } from "../../ml/methods.js";
import { describeRefit } from "../../report/refit.js";
import type {
  ClusterJobSummary,
  ColumnChoice,
  PredictJobSummary,
  SweepJobSummary,
} from "../../report/summary.js";
import {
  describeLeastSure,
  describeMeasures,
  describeRunnersUp,
  explainVerdict,
  VERDICT_NAMES,
} from "../../report/verdict.js";
import { harmless } from "../terminal/harmless.js";
import { formatClusters, formatOutcomes } from "./clusters.js";
import { formatTable } from "./table.js";

const FINDINGS_SHOWN = 8;

const SCORE_NAMES = { silhouette: "silhouette", accuracy: "accuracy", ari: "ARI", nmi: "NMI" };
const NAMES_LISTED = 12;
const REASONS_LISTED = 10;

export function describeFit(summary: ClusterJobSummary, width: number): string {
  const { method, k, cost, converged, iterations, parameters, engine, seconds } = summary;
  const estimates = (METHODS[method].estimates ?? []).flatMap((name) => {
    const value = parameters[name];
    return typeof value === "number" ? `${name} ${formatNumber(value)}` : [];
  });
  const end = `${converged ? "converged" : "did not converge"} in ${counted(iterations, "iteration")}`;
  return paragraphs(
    [
      `${METHODS[method].title} found ${counted(k, "cluster")} in ${rowsOf(summary)}.`,
      ...verdictLines(summary),
    ],
    [...columnLines(summary.columns), ...preparationLines(summary)],
    [formatClusters(summary, width)],
    formatOutcomes(summary, width),
    describeRefit(summary).map(harmless),
    [
      `Fit: ${[`cost ${formatNumber(cost)}`, end, ...estimates].join(", ")}`,
      ...graphLines(parameters),
      ...scoreLines(summary.scores),
      `Time: ${seconds.total.toFixed(1)} s, on the ${engine} engine`,
    ],
    (summary.nextSteps ?? []).flatMap(({ purpose, command }) => [
      `${purpose}:`,
      `  ${harmless(command)}`,
    ]),
  );
}

export function describeSweep(summary: SweepJobSummary, width: number): string {
  const { method, results, suggestedK, suggested } = summary;
  const score = (value: number | null, decimals: number): string => value?.toFixed(decimals) ?? "-";
  const table = formatTable(
    [
      { heading: "k", cells: results.map(({ k }) => String(k)) },
      { heading: "cost", cells: formatNumbers(results.map(({ cost }) => cost)) },
      { heading: "silhouette", cells: results.map((point) => score(point.silhouette, 3)) },
      {
        heading: "Calinski-Harabasz",
        cells: results.map((point) => score(point.calinskiHarabasz, 1)),
      },
      { heading: "", cells: results.map(({ k }) => (k === suggestedK ? "<- suggested" : "")) },
    ],
    width,
  );
  return paragraphs(
    [
      `${METHODS[method].title} suggests k = ${suggestedK} for ${rowsOf(summary)}.`,
      ...verdictLines(suggested ?? { confidence: summary.confidence, evidence: summary }),
    ],
    [...columnLines(summary.columns), ...preparationLines(summary)],
    [table],
    suggested ? [formatClusters(suggested, width)] : [],
    suggested ? formatOutcomes(suggested, width) : [],
    suggested ? scoreLines(suggested.scores) : [],
  );
}

export function describePrediction(summary: PredictJobSummary, width: number): string {
  return paragraphs(
    [
      `Assigned ${rowsOf(summary)} to ${counted(summary.k, "cluster")}.`,
      ...columnLines(summary.columns),
    ],
    [formatClusters(summary, width)],
    scoreLines(summary.scores),
    driftLines(summary.drift),
  );
}

function driftLines({ sentence, findings }: PredictJobSummary["drift"]): string[] {
  const more = findings.length - FINDINGS_SHOWN;
  return [
    sentence,
    ...findings.slice(0, FINDINGS_SHOWN).map((finding) => `  ${finding.sentence}.`),
    ...(more > 0 ? [`  And ${formatCount(more)} more, which --json lists.`] : []),
  ];
}

function verdictLines({
  confidence,
  evidence,
  methodReason,
  clusters = [],
}: Pick<ClusterJobSummary, "confidence" | "evidence" | "methodReason"> &
  Partial<Pick<ClusterJobSummary, "clusters">>): string[] {
  const verdict =
    confidence &&
    `${VERDICT_NAMES[confidence.verdict]} (${describeMeasures(confidence)}). ${explainVerdict(confidence)}`;
  return [
    verdict,
    confidence &&
      describeLeastSure(
        confidence,
        // A sweep has no model, and so only positions.
        confidence.clusters.map((_, position) => clusters.at(position)?.id ?? position),
      ),
    describeRunnersUp(evidence.runnersUp),
    methodReason,
  ].filter((line) => line !== undefined);
}

export function paragraphs(...groups: readonly string[][]): string {
  return groups.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

function rowsOf({ rows, skippedRows }: { rows: number; skippedRows: number }): string {
  return counted(rows, "row") + (skippedRows > 0 ? ` (${formatCount(skippedRows)} skipped)` : "");
}

/** The columns that were used, then a line for each reason to leave some out. */
function columnLines({ used, leftOut }: ColumnChoice): string[] {
  const byReason = new Map<string, string[]>();
  for (const { name, reason } of leftOut)
    byReason.set(reason, [...(byReason.get(reason) ?? []), name]);
  const reasons = [...byReason].map(
    ([reason, names]) =>
      `Left out ${listed(names)}, ${names.length > 1 ? "each " : ""}because ${harmless(reason)}`,
  );
  const rest = reasons.length > REASONS_LISTED ? ["Left out more columns, which --json lists"] : [];
  const names = used.map(({ name, kind }) => (kind === "number" ? name : `${name} (${kind})`));
  return [`Used ${listed(names)}`, ...reasons.slice(0, REASONS_LISTED), ...rest];
}

/** What was done to the columns, unless a warning has said it. */
function preparationLines({
  preparation = [],
  warnings,
}: Pick<ClusterJobSummary, "preparation" | "warnings">): string[] {
  return preparation.flatMap(({ sentence }) =>
    warnings.includes(sentence) ? [] : harmless(sentence),
  );
}

function listed(names: readonly string[]): string {
  return listSome(names.map(harmless), NAMES_LISTED);
}

export function scoreLines(scores: Partial<ClusterJobSummary["scores"]>): string[] {
  const known = Object.entries(SCORE_NAMES).flatMap(([key, name]) => {
    const value = scores[key as keyof typeof SCORE_NAMES];
    return typeof value === "number" ? `${name} ${value.toFixed(3)}` : [];
  });
  return known.length > 0 ? [`Scores: ${known.join(", ")}`] : [];
}

function graphLines({ graph, nodes, recall }: ClusterJobSummary["parameters"]): string[] {
  if (graph !== "approximate") return [];
  const found = `${formatShare(Number(recall))} of their nearest neighbours found`;
  return [`Graph: ${counted(Number(nodes), "distinct row")}, with ${found}`];
}
