import { F, type Column, type DataFrame } from "../../../dataframe/index.js";
import type { Run } from "../../fit/run.js";
import { range, sum } from "../../numeric/arrays.js";
import { hasSettled, movement } from "../../numeric/centre.js";
import type { Metric } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import { addTotals, type Totals } from "../../numeric/totals.js";
import { nextCentres } from "../../numeric/update.js";
import { MAX_CHUNK_RESULTS, type ChunkLimits } from "../engine.js";
import { collectAs } from "./collect.js";
import { matrix, nearestMatch } from "./expressions.js";
import { MAX_LITERAL_VALUES } from "./limits.js";
import { sumCells, totalsOf, type Cell } from "./totals.js";

/** The most blocks whose totals the client holds at once. */
const MOST_BLOCKS_AT_ONCE = 512;

/** Lloyd's iteration in every block of some scaled rows, with one query for a step of many blocks. */
export class ChunkFit {
  constructor(
    private readonly rows: DataFrame,
    private readonly metric: Metric,
    private readonly start: Points,
    private readonly limits: ChunkLimits,
    private readonly run: Run,
  ) {}

  async fit(blocks: number): Promise<Totals[]> {
    const batchSize = Math.min(
      MOST_BLOCKS_AT_ONCE,
      Math.floor(MAX_LITERAL_VALUES / this.start.values.length),
    );
    const runLength = Math.ceil(blocks / MAX_CHUNK_RESULTS);
    const runs = new Map<number, Totals>();
    for (let first = 0; first < blocks; first += batchSize) {
      const batch = range(Math.min(batchSize, blocks - first)).map((index) => first + index);
      const fitted = await this.fitBlocks(batch);
      for (const [block, totals] of [...fitted].sort(([left], [right]) => left - right)) {
        const index = Math.floor(block / runLength);
        const before = runs.get(index);
        runs.set(index, before ? addTotals([before, totals], 0) : totals);
      }
    }
    return [...runs.values()];
  }

  /** The last totals of each block that has rows. */
  private async fitBlocks(blocks: readonly number[]): Promise<Map<number, Totals>> {
    const { start, limits } = this;
    const { gain = 0 } = limits;
    const byMeans: Metric = { ...this.metric, update: "mean" };
    const latest = new Map<number, Totals>();
    let moving = new Map(blocks.map((block) => [block, start]));
    for (let iteration = 0; iteration < limits.maxIterations && moving.size > 0; iteration++) {
      const cellsByBlock = await this.assign(moving);
      const stillMoving = new Map<number, Points>();
      for (const [block, centres] of moving) {
        const cells = cellsByBlock.get(block);
        if (!cells) continue;
        const totals = totalsOf(cells, start.count, this.metric);
        const before = latest.get(block);
        latest.set(block, { ...totals, distances: totals.distances * (iteration + 1) });
        if (gain > 0 && before && sum(totals.costs) >= sum(before.costs) * (1 - gain)) continue;
        // With no far rows to go to, an empty cluster stays where it is.
        const next = nextCentres(centres, totalsOf(cells, start.count, byMeans), byMeans);
        if (!hasSettled(movement(centres.values, next.values, byMeans), limits.movement)) {
          stillMoving.set(block, next);
        }
      }
      moving = stillMoving;
    }
    return latest;
  }

  /** Assigns the rows of some blocks, each to its own centres. */
  private async assign(centresByBlock: ReadonlyMap<number, Points>): Promise<Map<number, Cell[]>> {
    const blocks = F.lit(Int32Array.from(centresByBlock.keys()));
    const allCentres: Column = F.array(...[...centresByBlock.values()].map(matrix));
    const centres: Column = allCentres.getItem(F.col("slot"));
    const matched = this.rows
      .withColumn("slot", F.array_position(blocks, F.col("block")).minus(1))
      .where(F.col("slot").gte(0))
      .withColumns({
        match: nearestMatch(F.col("row"), centres, this.metric),
        distances: F.lit(this.start.count),
      });
    // Grouping by the partition too spares a shuffle.
    const query = sumCells(matched, centres, this.metric, ["partition", "block"]);

    const cellsByBlock = new Map<number, Cell[]>();
    for (const cell of await collectAs<Cell & { block: number }>(query, this.run)) {
      const cells = cellsByBlock.get(cell.block);
      if (cells) cells.push(cell);
      else cellsByBlock.set(cell.block, [cell]);
    }
    return cellsByBlock;
  }
}
