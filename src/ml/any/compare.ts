import { formatShare } from "../../display/numbers.js";
import { nearestLabels } from "../numeric/nearest.js";
import type { Points } from "../numeric/points.js";
import type { ChosenK } from "../search/choose-k/choose-k.js";
import { separationOf } from "../search/confidence/separation.js";
import { hasOddShapes, rowsForGraph, shareMixed } from "../search/confidence/shapes.js";
import { DESCENT, SEPARATION, SHAPES } from "../search/constants.js";
import { countWeighedRows, type SearchSample } from "../search/search-sample.js";
import { plusPlusCentres } from "../search/seeding.js";
import { bestStart } from "../search/starts.js";
import { MAX_VECTORS } from "../spectral/options.js";
import { TrialGraph } from "./trial-graph.js";

export interface MethodChoice {
  /** The number of clusters, if a spectral method suits the rows better than centres do. */
  readonly spectralK?: number;
  readonly reason: string;
}

/** The size of the trial's graph. `mostTerms` bounds rows squared times columns. */
const GRAPH = { leastRows: 30, mostRows: 10_000, mostTerms: 5e8 };
/** Clusterings that differ in a smaller share of the rows are the same. */
const SAME = 0.01;
/** The graph of a single group can show a separation of up to about 0.6 by chance. */
const CLEAR_IN_GRAPH = 0.75;
/** Centres may win with up to this many times the graph's clusters on a weaker separation. */
const FEW_MORE = 3;

/**
 * Takes the user's k, or the one that was chosen for centres. Centres make the smaller and faster
 * model, so a graph must show what they miss.
 */
export async function compareMethods(
  whole: SearchSample,
  wanted: number | ChosenK,
): Promise<MethodChoice> {
  const k = typeof wanted === "number" ? wanted : undefined;
  const centresWin = (why: string): MethodChoice => ({ reason: `Centres were chosen, as ${why}.` });
  const distinct = countWeighedRows(whole.rows);
  if (distinct < Math.max(GRAPH.leastRows, 2 * (k ?? 0)) || (k ?? 0) > MAX_VECTORS || k === 1) {
    return centresWin("a graph has too few rows, or no use, for this many clusters");
  }
  const { inliers: sample, centres } =
    typeof wanted === "number" ? await fitCentres(whole, wanted) : wanted;
  const affordable = Math.floor(Math.sqrt(GRAPH.mostTerms / centres.width));
  const points = rowsForGraph(sample, Math.min(GRAPH.mostRows, affordable));
  const graph = await TrialGraph.of(sample, points, k);
  const byGraph = await (k === undefined ? graph.finestCut() : graph.cut());
  const spectralK = k ?? byGraph.members.length;
  const byCentres = nearestLabels(points, centres, sample.metric);

  const isOdd = hasOddShapes(sample, centres);
  const mixed = shareMixed(byGraph.members, byCentres);
  const keepsGaps = mixed < SHAPES.mostMixed;
  if (byGraph.separation < (isOdd && !keepsGaps ? SEPARATION.apart : CLEAR_IN_GRAPH)) {
    return centresWin("a graph of neighbours shows no clear gaps to follow");
  }
  if (mixed < SAME && centres.count === spectralK) {
    return centresWin("a graph of neighbours finds the same groups");
  }
  // In many columns a graph tends to find two groups, however many there are.
  const isModest = centres.width > SHAPES.mostColumns || centres.count <= FEW_MORE * spectralK;
  const findsMore =
    !isOdd &&
    keepsGaps &&
    centres.count > spectralK &&
    separationOf(sample, centres).overall >= (isModest ? SEPARATION.plausible : SEPARATION.apart) &&
    (await graph.measure(byCentres)).separation > 0;
  if (findsMore) {
    return centresWin("they keep the gaps that a graph of neighbours shows, and find more");
  }

  const fault =
    mixed < SAME
      ? "cut those groups into pieces"
      : `put ${formatShare(mixed)} of the rows across them`;
  const reason = `A graph of neighbours was chosen, as it shows clear gaps, and centres ${fault}.`;
  return { spectralK, reason };
}

async function fitCentres(
  sample: SearchSample,
  k: number,
): Promise<{ inliers: SearchSample; centres: Points }> {
  const start = await plusPlusCentres(sample.assigner, k, sample.random);
  return { inliers: sample, ...(await bestStart(sample, [start], true, DESCENT.trial)) };
}
