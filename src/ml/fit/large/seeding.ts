import {
  EXACT,
  type CellTree,
  type ClusterSums,
  type LargeRows,
} from "../../engine/large-types.js";
import { sum } from "../../numeric/arrays.js";
import { toFloatCentres } from "../../numeric/many-centres.js";
import type { Metric } from "../../numeric/metric.js";
import { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";

/** Borders between cells cut clusters in two, so a cell is as large as one task can well take. */
const CELL = { mostCentres: 384, leastCentres: 32, centreValues: 2 ** 17, rowValues: 2 ** 25 };

/** A cell finds this many leaves for each centre of its share, and the best of all are kept. */
const LEAVES_PER_CENTRE = 2;
const ROWS_PER_LEAF = 40;
const LEAST_ROWS = 4096;
const ITERATIONS = 4;

type Cells = Pick<ClusterSums, "distinct" | "costs">;

/**
 * Up to k centres, found on the executors in two levels. A few coarse centres part the rows into
 * cells, as canopies do, and each cell is then clustered by one task.
 */
export async function seedCentres(
  rows: LargeRows,
  { k, distinctRows, metric }: { k: number; distinctRows: number; metric: Metric },
  random: Random,
): Promise<Points> {
  const width = metric.numbers;
  const refine = async (coarse: Points, cells: Cells, count: number): Promise<Points> => {
    const leaves = shareOut(LEAVES_PER_CENTRE * count, cells);
    const chances = leaves.map((wanted, cell) => {
      const drawn = Math.min(Math.max(LEAST_ROWS, ROWS_PER_LEAF * wanted), CELL.rowValues / width);
      return Math.min(1, drawn / cells.distinct[cell]);
    });
    const plan = { leaves, chances, iterations: ITERATIONS, seed: random.below(2 ** 32) };
    const trees = await rows.fitCells(coarse, plan);
    // A draw can miss every row that has weight.
    if (trees.length === 0) return coarse;
    return toFloatCentres(cutTrees(trees, chances, count, width), metric);
  };

  const all = { distinct: Float64Array.of(distinctRows), costs: Float64Array.of(1) };
  const perCell = Math.max(
    CELL.leastCentres,
    Math.min(CELL.mostCentres, CELL.centreValues / width),
  );
  if (k <= perCell) return refine(Points.zeros(1, width), all, k);
  const coarse = await refine(Points.zeros(1, width), all, Math.ceil(k / perCell));
  return refine(coarse, await rows.addUp(coarse, EXACT, false), k);
}

/** Shares leaves out, half by rows and half by cost. What a cell has no rows for goes to others. */
function shareOut(total: number, { distinct, costs }: Cells): number[] {
  const [rows, cost] = [sum(distinct), sum(costs) || 1];
  const shares = [...distinct].map((count, cell) => (count / rows + costs[cell] / cost) / 2);
  for (let offered = total; ; offered *= 1.1) {
    const leaves = shares.map((share, cell) =>
      Math.min(distinct[cell], Math.ceil(offered * share)),
    );
    if (sum(leaves) >= Math.min(total, rows)) return leaves;
  }
}

/** Makes the cheapest merges of all the trees, until `count` centres are left. */
function cutTrees(
  trees: readonly CellTree[],
  chances: readonly number[],
  count: number,
  width: number,
): Points {
  const merges = trees.flatMap((tree) => {
    // Rounding must not put a merge before one that it builds on.
    let cost = 0;
    return Array.from(tree.costs, (own, at) => {
      cost = Math.max(cost, own / chances[tree.cell]);
      return { tree, at, cost };
    });
  });
  merges.sort((left, right) => left.cost - right.cost);
  const surplus = Math.max(0, trees.length + merges.length - count);
  for (const { tree, at } of merges.slice(0, surplus)) merge(tree, at, width);
  const kept = trees.flatMap(({ centres, weights }) =>
    [...weights.keys()]
      .filter((leaf) => weights[leaf] > 0)
      .map((leaf) => centres.subarray(leaf * width, (leaf + 1) * width)),
  );
  return Points.of(kept, width);
}

function merge({ centres, weights, from, into }: CellTree, at: number, width: number): void {
  const [gone, kept] = [from[at], into[at]];
  weights[kept] += weights[gone];
  const share = weights[gone] / weights[kept];
  for (let column = 0; column < width; column++) {
    centres[kept * width + column] +=
      share * (centres[gone * width + column] - centres[kept * width + column]);
  }
  weights[gone] = 0;
}
