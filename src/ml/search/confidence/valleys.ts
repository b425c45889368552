import { pick, range, sum } from "../../numeric/arrays.js";
import { placeCentre } from "../../numeric/centre.js";
import { costFunction, type Metric } from "../../numeric/metric.js";
import { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { SEPARATION } from "../rules.js";
import type { EvenDraw } from "./draw-evenly.js";
import { LineCounts } from "./line-counts.js";
import { jittered } from "./jitter.js";

/**
 * How far the rows thin out between two clusters: 0 if not at all, and 1 if there is a clean gap.
 */
export interface Valley {
  readonly between: readonly [number, number];
  readonly depth: number;
}

/** Each cluster is compared with this many of the nearest. */
const NEIGHBOURS = 5;
/** Two halves of a cluster each need a centre, and a row to measure from the other's. */
const LEAST_ROWS = 3;
/** Keeps rows that lie on the line itself inside a tube of no width. */
const ROUNDING = 1e-9;

/** What measuring a valley needs, computed once for all pairs of clusters. */
interface View {
  readonly draw: EvenDraw;
  readonly metric: Metric;
  /**
   * The centres of the even rows and of the odd rows. Each row is measured from the other half's.
   */
  readonly centres: readonly [Points, Points];
  /** For each cluster, each row's cost to it. */
  readonly costs: readonly Float64Array[];
  /** A number for each row, which every pair of clusters fills anew. */
  readonly scratch: { readonly places: Float64Array; readonly offsets: Float64Array };
}

/**
 * Measures the valley between each cluster and its nearest others. Rows are counted along the line
 * between the two centres, so the depth means the same in any number of columns.
 */
export function findValleys(rows: EvenDraw, fitted: Metric, random: Random): Valley[] {
  // Only squared distances tell where along a line a row lies.
  const metric: Metric = { ...fitted, exponent: 2, update: "mean" };
  const draw = { ...rows, points: jittered(rows.points, metric.numbers, random) };
  const centres = [centresOfHalf(draw, 0, metric), centresOfHalf(draw, 1, metric)] as const;
  const costs = costsToOtherHalf(draw.points, centres, metric);
  const scratch = { places: draw.weights.slice(), offsets: draw.weights.slice() };
  const view = { draw, metric, centres, costs, scratch };
  return neighbouringPairs(view).map((between) => ({
    between,
    depth: valleyDepth(view, between, random),
  }));
}

/**
 * Cross-fitting. In many columns a row pulls its own centre toward it, which would fake a valley.
 */
function centresOfHalf(draw: EvenDraw, half: number, metric: Metric): Points {
  const centres = Points.zeros(draw.members.length, draw.points.width);
  draw.members.forEach((rows, cluster) => {
    const own = rows.filter((row) => row % 2 === half);
    if (rows.length > 0) placeCentre(centres.row(cluster), draw, own.length ? own : rows, metric);
  });
  return centres;
}

function costsToOtherHalf(
  points: Points,
  centres: View["centres"],
  metric: Metric,
): Float64Array[] {
  const { values, width, count } = points;
  const between = costFunction(metric);
  return range(centres[0].count).map((cluster) => {
    const costs = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      costs[row] = between(values, row * width, centres[1 - (row & 1)].values, cluster * width);
    }
    return costs;
  });
}

function neighbouringPairs({ draw, metric, centres: [centres] }: View): [number, number][] {
  const between = costFunction(metric);
  const { values, width, count } = centres;
  const filled = range(count).filter((at) => draw.members[at].length >= LEAST_ROWS);
  const nearest = new Map(
    filled.map((own) => {
      const costs = range(count).map((other) =>
        between(values, own * width, values, other * width),
      );
      const others = filled.filter((other) => other !== own).sort((a, b) => costs[a] - costs[b]);
      return [own, others.slice(0, NEIGHBOURS)];
    }),
  );
  return [...nearest].flatMap(([own, others]) =>
    others
      .filter((other) => own < other || !nearest.get(other)?.includes(own))
      .map((other): [number, number] => [own, other]),
  );
}

/**
 * Counts the rows in a tube around the line, whichever cluster they are in. The two clusters' own
 * rows would thin out toward their border merely because their cells narrow there.
 */
function valleyDepth(view: View, pair: readonly [number, number], random: Random): number {
  const { draw, metric, centres, costs } = view;
  const [from, to] = pair;
  // Indexed by the half that a row is in.
  const lines = centres.map((half) => lineBetween(half.row(from), half.row(to), metric)).reverse();
  if (lines.some(({ cost }) => cost === 0)) return 0;
  const { places, offsets } = project(
    costs[from],
    costs[to],
    lines[0].cost,
    lines[1].cost,
    view.scratch,
  );

  const ends = pair.map((cluster) => {
    const rows = draw.members[cluster];
    const radius = pick(offsets, rows).sort()[Math.floor(SEPARATION.shareInTube * rows.length)];
    return { middle: sum(pick(places, rows)) / rows.length, radius };
  });
  const start = ends[0].middle;
  const length = ends[1].middle - start;
  if (length <= 0) return 0;
  const radius = Math.max(ends[0].radius, ends[1].radius) + ROUNDING * lines[0].cost;

  const counts = new LineCounts();
  for (let row = 0; row < places.length; row++) {
    if (offsets[row] > radius) continue;
    let place = places[row];
    for (const step of lines[row & 1].steps) place += step * (random.uniform() - 0.5);
    counts.add((place - start) / length, draw.weights[row]);
  }
  return counts.deepestValley();
}

/**
 * A place is 0 at one centre and 1 at the other. An offset is the squared distance from the line.
 */
function project(
  toStart: Float64Array,
  toEnd: Float64Array,
  evenCost: number,
  oddCost: number,
  scratch: View["scratch"],
): View["scratch"] {
  const { places, offsets } = scratch;
  for (let row = 0; row < places.length; row++) {
    const lineCost = row & 1 ? oddCost : evenCost;
    const place = 0.5 + (toStart[row] - toEnd[row]) / (2 * lineCost);
    places[row] = place;
    offsets[row] = toStart[row] - place * place * lineCost;
  }
  return scratch;
}

/**
 * The cost between two centres, and the share of it that each differing category makes. Rows are
 * spread over those steps, so one category alone opens no valley, but several that agree do.
 */
function lineBetween(
  from: Float64Array,
  to: Float64Array,
  metric: Metric,
): { cost: number; steps: number[] } {
  const { numbers, mismatchCosts } = metric;
  const cost = costFunction(metric)(from, 0, to, 0);
  const differing = mismatchCosts.filter((_, at) => from[numbers + at] !== to[numbers + at]);
  return { cost, steps: differing.map((mismatch) => mismatch / cost) };
}
