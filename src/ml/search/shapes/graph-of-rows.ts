import { placeCentre } from "../../numeric/centre.js";
import { nearestLabels } from "../../numeric/nearest.js";
import { nearestNeighbours, type NeighbourLists } from "../../numeric/neighbours.js";
import { Points } from "../../numeric/points.js";
import { drawInProportion } from "../confidence/draw-evenly.js";
import { separationOf } from "../confidence/separation.js";
import { NEIGHBOUR_ROWS } from "../constants.js";
import { GAPS, SEPARATION } from "../rules.js";
import type { SearchSample } from "../search-sample.js";
import { groupsBetweenGaps, shareMixed, thicknessInside, type Groups } from "./gaps.js";

interface Sought {
  /** The number of groups, if it is not open. */
  readonly k?: number;
  /** Takes as many rows as are quick in few columns, to find narrow gaps too. */
  readonly isThorough?: boolean;
}

/** Rows of a sample, in the groups that the gaps in their graph of neighbours make. */
export class GraphOfRows {
  private constructor(
    private readonly sample: SearchSample,
    private readonly points: Points,
    private readonly lists: NeighbourLists,
    readonly groups: Groups,
  ) {}

  /** Undefined without gaps. Centres can follow any gap in one column, and categories have none. */
  static withGaps(sample: SearchSample, { k, isThorough }: Sought = {}): GraphOfRows | undefined {
    const { metric } = sample;
    if (metric.numbers < 2 || metric.mismatchCosts.length > 0 || k === 1) return undefined;
    const { values, usual, mostTerms } = NEIGHBOUR_ROWS;
    const affordable = Math.min(usual, Math.sqrt(mostTerms / metric.numbers));
    const points = drawInProportion(
      sample,
      Math.max(affordable, isThorough ? values / metric.numbers : 0),
    );
    if (points.count < 2 * (k ?? 2) * Math.min(...GAPS.neighbours)) return undefined;
    const lists = nearestNeighbours(points, Math.max(...GAPS.neighbours));
    const groups = groupsBetweenGaps(lists, k);
    return groups && new GraphOfRows(sample, points, lists, groups);
  }

  /**
   * What is wrong with some centres, if anything: they put the share `mixed` of the rows across the
   * gaps, or else cut up the groups where the rows do not thin out.
   */
  faultOf(centres: Points): { readonly mixed?: number } | undefined {
    const { points, groups } = this;
    const labels = nearestLabels(points, centres, this.sample.metric);
    const mixed = shareMixed(groups, labels);
    const fault = mixed >= GAPS.mostMixed ? { mixed } : undefined;
    if (centres.count <= groups.length) return fault;

    const { overall, byCluster } = separationOf(this.sample, centres);
    const hasValleys = overall >= SEPARATION.slight;
    // In many columns a graph shows only the widest of the gaps.
    if (hasValleys && points.width > GAPS.mostSimpleColumns) return undefined;
    // Round groups that touch can make one piece of the graph, yet each has its valleys.
    const areClear = overall >= SEPARATION.clear && Math.min(...byCluster) >= SEPARATION.slight;
    if (fault || areClear) return fault;

    // Beside a few rows that lie apart, the bulk is better off in segments than in one piece.
    const largest = Math.max(...groups.map(({ length }) => length));
    if (largest > (1 - SEPARATION.minorShare) * points.count) return undefined;
    if (thicknessInside(groups, this.lists, labels) < GAPS.thin ** 2) return undefined;
    // Valleys show between round groups that touch, but the hole of a ring passes for one too.
    const byMeans = nearestLabels(points, this.means(), this.sample.metric);
    return hasValleys && shareMixed(groups, byMeans) < GAPS.mostMixed ? undefined : {};
  }

  means(): Points {
    const { points, groups, sample } = this;
    const data = { points, weights: new Float64Array(points.count).fill(1) };
    const means = Points.zeros(groups.length, points.width);
    groups.forEach((rows, at) =>
      placeCentre(means.row(at), data, Int32Array.from(rows), sample.metric),
    );
    return means;
  }
}
