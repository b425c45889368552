import * as z from "zod/mini";
import type { Column, DataFrame } from "../../dataframe/index.js";
import type { Engine } from "../engine/engine.js";
import { range } from "../numeric/arrays.js";
import { CentreIndex } from "../numeric/centre-index.js";
import { HeadIndex } from "../numeric/head-index.js";
import { areManyFloats } from "../numeric/many-centres.js";
import { costFunction, widthOf, type CostFunction, type Metric } from "../numeric/metric.js";
import { nearestOfAll } from "../numeric/nearest-of-all.js";
import { emptyMatches, nearestCentre, type Match, type Matches } from "../numeric/nearest.js";
import { Points } from "../numeric/points.js";
import type { Space } from "../numeric/space.js";
import type { Labeller } from "./labeller.js";
import { packedFloats, packFloats } from "./packed-floats.js";
import { checked, type SavedModel } from "./saved-model.js";
import type { Json } from "./summary.js";

/** Labelling this many rows takes about as long as indexing many centres. */
const ROWS_WORTH_AN_INDEX = 1000;

/** Gives each row to its nearest centre. */
export class CentroidLabeller implements Labeller {
  readonly metric: Metric;
  private readonly between: CostFunction;
  private readonly hasManyFloats: boolean;
  private index: CentreIndex | undefined;
  private heads: HeadIndex | undefined;
  private rowsSeen = 0;

  constructor(
    private readonly space: Space,
    readonly centres: Points,
  ) {
    this.metric = space.metric;
    this.between = costFunction(space.metric);
    this.hasManyFloats = areManyFloats(centres, space.metric);
  }

  /** Throws if the state does not fit the rest of the model. */
  static restore({ space, state, summary }: SavedModel): CentroidLabeller {
    const width = widthOf(space.metric);
    if (z.object({ floats: z.string() }).safeParse(state).success) {
      const { floats } = checked(z.object({ floats: packedFloats(summary.k * width) }), state);
      return new CentroidLabeller(space, new Points(new Float64Array(floats), width));
    }
    const centre = z.array(z.number()).check(z.length(width));
    const { centres } = checked(
      z.object({ centres: z.array(centre).check(z.length(summary.k)) }),
      state,
    );
    return new CentroidLabeller(space, Points.of(centres));
  }

  reordered(order: readonly number[]): CentroidLabeller {
    return new CentroidLabeller(this.space, this.centres.pick(order));
  }

  matchRow(row: Float64Array): Match {
    const heads = this.headsAfter(1);
    if (!heads) return nearestCentre(row, this.centres, this.between);
    const match = emptyMatches(1);
    heads.assign(new Points(row, row.length), match);
    return { cluster: match.clusters[0], cost: match.costs[0] };
  }

  matchRows(rows: Points, into: Matches): void {
    const heads = this.headsAfter(rows.count);
    if (heads) heads.assign(rows, into);
    else if (this.hasManyFloats)
      nearestOfAll(rows, Int32Array.from(range(rows.count)), this.centres, into);
    else (this.index ??= new CentreIndex(this.centres, this.metric)).assign(rows, into);
  }

  /** Counts some more rows, and gives the index of many centres once that pays. */
  private headsAfter(rows: number): HeadIndex | undefined {
    if (!this.hasManyFloats || (this.rowsSeen += rows) < ROWS_WORTH_AN_INDEX) return undefined;
    return (this.heads ??= new HeadIndex(this.centres));
  }

  async plan(engine: Engine, frame: DataFrame, values: Column, output: string): Promise<DataFrame> {
    return frame.withColumn(output, await engine.nearest(values, this.space, this.centres));
  }

  toJSON(): Json {
    if (this.hasManyFloats) {
      return { floats: packFloats(new Float32Array(this.centres.values), 0) };
    }
    return { centres: this.centres.rows().map((centre) => [...centre]) };
  }
}
