import * as z from "zod/mini";
import type { Column, DataFrame } from "../../dataframe/index.js";
import type { Engine } from "../engine/engine.js";
import { CentreIndex } from "../numeric/centre-index.js";
import { areManyFloats } from "../numeric/many-centres.js";
import { costFunction, widthOf, type CostFunction, type Metric } from "../numeric/metric.js";
import { nearestCentre, type Match, type Matches } from "../numeric/nearest.js";
import { Points } from "../numeric/points.js";
import type { Space } from "../numeric/space.js";
import type { Labeller } from "./labeller.js";
import { packedFloats, packFloats } from "./packed-floats.js";
import { checked, type SavedModel } from "./saved-model.js";
import type { Json } from "./summary.js";

/** Gives each row to its nearest centre. */
export class CentroidLabeller implements Labeller {
  readonly metric: Metric;
  private readonly between: CostFunction;
  private index: CentreIndex | undefined;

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
    return nearestCentre(row, this.centres, this.between);
  }

  matchRows(rows: Points, into: Matches): void {
    (this.index ??= new CentreIndex(this.centres, this.metric)).assign(rows, into);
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
