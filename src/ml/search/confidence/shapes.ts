import { largestFirst, range, sum } from "../../numeric/arrays.js";
import { placeCentre } from "../../numeric/centre.js";
import { DisjointSets } from "../../numeric/disjoint-sets.js";
import { membersOf } from "../../numeric/members.js";
import { euclidean } from "../../numeric/metric.js";
import { nearestLabels } from "../../numeric/nearest.js";
import { nearestNeighbours, type NeighbourLists } from "../../numeric/neighbours.js";
import { Points } from "../../numeric/points.js";
import { SHAPES } from "../constants.js";
import type { SearchSample } from "../search-sample.js";
import { drawEvenly } from "./draw-evenly.js";
import { jittered } from "./jitter.js";

/** Up to `most` rows in the data's own proportions, fit to be joined to their neighbours. */
export function rowsForGraph({ rows, metric, random }: SearchSample, most: number): Points {
  const { points } = drawEvenly(rows, [Int32Array.from(range(rows.points.count))], most);
  return jittered(points, metric.numbers, random);
}

/**
 * Whether the rows fall into components that centres cannot tell apart, such as rings or long bars.
 * That is so if the components' own means mix them up, or if the given centres do, although there
 * are as many centres as components.
 */
export function hasOddShapes(sample: SearchSample, centres: Points): boolean {
  const { width } = centres;
  if (width < 2 || width > SHAPES.mostColumns || sample.metric.numbers < width) return false;
  const affordable = Math.floor(Math.sqrt(SHAPES.mostTerms / width));
  const points = rowsForGraph(sample, Math.min(SHAPES.rows, affordable));
  if (points.count <= SHAPES.leastRows) return false;
  const lists = nearestNeighbours(points, Math.max(...SHAPES.looks.map((look) => look.neighbours)));
  return SHAPES.looks.some(
    (look) => mixedByCentres(findComponents(lists, look), points, centres) > look.mostMixed,
  );
}

function mixedByCentres(
  components: readonly Int32Array[],
  points: Points,
  centres: Points,
): number {
  if (components.length < 2) return 0;
  const { width } = points;
  const metric = euclidean(width);
  const data = { points, weights: new Float64Array(points.count).fill(1) };
  const means = Points.zeros(components.length, width);
  components.forEach((rows, component) => placeCentre(means.row(component), data, rows, metric));
  const tried = centres.count >= components.length ? [means, centres] : [means];
  return Math.max(
    ...tried.map((some) => shareMixed(components, nearestLabels(points, some, metric))),
  );
}

/**
 * The sizeable sets of rows that are joined by near neighbours, without the rows that lie alone.
 */
function findComponents(lists: NeighbourLists, look: (typeof SHAPES.looks)[number]): Int32Array[] {
  const { count, length, nodes, costs } = lists;
  const reaches = range(count).map((row) => costs[row * length + look.neighbours - 1]);
  const sparse = new Set(largestFirst(reaches).slice(0, SHAPES.sparseShare * count));
  const sets = new DisjointSets(count);
  nodes.forEach((other, entry) => {
    if (entry % length >= look.neighbours) return;
    const row = Math.floor(entry / length);
    if (look.joinsSparse || !(sparse.has(row) || sparse.has(other))) sets.join(row, other);
  });
  const least = Math.max(2 * look.neighbours, SHAPES.leastShare * count);
  return membersOf(sets.names())
    .map((rows) => rows.filter((row) => !sparse.has(row)))
    .filter((rows) => rows.length >= least);
}

/**
 * The share of the components' rows that are in a cluster which belongs mostly to another
 * component.
 */
export function shareMixed(components: readonly Int32Array[], labels: Int32Array): number {
  const counts = membersOf(labels).map(() => components.map(() => 0));
  components.forEach((rows, component) => rows.forEach((row) => counts[labels[row]][component]++));
  return 1 - sum(counts.map((byComponent) => Math.max(...byComponent))) / sum(counts.flat());
}
