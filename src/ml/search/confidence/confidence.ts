import { highest, range, sum } from "../../numeric/arrays.js";
import type { Points } from "../../numeric/points.js";
import { RESAMPLING } from "../constants.js";
import { CLEAR_STABILITY, GAPS, SEPARATION } from "../rules.js";
import type { SearchSample } from "../search-sample.js";
import { GraphOfRows } from "../shapes/graph-of-rows.js";
import { isTighterThanOneCloud } from "./cloud-test.js";
import { drawEvenly, meanOverRows, rowsOfEach, type EvenDraw } from "./draw-evenly.js";
import { measureSeparation, type Separation } from "./separation.js";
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
  /** The column whose own gaps make the split, where the other columns do not follow them. */
  readonly splitBy?: string;
}

export interface Measures {
  readonly separation: Separation;
  /** By cluster. */
  readonly stability: readonly number[];
  /** Whether the columns, taken together, show more than each of them does by itself. */
  readonly isJoint: boolean;
  readonly oddShapes: boolean;
}

export interface Context {
  /** The name of each column of a row. */
  readonly names: readonly string[];
  /** Where k was estimated: the centres that the estimate gave on each of some resamples. */
  readonly resampled?: readonly Points[];
}

/** A picture of this many columns shows their gaps, and nobody would deny that those are groups. */
const PICTURED_COLUMNS = 2;

/** Judges the clusters that some centres make of the sample. One cluster is not judged. */
export async function judgeCentres(
  sample: SearchSample,
  centres: Points,
  { names, resampled }: Context,
): Promise<Confidence | undefined> {
  if (centres.count < 2) return undefined;
  const { assigner, rows, metric, random } = sample;
  assigner.assign(centres);
  const members = assigner.members();
  const most = rowsOfEach(centres.count, centres.width);
  const draw = drawEvenly(rows, members, most);
  const fewer = drawEvenly(rows, members, Math.ceil(RESAMPLING.shareOfRows * most));
  const isTighter = (k: number): Promise<boolean> =>
    isTighterThanOneCloud(sample, k, assigner.signal);
  const rivals = resampled?.map((other) => (other.count === centres.count ? undefined : other));
  return confidenceFrom(draw, names, {
    separation: measureSeparation(draw, metric, random),
    stability: await measureStability(fewer, metric, random, assigner.signal, rivals),
    // A cut in two or three gains much in any cloud, so it may take a finer one to tell.
    isJoint:
      (await isTighter(centres.count)) ||
      (centres.count <= 3 && (await isTighter(2 * centres.count))),
    oddShapes:
      centres.width <= GAPS.mostSimpleColumns &&
      GraphOfRows.withGaps(sample)?.faultOf(centres) !== undefined,
  });
}

/** Stability alone proves nothing: a long cloud is cut in the same place every time. */
export function confidenceFrom(
  draw: EvenDraw,
  names: Context["names"],
  { separation: { overall, byCluster, groupsApart }, isJoint, oddShapes, ...measures }: Measures,
): Confidence {
  const stability = meanOverRows(draw, measures.stability);
  const hasGaps = overall >= SEPARATION.apart || groupsApart > 1;
  const hasGroups = isJoint || (names.length <= PICTURED_COLUMNS && (hasGaps || oddShapes));
  const unparted = byCluster.map((depth) => Number(depth < SEPARATION.slight));
  const isClear =
    overall >= SEPARATION.clear &&
    meanOverRows(draw, unparted) <= SEPARATION.minorShare &&
    stability >= CLEAR_STABILITY &&
    !oddShapes;
  return {
    verdict: hasGroups ? (isClear ? "clear" : "plausible") : "no real groups",
    separation: overall,
    stability,
    clusters: byCluster.map((separation, at) => ({
      separation,
      stability: measures.stability[at],
    })),
    groupsApart,
    oddShapes: oddShapes && hasGroups,
    ...(hasGaps &&
      !hasGroups && { splitBy: names[highest(range(names.length), explainedIn(draw))] }),
  };
}

/** Gives the share of a column's variance that lies between the clusters. */
export function explainedIn({ points, weights, members }: EvenDraw): (column: number) => number {
  const { values, width } = points;
  const all = Int32Array.from(range(points.count));
  return (column) => {
    const squaresOf = (rows: Int32Array): number => {
      let [weight, mean, squares] = [0, 0, 0];
      for (const row of rows) {
        const offset = values[row * width + column] - mean;
        mean += (offset * weights[row]) / (weight += weights[row]);
        squares += weights[row] * offset * (values[row * width + column] - mean);
      }
      return squares;
    };
    return 1 - sum(members.map(squaresOf)) / squaresOf(all) || 0;
  };
}
