import { F, type DataFrame } from "../../../dataframe/index.js";
import type { Run } from "../../fit/run.js";
import type { Points, Sample, WeightedPoints } from "../../numeric/points.js";
import type { Space } from "../../numeric/space.js";
import type { Totals } from "../../numeric/totals.js";
import type { ChunkLimits, Engine, PackedRows, Profile, SampleRates } from "../engine.js";
import { findCanopies } from "./canopy-walk.js";
import { ChunkFit } from "./chunks.js";
import { collectAs } from "./collect.js";
import { matrix, nearestMatch, scaled } from "./expressions.js";
import { checkCentres, MAX_LITERAL_VALUES } from "./limits.js";
import { addMemberships, matchPruned, type Canopies } from "./pruning.js";
import { drawRows } from "./sample.js";
import { farRows, sumCells, totalsOf, type Cell } from "./totals.js";

/** Distinct rows as a cached table, with the columns that `foldRows` describes. */
export class PackedTable implements PackedRows {
  constructor(
    readonly engine: Engine,
    readonly frame: DataFrame,
    readonly profile: Profile,
    private readonly run: Run,
    /** The canopies whose memberships the rows hold, if they do. */
    private readonly grouping?: Canopies,
  ) {}

  async sample(space: Space, rates: SampleRates): Promise<Sample> {
    checkCentres(rates.centres);
    return await drawRows(this.startPass(space), space.metric, rates, this.run);
  }

  async assign(space: Space, centres: Points, farthest: number): Promise<Totals> {
    checkCentres(centres);
    const matched = this.match(space, centres);
    // One query could give both only by shuffling every row, or with the top-k aggregates of 4.2.
    const [cells, far] = await Promise.all([
      collectAs<Cell>(sumCells(matched, matrix(centres), space.metric), this.run),
      farRows(matched, farthest, centres.width, this.run),
    ]);
    return { ...totalsOf(cells, centres.count, space.metric), farthest: far };
  }

  async fitChunks(space: Space, start: Points, limits: ChunkLimits): Promise<Totals[]> {
    checkCentres(start);
    const chunks = new ChunkFit(this.startPass(space), space.metric, start, limits, this.run);
    return await chunks.fit(this.profile.blocks);
  }

  canopies(space: Space, radius: number, limit: number): Promise<WeightedPoints> {
    const rules = { metric: space.metric, radius, limit };
    return findCanopies(this.startPass(space), this.profile.blocks, rules, this.run);
  }

  async withCanopies(space: Space, points: Points, radius: number): Promise<PackedRows> {
    checkCentres(points);
    const grouping = { points, radius };
    const members = addMemberships(this.startPass(space), grouping, space.metric).drop("row");
    return new PackedTable(
      this.engine,
      await this.run.cache(members),
      this.profile,
      this.run,
      grouping,
    );
  }

  private match(space: Space, centres: Points): DataFrame {
    const { grouping } = this;
    const rows = this.startPass(space);
    // Pruning sends the length from each canopy to each centre. Without it the result is the same.
    if (grouping && grouping.points.count * centres.count <= MAX_LITERAL_VALUES) {
      return matchPruned(rows, centres, grouping, space.metric);
    }
    return rows.withColumns({
      match: nearestMatch(F.col("row"), matrix(centres), space.metric),
      distances: F.lit(centres.count),
    });
  }

  /** Counts a pass, and gives the rows with their scaled values in `row`. */
  private startPass({ scaling }: Space): DataFrame {
    this.run.countPass();
    return this.frame.withColumn("row", scaled(F.col("values"), scaling));
  }
}
