import { quote } from "../../../common/wording.js";
import { formatNumber, formatNumbers } from "../../../display/numbers.js";
import type { Feature, RowLayout } from "../../features/feature.js";
import { costToDistance } from "../../numeric/metric.js";
import type { Matches } from "../../numeric/nearest.js";
import type { WeightedPoints } from "../../numeric/points.js";
import { expand, type Scaling } from "../../numeric/space.js";
import type { ModelCore } from "../saved-model.js";
import type { Scorer } from "../scorer.js";
import type { Baseline } from "./baseline.js";
import type { Share } from "./evidence.js";
import { columnOf, costsIn, shareAbove, tally } from "./measures.js";
import type { DriftCheck } from "./types.js";

/** The share of one kind of row, then and now. */
export interface Comparison extends Pick<DriftCheck, "kind" | "column"> {
  /** Only a few are ever worded. */
  readonly rows: () => string;
  readonly before: Share;
  readonly now: Share;
  /** Whether only a rise counts. */
  readonly onlyRise?: boolean;
}

/** The new rows that got a cluster: scaled, and each of weight 1. */
export interface Labelled extends WeightedPoints, Matches {
  readonly layout: RowLayout;
}

export function compareMissing(
  { summary }: ModelCore,
  { slots, width }: RowLayout,
  raw: readonly Float64Array[],
): Comparison[] {
  const gaps = new Float64Array(width);
  for (const row of raw) {
    for (let column = 0; column < width; column++)
      if (!Number.isFinite(row[column])) gaps[column]++;
  }
  const fitted = new Map(Object.entries(summary.missing));
  return slots.map(({ feature: { name }, start, width }) => ({
    kind: "missing",
    column: name,
    rows: () => "with no value",
    before: shareOf(fitted.get(name) ?? 0, summary.rows + summary.skippedRows),
    now: shareOf(
      gaps.subarray(start, start + width).reduce((a, b) => Math.max(a, b)),
      raw.length,
    ),
  }));
}

export function compareClusters({ summary }: ModelCore, labelled: Labelled): Comparison[] {
  const { clusters, weights, layout } = labelled;
  const sizes = tally(clusters, weights);
  // The borders were fitted to these very rows. The more numbers a model has for each row, the less
  // its own sizes say about those that new rows will give.
  const rows = summary.rows / (1 + (summary.k * layout.width) / summary.rows);
  return summary.clusters.map(({ id, name, size }, position) => ({
    kind: "clusters",
    rows: () => `in cluster ${id}${name === undefined ? "" : ` (${quote(name)})`}`,
    before: { share: size / summary.rows, rows },
    now: shareOf(sizes.get(position) ?? 0, weights.length),
  }));
}

export function compareDistances(
  { summary, labeller }: Scorer,
  baseline: Baseline,
  labelled: Labelled,
): Comparison[] {
  const { points, weights, layout } = labelled;
  const { metric } = labeller;
  // A centre has moved towards its own m rows, so new ones lie farther, by up to about 1 / sqrt(m).
  const allowance = (1 + Math.sqrt(summary.k / summary.rows)) ** metric.exponent;
  const slots = new Map(layout.slots.map((slot) => [slot.start, slot]));
  return baseline.costs.flatMap(({ column, edges }) => {
    const slot = column === undefined ? undefined : slots.get(column);
    const costs = slot ? costsIn(slot, points, labelled, labeller) : labelled.costs;
    return edges.flatMap(([edge, above]) => {
      const distance = costToDistance(metric, Math.max(0, edge));
      const side = (word: string, before: number, now: number): Comparison => ({
        kind: "distances",
        column: slot?.feature.name,
        rows: () => `${word} than ${formatNumber(distance)} from their centre`,
        before: { share: before, rows: baseline.rows },
        now: { share: now, rows: weights.length },
        onlyRise: true,
      });
      const farther = side("more", above, shareAbove(costs, weights, edge * allowance));
      return slot
        ? farther
        : [farther, side("less", 1 - above, 1 - shareAbove(costs, weights, edge))];
    });
  });
}

export function compareNumbers(
  { space: { scaling } }: ModelCore,
  baseline: Baseline,
  { points, weights, layout }: Labelled,
): Comparison[] {
  const owners = layout.owners();
  return baseline.numbers.flatMap(({ column, edges }) => {
    const values = columnOf(points, column);
    const feature = owners[column];
    return edges.map(([edge, above], at): Comparison => {
      const now = shareAbove(values, weights, edge);
      // The smaller side says more: "below 3 went from 1% to 9%".
      const isUpper = feature.kind === "text" || above + now < 1;
      const rows = (): string => {
        const place = column - owners.indexOf(feature);
        const shown = formatNumbers(edges.map(([value]) => inInputUnits(value, column, scaling)));
        return describeSide(feature, place, `${isUpper ? "above" : "below"} ${shown[at]}`, scaling);
      };
      return {
        kind: "values",
        column: feature.name,
        rows,
        before: { share: isUpper ? above : 1 - above, rows: baseline.rows },
        now: { share: isUpper ? now : 1 - now, rows: weights.length },
      };
    });
  });
}

function inInputUnits(value: number, column: number, scaling: Scaling): number {
  const { unitLength, factors, offsets, knees } = scaling;
  return unitLength
    ? value
    : expand(value / factors[column] + offsets[column], knees?.[column] ?? 0);
}

function describeSide(feature: Feature, place: number, side: string, scaling: Scaling): string {
  if (feature.kind === "text") return `with the term ${quote(feature.terms[place])}`;
  const item = feature.kind === "vector" ? `with item ${place} ` : "";
  return `${item}${side}${scaling.unitLength ? " at unit length" : ""}`;
}

export function compareCategories(
  baseline: Baseline,
  { points, weights, layout }: Labelled,
): Comparison[] {
  const owners = layout.owners();
  return baseline.categories.flatMap(({ column, shares, others }): Comparison[] => {
    const feature = owners[column];
    if (feature.kind !== "category") return [];
    const found = tally(columnOf(points, column), weights);
    const counts = shares.map(([value]) => found.get(feature.values.indexOf(value)) ?? 0);
    const compared = (before: number, count: number): Omit<Comparison, "kind" | "rows"> => ({
      column: feature.name,
      before: { share: before, rows: baseline.rows },
      now: shareOf(count, weights.length),
    });
    return [
      ...shares.map(([value, share], at): Comparison => {
        const rows = (): string => `with ${quote(String(value))}`;
        return { kind: "values", rows, ...compared(share, counts[at]) };
      }),
      {
        kind: "unseen",
        rows: () => "with a category that the fit saw rarely or never",
        ...compared(
          others,
          counts.reduce((left, count) => left - count, weights.length),
        ),
        onlyRise: true,
      },
    ];
  });
}

function shareOf(count: number, rows: number): Share {
  return { share: count / rows, rows };
}
