import { F, type DataFrame } from "../../../dataframe/index.js";
import type { CanopyCover } from "../../numeric/canopy-cover.js";
import type { StopRule } from "../../numeric/lloyd.js";
import { Points, type Sample, type WeightedPoints } from "../../numeric/points.js";
import type { Profile } from "../../numeric/profile.js";
import { Random } from "../../numeric/random.js";
import { shuffleSample } from "../../numeric/sample.js";
import type { Space } from "../../numeric/space.js";
import type { Totals } from "../../numeric/totals.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import type { Engine, PackedRows, SampleRates } from "../engine.js";
import type { LandmarkLabels, Nodes } from "../graph-types.js";
import { walkBlocks } from "./canopy-walk.js";
import { ChunkFit } from "./chunks.js";
import { matrix, nearestMatch, scaled } from "./expressions.js";
import { withNearestLandmark } from "./landmarks.js";
import { checkCentres, MAX_LITERAL_VALUES } from "./limits.js";
import { sqlNodes } from "./nodes.js";
import { addMemberships, matchPruned } from "./pruning.js";
import { sampleRows } from "./sample.js";
import { farRows, sumCells, totalsOf, type Cell } from "./totals.js";

/** Distinct rows as a cached table, with the columns that `foldRows` describes. */
export class PackedTable implements PackedRows {
  constructor(
    readonly engine: Engine,
    private readonly frame: DataFrame,
    readonly profile: Profile,
    private readonly run: Run,
    /** The canopies whose memberships the rows hold, if they do. */
    private readonly cover?: CanopyCover,
  ) {}

  async sample(space: Space, rates: SampleRates): Promise<Sample> {
    checkCentres(rates.centres);
    return await sampleRows(this.startPass(space), space.metric, rates, this.run);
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

  async fitChunks(space: Space, start: Points, limits: StopRule): Promise<Totals[]> {
    checkCentres(start);
    const chunks = new ChunkFit(this.startPass(space), space.metric, start, limits, this.run);
    return await chunks.fit(this.profile.blocks);
  }

  canopies(space: Space, radius: number, limit: number): Promise<WeightedPoints> {
    const rules = { metric: space.metric, radius, limit };
    return walkBlocks(this.startPass(space), this.profile.blocks, rules, this.run);
  }

  async withCanopies(space: Space, cover: CanopyCover): Promise<PackedRows> {
    checkCentres(cover.points);
    const members = addMemberships(this.startPass(space), cover).drop("row");
    return new PackedTable(
      this.engine,
      await this.run.cache(members),
      this.profile,
      this.run,
      cover,
    );
  }

  async drawNodes(space: Space, perRow: number, seed: number): Promise<Nodes> {
    const centres = Points.zeros(1, space.metric.numbers);
    const drawn = await this.sample(space, { perRow, perWeight: 0, perCost: 0, centres, seed });
    return sqlNodes(shuffleSample(drawn, new Random(seed)), this.run);
  }

  async assignToLandmarks(labels: LandmarkLabels): Promise<Totals> {
    const { space, centres, landmarks } = labels;
    const matched = withNearestLandmark(this.startPass(space), F.col("values"), "match", labels);
    const counted = matched.withColumn("distances", F.lit(landmarks.rows.count));
    const cells = await collectAs<Cell>(sumCells(counted, F.lit(null), space.metric), this.run);
    return totalsOf(cells, centres.count, space.metric);
  }

  private match(space: Space, centres: Points): DataFrame {
    const { cover } = this;
    const rows = this.startPass(space);
    // Pruning sends the length from each canopy to each centre. Without it the result is the same.
    if (cover && cover.points.count * centres.count <= MAX_LITERAL_VALUES) {
      return matchPruned(rows, centres, cover);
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
