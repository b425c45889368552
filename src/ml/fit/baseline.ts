// What a model keeps of its rows' spread, so that drift can be judged later.
import { isDigest } from "../features/digest.js";
import type { Category, Slot } from "../features/feature.js";
import { SHARED_BY } from "../features/rare-text.js";
import type { Baseline, Edges } from "../model/drift/baseline.js";
import { columnOf, costsIn, matchAll } from "../model/drift/measures.js";
import { rowsToCompare, shareAbove, tally } from "../model/drift/measures.js";
import type { Labeller } from "../model/labeller.js";
import { pick, range, sum } from "../numeric/arrays.js";
import { Points, type Sample } from "../numeric/points.js";
import { Random } from "../numeric/random.js";
import { shuffleSample, thin } from "../numeric/sample.js";
import type { SearchSample } from "../search/search-sample.js";
import type { PreparedRows, PrepareSettings } from "./prepare.js";

/** The shares of fewer rows would say nothing of their source, and much of each row. */
const FEWEST_ROWS = 30;
const TAIL = [0.95, 0.99, 0.998];
const QUANTILES = [0.002, 0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, ...TAIL];
/** Edges need only be near the quantiles, so no more rows than this are sorted to find them. */
const SORTED_ROWS = 2500;
/** Edges lie on a grid with about this many steps across a column's spread. */
const GRID_STEPS = 64;
/** An edge stands this many steps from its grid point, and so off round values. */
const OFF_GRID = 0.625;
/** Costs have edges beyond the last quantile, at these multiples, where a new group would lie. */
const BEYOND = [1.5, 3];
/** Of free text, the commonest terms are watched, by whether a row has them. */
const TERMS_WATCHED = 50;
const DIGITS = 5;

/** `search` spares a pass, if the fit has such a sample. The labeller takes the rows' own codes. */
export async function measureBaseline(
  rows: PreparedRows,
  settings: Pick<PrepareSettings, "weightColumn" | "seed">,
  labeller: Labeller,
  search?: SearchSample,
): Promise<Baseline | undefined> {
  const { layout, packed } = rows;
  if (packed.profile.rows < FEWEST_ROWS) return undefined;
  const size = rowsToCompare(layout.width, labeller.centres.count);
  const held = search?.data.isWhole
    ? { ...search.rows, weights: search.rows.copies }
    : settings.weightColumn === undefined
      ? search?.rows
      : undefined;
  const { sample } = thin(held ?? (await drawEvenly(rows, size, settings.seed)), size);
  const { points, weights } = sample;
  const matches = matchAll(labeller, points);
  const even = evenRows(sample);
  const ofCosts = (costs: Float64Array, quantiles: number[]): Edges => {
    const edges = edgesFor(pick(costs, even), quantiles);
    const beyond = BEYOND.map((times) => times * Math.max(0, ...edges));
    return withShares([...edges, ...beyond], costs, weights);
  };
  const parts = layout.slots
    .filter(({ feature }) => feature.kind !== "category" && layout.slots.length > 1)
    .map((slot) => ({
      column: slot.start,
      edges: ofCosts(costsIn(slot, points, matches, labeller), TAIL),
    }));
  return {
    rows: effectiveRows(sample, packed.profile.rows),
    numbers: layout.slots.flatMap((slot) => numberEdges(slot, sample, even)),
    categories: layout.slots.flatMap((slot) => categoryShares(slot, sample, rows)),
    costs: [{ edges: ofCosts(matches.costs, QUANTILES) }, ...parts],
  };
}

/** Scaled rows, each weighted by the rows that it stands for, whatever the weight column says. */
async function drawEvenly(
  { packed, space }: PreparedRows,
  size: number,
  seed: number,
): Promise<Sample> {
  const { distinctRows, weight, means } = packed.profile;
  const random = new Random(seed);
  // Half of the chances go by weight, so that a row with many copies is not missed.
  const perRow = distinctRows <= size ? 1 : size / 2 / distinctRows;
  const perWeight = size / 2 / weight;
  const centres = Points.zeros(1, means.length);
  const rates = { perRow, perWeight, perCost: 0, centres, seed: random.below(2 ** 32) };
  const drawn = await packed.sample(space, rates);
  // A weight w comes back as W = w / chance, with chance = perRow + w * perWeight. So:
  const oneInHowMany = (found: number): number => Math.max(1, (1 - perWeight * found) / perRow);
  const weights = drawn.weights.map((found, row) => drawn.copies[row] * oneInHowMany(found));
  return shuffleSample({ ...drawn, weights }, random);
}

/** The fitted rows are a sample of their source, and these are a sample of those: the errors add. */
function effectiveRows({ weights, copies }: Sample, fitted: number): number {
  const ofDrawing = sum(weights.map((weight, row) => weight * Math.max(0, weight - copies[row])));
  return Math.ceil(1 / (1 / fitted + ofDrawing / sum(weights) ** 2));
}

/** Rows at equal steps of weight, so that a heavy row comes as often as it should. */
function evenRows({ weights, copies }: Sample): number[] {
  const step = sum(weights) / Math.min(SORTED_ROWS, sum(copies));
  const rows: number[] = [];
  let reached = 0;
  weights.forEach((weight, row) => {
    reached += weight;
    while ((rows.length + 0.5) * step < reached) rows.push(row);
  });
  return rows;
}

function numberEdges(
  { feature, start, width }: Slot,
  { points, weights }: Sample,
  even: readonly number[],
): Baseline["numbers"] {
  if (feature.kind === "category") return [];
  const isText = feature.kind === "text";
  return range(isText ? Math.min(width, TERMS_WATCHED) : width)
    .filter((place) => !isText || !isDigest(feature.terms[place]))
    .map((place) => {
      const values = columnOf(points, start + place);
      const edges = withShares(isText ? [0] : edgesFor(pick(values, even)), values, weights);
      return { column: start + place, edges };
    });
}

/** Round values near the quantiles. None is a row's own, and none lies among the outermost few. */
function edgesFor(values: Float64Array, quantiles = QUANTILES): number[] {
  const sorted = values.sort();
  const margin = Math.min(SHARED_BY - 1, (sorted.length - 1) >> 1);
  const rankOf = (quantile: number): number =>
    Math.max(margin, Math.min(sorted.length - 1 - margin, Math.floor(quantile * sorted.length)));
  const [low, median, high] = [0.05, 0.5, 0.95].map((quantile) => sorted[rankOf(quantile)]);
  const edges = quantiles.flatMap((quantile) => {
    const rank = rankOf(quantile);
    const value = sorted[rank];
    const spread = Math.max(high - low, Math.abs(value - median)) || Math.abs(value) || 1;
    const step = 2 ** Math.floor(Math.log2(spread / GRID_STEPS));
    // A value that rows share gets an edge on each side, so that any move away shows.
    const isShared = sorted[rank - 1] === value || sorted[rank + 1] === value;
    const sides = isShared ? [-OFF_GRID, OFF_GRID] : [quantile < 0.5 ? -OFF_GRID : OFF_GRID];
    return sides.map((side) => step * (Math.round(value / step) + side));
  });
  return [...new Set(edges)].filter(Number.isFinite).sort((left, right) => left - right);
}

function withShares(edges: readonly number[], values: Float64Array, weights: Float64Array): Edges {
  return edges.map((edge) => [edge, rounded(shareAbove(values, weights, edge))]);
}

function categoryShares(
  { feature, start: column }: Slot,
  { points, weights }: Sample,
  { rare }: PreparedRows,
): Baseline["categories"] {
  if (feature.kind !== "category") return [];
  const total = sum(weights);
  const shares: [Category, number][] = [];
  let others = 0;
  for (const [code, weight] of [...tally(columnOf(points, column), weights)].sort(
    ([a], [b]) => a - b,
  )) {
    const value = feature.values[code] as Category | undefined;
    const isListed = value !== undefined && !isDigest(value) && !rare.get(feature.name)?.has(value);
    if (isListed) shares.push([value, rounded(weight / total)]);
    // As in Good and Turing's estimate, a row counts if its category would be rare without it.
    if (!isListed || weight <= SHARED_BY) others += weight;
  }
  return [{ column, shares, others: rounded(others / total) }];
}

function rounded(value: number): number {
  return Number(value.toPrecision(DIGITS));
}
