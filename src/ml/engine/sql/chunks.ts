import { setImmediate } from "node:timers/promises";
import { F, type Column, type DataFrame } from "../../../dataframe/index.js";
import { range, sum } from "../../numeric/arrays.js";
import { lloyd, type Assigned, type LloydSteps, type StopRule } from "../../numeric/lloyd.js";
import type { Metric } from "../../numeric/metric.js";
import { isWithin, movement } from "../../numeric/movement.js";
import type { Points } from "../../numeric/points.js";
import { addTotals, type Totals } from "../../numeric/totals.js";
import { nextCentres } from "../../numeric/update.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import { MAX_CHUNK_RESULTS } from "../engine.js";
import { itemAt, matrix, nearestMatch } from "./expressions.js";
import { MAX_LITERAL_VALUES } from "./limits.js";
import { sumCells, totalsOf, type Cell } from "./totals.js";

/** The most blocks whose totals the client holds at once. */
const MOST_BLOCKS_AT_ONCE = 512;

/**
 * Lloyd's iteration in every block of some scaled rows, with one query for a step of many blocks.
 */
export class ChunkFit {
  /** The centres of the blocks that wait for the next query. */
  private waiting = new Map<number, Points>();
  private nextQuery: Promise<Map<number, Cell[]>> | undefined;

  constructor(
    private readonly rows: DataFrame,
    private readonly metric: Metric,
    private readonly start: Points,
    private readonly limits: StopRule,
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
      const fitted = await Promise.all(batch.map((block) => this.fitBlock(block)));
      for (const [at, totals] of fitted.entries()) {
        if (sum(totals.sizes) === 0) continue;
        const index = Math.floor(batch[at] / runLength);
        const before = runs.get(index);
        runs.set(index, before ? addTotals([before, totals], 0) : totals);
      }
    }
    return [...runs.values()];
  }

  /** The totals of the block's last assignment. */
  private async fitBlock(block: number): Promise<Totals> {
    const { start, limits, metric } = this;
    const byMeans: Metric = { ...metric, update: "mean" };
    const steps: LloydSteps<Assigned & { cells: Cell[]; totals: Totals }> = {
      assign: async (centres) => {
        const cells = await this.assignWithOthers(block, centres);
        const totals = totalsOf(cells, start.count, metric);
        return { centres, cells, totals, cost: sum(totals.costs) };
      },
      update({ centres, cells }) {
        // With no far rows to go to, an empty cluster stays where it is.
        const next = nextCentres(centres, totalsOf(cells, start.count, byMeans), byMeans);
        const converged = isWithin(movement(centres, next, byMeans), limits.movement);
        return converged ? { converged } : { centres: next, converged };
      },
    };
    const maxIterations = limits.maxIterations - 1;
    const { latest, costs } = await lloyd(steps, start, { ...limits, maxIterations });
    return { ...latest.totals, distances: latest.totals.distances * costs.length };
  }

  /**
   * Batches the requests that unconverged blocks make in one turn of the event loop into one query.
   */
  private async assignWithOthers(block: number, centres: Points): Promise<Cell[]> {
    this.waiting.set(block, centres);
    this.nextQuery ??= setImmediate().then(() => {
      const { waiting } = this;
      [this.waiting, this.nextQuery] = [new Map<number, Points>(), undefined];
      return this.assign(waiting);
    });
    return (await this.nextQuery).get(block) ?? [];
  }

  /** Assigns the rows of some blocks, each to its own centres. */
  private async assign(centresByBlock: ReadonlyMap<number, Points>): Promise<Map<number, Cell[]>> {
    const blocks = F.lit(Int32Array.from(centresByBlock.keys()));
    const allCentres: Column = F.array(...[...centresByBlock.values()].map(matrix));
    const centres: Column = itemAt(allCentres, F.col("slot"));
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
