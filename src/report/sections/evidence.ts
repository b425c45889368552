import { counted } from "../../common/wording.js";
import { curveChart } from "../../display/charts/curve.js";
import { markup, type Content, type Markup } from "../../display/markup.js";
import { formatNumber } from "../../display/numbers.js";
import { mostOfInterest, type KCandidate } from "../../ml/search/choose-k/candidates.js";
import { kCurve } from "../plot/k-curve.js";
import type { ClusterJobSummary } from "../summary.js";
import type { ReportInput } from "../types.js";
import { figure, note, section } from "./parts.js";

/** Whatever speaks for the number of clusters: a sweep, a canopy scan, or eigenvalues. */
export function evidenceSection({ summary, sweep }: ReportInput): Markup {
  const figures = sweep
    ? scoreFigures(sweep.results, sweep.suggestedK)
    : [...candidateFigures(summary), ...scanFigures(summary), ...eigenvalueFigures(summary)];
  return section(
    "evidence",
    `Why ${counted(summary.k, "cluster")}`,
    figures.length > 0
      ? markup`<div class="charts">${figures}</div>`
      : note(
          `The ${summary.refit ? "earlier model or the options" : "options"} settled this number. To compare it with others, run sparkwright sweep.`,
        ),
  );
}

export function convergenceSection(summary: ClusterJobSummary): Markup {
  const { converged, iterations, cost, costs, evidence } = summary;
  const outcome = converged ? "Converged" : "Stopped without converging";
  const text = `${outcome} after ${counted(iterations, "iteration")}, at a cost of ${formatNumber(cost)}.`;
  return section("convergence", "Convergence", [
    markup`<p>${text}</p>`,
    markup`<div class="charts">${costFigure(costs)}${residualFigure(evidence.residuals)}</div>`,
  ]);
}

function scoreFigures(scored: readonly KCandidate[], k: number): Markup[] {
  if (scored.length < 2) return [];
  const results = scored.map((result) => ({ silhouette: null, ...result }));
  return [
    figure(
      kCurve(results, "calinskiHarabasz", k),
      "Spread between clusters over spread within them. A peak decides, if its clusters are apart.",
    ),
    figure(
      kCurve(results, "silhouette", k),
      "Higher is better. It decides where there is no such peak.",
    ),
    figure(kCurve(results, "cost", k), "More clusters always cost less: look for a bend."),
  ];
}

/** Values of k far above the chosen one would squeeze the part that matters into a corner. */
function candidateFigures({ evidence: { candidates = [] }, k }: ClusterJobSummary): Markup[] {
  return scoreFigures(
    candidates.filter((one) => one.k <= mostOfInterest(k)),
    k,
  );
}

function scanFigures({ evidence: { canopyScan = [] }, parameters }: ClusterJobSummary): Markup[] {
  if (canopyScan.length < 2) return [];
  const { t2 } = parameters;
  const chart = curveChart({
    xTitle: "T2",
    yTitle: "canopies",
    points: canopyScan.map((step) => ({ x: step.t2, y: step.canopies })),
    mark: typeof t2 === "number" ? { x: t2, text: `T2 = ${formatNumber(t2)}` } : undefined,
  });
  return [figure(chart, "Canopies kept at each radius. A level stretch marks a stable grouping.")];
}

function eigenvalueFigures({ evidence, k }: ClusterJobSummary): Markup[] {
  const { eigenvalues = [], components = 1 } = evidence;
  if (eigenvalues.length < 2) return [];
  const chart = curveChart({
    xTitle: "rank",
    yTitle: "eigenvalue",
    points: eigenvalues.map((y, index) => ({ x: index + 1, y })),
    mark: { x: k, text: `k = ${k}` },
  });
  const caption =
    "The smallest eigenvalues of the graph's Laplacian. A jump after the first k speaks for k " +
    `clusters. The graph has ${counted(components, "connected component")}.`;
  return [figure(chart, caption)];
}

function costFigure(costs: readonly number[]): Content {
  if (new Set(costs.map((cost) => cost.toPrecision(8))).size < 2) return false;
  const points = costs.map((y, x) => ({ x, y }));
  const chart = curveChart({ xTitle: "iteration", yTitle: "cost", points });
  return figure(chart, "The cost at the start, and after each iteration.");
}

function residualFigure(residuals: readonly number[] = []): Content {
  if (residuals.length < 2) return false;
  const points = residuals.map((y, index) => ({ x: index + 1, y }));
  const chart = curveChart({ xTitle: "rank", yTitle: "residual", points });
  return figure(chart, "How far each eigenvector is from exact.");
}
