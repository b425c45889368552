import * as z from "zod/mini";
import type { Column, DataFrame } from "../../dataframe/index.js";
import type { Engine } from "../engine/engine.js";
import { CentreIndex } from "../numeric/centre-index.js";
import { HeadIndex } from "../numeric/head-index.js";
import { areManyFloats } from "../numeric/many-centres.js";
import { costFunction, widthOf, type CostFunction, type Metric } from "../numeric/metric.js";
import { nearestCentre, type Match, type Matches } from "../numeric/nearest.js";
import { Points } from "../numeric/points.js";
import type { Space } from "../numeric/space.js";
import type { Labeller } from "./labeller.js";
import { packedFloats, packFloats } from "./packed-floats.js";
import { checked, type SavedModel } from "./saved-model.js";
import type { Json } from "./summary.js";

/** Labelling this many rows one by one takes about as long as indexing many centres. */
const ROWS_WORTH_AN_INDEX = 1000;

/** Gives each row to its nearest centre. */
export class CentroidLabeller implements Labeller {
  readonly metric: Metric;
  private readonly between: CostFunction;
  private index: CentreIndex | HeadIndex | undefined;
  private singleRows = 0;

  constructor(
    private readonly space: Space,
    readonly centres: Points,
  ) {
    this.metric = space.metric;
    this.between = costFunction(space.metric);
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
    if (++this.singleRows === ROWS_WORTH_AN_INDEX) this.index ??= this.headIndex();
    if (!(this.index instanceof HeadIndex)) return nearestCentre(row, this.centres, this.between);
    const match = { clusters: new Int32Array(1), costs: new Float64Array(1) };
    this.index.assign(new Points(row, row.length), match);
    return { cluster: match.clusters[0], cost: match.costs[0] };
  }

  matchRows(rows: Points, into: Matches): void {
    this.index ??= this.headIndex() ?? new CentreIndex(this.centres, this.metric);
    this.index.assign(rows, into);
  }

  private headIndex(): HeadIndex | undefined {
    return areManyFloats(this.centres, this.metric) ? new HeadIndex(this.centres) : undefined;
  }

  async plan(engine: Engine, frame: DataFrame, values: Column, output: string): Promise<DataFrame> {
    return frame.withColumn(output, await engine.nearest(values, this.space, this.centres));
  }

  toJSON(): Json {
    if (areManyFloats(this.centres, this.metric)) {
      return { floats: packFloats(new Float32Array(this.centres.values), 0) };
    }
    return { centres: this.centres.rows().map((centre) => [...centre]) };
  }
}
