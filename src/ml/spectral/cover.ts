import type { Nodes } from "../engine/graph-types.js";
import type { PreparedRows } from "../fit/prepare.js";
import { pick, range } from "../numeric/arrays.js";
import { FloatRows } from "../numeric/float-rows.js";
import { membersOf } from "../numeric/members.js";
import { euclidean } from "../numeric/metric.js";
import { nearestLabels } from "../numeric/nearest.js";
import { nearestNeighbours } from "../numeric/neighbours.js";
import { Points } from "../numeric/points.js";
import { addScaled } from "../numeric/vectors.js";

/**
 * Centres that outline the sample, each the mean of about `rowsEach` of its rows. One with fewer
 * than `leastRows` is dropped, or a single sampled row would hide its whole group.
 */
const OUTLINE = { mostCentres: 200, rowsEach: 20, leastRows: 5, terms: 2 ** 26, nodesEach: 80 };

/** The rows farthest from the outline that one pass returns. Each is compared with all the others. */
const CANDIDATES = { most: 1000, least: 64, values: 2 ** 18, nodesEach: 8 };

/**
 * A candidate is uncovered if fewer than `nodes` sampled rows lie within `reach` times the distance
 * to its `neighbours`-th nearest candidate. That passes over lone outliers and a cloud's thin edge,
 * which would only bridge the gaps between clusters.
 */
const UNCOVERED = { neighbours: 12, nodes: 20, reach: 2 };

/** A large far group can crowd a small one out of a pass. It then joins the outline for the next. */
const MOST_PASSES = 3;
const NEW_CENTRES = 32;

/** Adds to a uniform sample the small, far groups of rows that it has missed or barely touched. */
export async function coverFarGroups(
  sample: Nodes,
  { packed, space }: PreparedRows,
): Promise<Nodes> {
  const { count, width } = sample.rows;
  const affordable = Math.min(CANDIDATES.values / width, count / CANDIDATES.nodesEach);
  const wanted = Math.max(CANDIDATES.least, Math.min(CANDIDATES.most, Math.floor(affordable)));
  let nodes = sample;
  let centres = outlineOf(sample.rows);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const { points, weights } = (await packed.assign(space, centres, wanted)).farthest;
    const candidates = new FloatRows(Float32Array.from(points.values), width);
    const found = uncovered(candidates, nodes.rows);
    if (found.length > 0) nodes = nodes.adding(candidates.pick(found), pick(weights, found));
    if (found.length < wanted / 2) break;
    const spacing = Math.ceil(found.length / NEW_CENTRES);
    centres = centres.concat(points.pick(found.filter((_, at) => at % spacing === 0)));
  }
  return nodes;
}

/** The rows come in random order, so the first are a sample of them. */
function outlineOf(rows: FloatRows): Points {
  const { mostCentres, rowsEach, leastRows, terms, nodesEach } = OUTLINE;
  const affordable = Math.min(rows.count / nodesEach, Math.sqrt(terms / rowsEach / rows.width));
  const count = Math.min(mostCentres, Math.ceil(affordable));
  const points = rows.pick(range(Math.min(rows.count, count * rowsEach))).toPoints();
  const labels = nearestLabels(points, points.pick(range(count)), euclidean(rows.width));
  const means = membersOf(labels)
    .filter(({ length }) => length >= Math.min(leastRows, points.count))
    .map((members) => {
      const mean = new Float64Array(rows.width);
      for (const row of members) addScaled(mean, 1 / members.length, points.row(row));
      return mean;
    });
  return Points.of(means);
}

/** The candidates that the nodes do not cover. A node covers itself. */
export function uncovered(candidates: FloatRows, nodes: FloatRows): number[] {
  const { neighbours, reach } = UNCOVERED;
  if (candidates.count <= neighbours) return [];
  const { costs } = nearestNeighbours(candidates.toPoints(), neighbours);
  return range(candidates.count).filter((candidate) => {
    const point = candidates.row(candidate);
    const limit = reach ** 2 * costs[(candidate + 1) * neighbours - 1];
    let near = 0;
    for (let node = 0; node < nodes.count && near < UNCOVERED.nodes; node++) {
      const cost = nodes.costUpTo(point, node, limit);
      if (cost === 0) return false;
      if (cost <= limit) near++;
    }
    return near < UNCOVERED.nodes;
  });
}
