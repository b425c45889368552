import type { Points } from "../../numeric/points.js";
import { SEPARATION, SILHOUETTE, STABILITY } from "../constants.js";
import type { SearchSample } from "../search-sample.js";
import { drawEvenly, meanOverRows, rowsOfEach, type EvenDraw } from "./draw-evenly.js";
import { measureSeparation, type Separation } from "./separation.js";
import { hasOddShapes } from "./shapes.js";
import { measureStability } from "./stability.js";

export type Verdict = "clear" | "plausible" | "no real groups";

export interface ClusterConfidence {
  /** How far the rows thin out toward the nearest clusters: 0 if not at all, 1 at a clean gap. */
  readonly separation: number;
  /** How much comes back when the rows are resampled and clustered again, from 0 to 1. */
  readonly stability: number;
}

/** How far the clusters can be trusted, as measured on a sample. */
export interface Confidence extends ClusterConfidence {
  readonly verdict: Verdict;
  /** By cluster id. */
  readonly clusters: readonly ClusterConfidence[];
  /** How many groups are left when clusters that run into each other count as one. */
  readonly groupsApart: number;
  /** Whether the rows form rings, bars or the like, which these clusters' centres cannot follow. */
  readonly oddShapes: boolean;
}

export interface Measures {
  readonly separation: Separation;
  /** By cluster. */
  readonly stability: readonly number[];
  readonly silhouette: number | null;
  readonly oddShapes: boolean;
}

/** Judges the clusters that some centres make of the sample. One cluster is not judged. */
export async function judgeCentres(
  sample: SearchSample,
  centres: Points,
  silhouette: number | null,
): Promise<Confidence | undefined> {
  if (centres.count < 2) return undefined;
  const { assigner, rows, metric, random } = sample;
  assigner.assign(centres);
  const members = assigner.members();
  const most = rowsOfEach(centres.count, centres.width);
  const draw = drawEvenly(rows, members, most);
  const fewer = drawEvenly(rows, members, Math.ceil(STABILITY.shareOfRows * most));
  return confidenceFrom(draw, {
    separation: measureSeparation(draw, metric, random),
    stability: await measureStability(fewer, metric, random, assigner.signal),
    silhouette,
    oddShapes: hasOddShapes(sample, centres),
  });
}

export function confidenceFrom(draw: EvenDraw, measures: Measures): Confidence {
  const { separation, oddShapes } = measures;
  const stability = meanOverRows(draw, measures.stability);
  return {
    verdict: verdictOf(draw, measures, stability),
    separation: separation.overall,
    stability,
    clusters: separation.byCluster.map((own, cluster) => ({
      separation: own,
      stability: measures.stability[cluster],
    })),
    groupsApart: separation.groupsApart,
    oddShapes,
  };
}

/** Stability alone proves nothing: a long cloud is cut in the same place every time. */
function verdictOf(
  draw: EvenDraw,
  { separation, silhouette, oddShapes }: Measures,
  stability: number,
): Verdict {
  if (oddShapes) return "plausible";
  const { overall, byCluster, groupsApart } = separation;
  const unparted = meanOverRows(
    draw,
    byCluster.map((depth) => Number(depth < SEPARATION.plausible)),
  );
  // Few rows give too noisy a count for a deep valley, so a strong silhouette lowers the bar.
  const needed = (silhouette ?? 0) >= SILHOUETTE.strong ? SEPARATION.apart : SEPARATION.clear;
  const isParted = overall >= needed && unparted <= SEPARATION.mostUnparted;
  if (isParted && stability >= STABILITY.clear) return "clear";
  const cutsUpGroups = groupsApart > 1 && groupsApart < byCluster.length;
  const isPlausible = cutsUpGroups
    ? stability >= STABILITY.least
    : overall >= SEPARATION.plausible && stability >= STABILITY.plausible;
  return isPlausible ? "plausible" : "no real groups";
}
