import * as z from "zod/mini";
import type { Column, DataFrame } from "../../dataframe/index.js";
import type { Engine } from "../engine/engine.js";
import type { LandmarkLabels } from "../engine/graph-types.js";
import { FloatRows } from "../numeric/float-rows.js";
import { costFunction, type CostFunction, type Metric } from "../numeric/metric.js";
import { emptyMatches, type Match, type Matches } from "../numeric/nearest.js";
import { Points } from "../numeric/points.js";
import { RowIndex } from "../numeric/row-index.js";
import type { Space } from "../numeric/space.js";
import type { Labeller } from "./labeller.js";
import { packedFloats, packFloats } from "./packed-floats.js";
import { checked, type SavedModel } from "./saved-model.js";
import type { Json } from "./summary.js";

/** Points that outline the clusters. Each is a mean of rows, or in formats 1 and 2 a row. */
export interface Landmarks {
  readonly index: RowIndex;
  /** In the index's order. */
  readonly labels: Int32Array;
}

/** Gives each row the cluster of its nearest landmark, and its cost to that cluster's centre. */
export class LandmarkLabeller implements Labeller {
  readonly metric: Metric;
  private readonly between: CostFunction;
  private readonly single = emptyMatches(1);

  constructor(
    private readonly space: Space,
    private readonly landmarks: Landmarks,
    readonly centres: Points,
    /** The landmarks as the file had them, so that saving again gives the same text. */
    private packed?: string,
  ) {
    this.metric = space.metric;
    this.between = costFunction(space.metric);
  }

  /** Throws if the state does not fit the rest of the model. */
  static restore({ space, state, summary: { k } }: SavedModel): LandmarkLabeller {
    const width = space.metric.numbers;
    const row = z.array(z.number()).check(z.length(width));
    const outline = z.object({
      centres: z.array(row).check(z.length(k)),
      axis: row,
      landmarks: z.string(),
      labels: z.array(z.int().check(z.gte(0), z.lt(k))).check(z.minLength(1)),
    });
    const saved = checked(outline, state);
    const packed = z.object({ landmarks: packedFloats(saved.labels.length * width) });
    const { landmarks } = checked(packed, state);
    const { index, order } = RowIndex.build(
      new FloatRows(landmarks, width),
      Float64Array.from(saved.axis),
    );
    const labels = Int32Array.from(order, (place) => saved.labels[place]);
    const text = order.every((place, at) => place === at) ? saved.landmarks : undefined;
    return new LandmarkLabeller(space, { index, labels }, Points.of(saved.centres), text);
  }

  /** What an engine needs to label rows in the same way. */
  get labelling(): LandmarkLabels {
    const { index, labels } = this.landmarks;
    const landmarks = { rows: index.rows, axis: index.axis, labels };
    return { space: this.space, centres: this.centres, landmarks };
  }

  reordered(order: readonly number[]): LandmarkLabeller {
    const labels = this.landmarks.labels.map((label) => order.indexOf(label));
    return new LandmarkLabeller(
      this.space,
      { ...this.landmarks, labels },
      this.centres.pick(order),
    );
  }

  matchRows(rows: Points, { clusters, costs }: Matches): void {
    const { values, width, count } = rows;
    this.landmarks.index.assign(rows, { clusters, costs });
    for (let row = 0; row < count; row++) {
      const cluster = (clusters[row] = this.landmarks.labels[clusters[row]]);
      costs[row] = this.between(values, row * width, this.centres.values, cluster * width);
    }
  }

  matchRow(row: Float64Array): Match {
    this.matchRows(new Points(row, row.length), this.single);
    return { cluster: this.single.clusters[0], cost: this.single.costs[0] };
  }

  plan(engine: Engine, frame: DataFrame, values: Column, output: string): Promise<DataFrame> {
    return engine.nearestLandmark(frame, values, output, this.labelling);
  }

  toJSON(): Json {
    const { rows, axis, labels } = this.labelling.landmarks;
    return {
      centres: this.centres.rows().map((centre) => [...centre]),
      axis: [...axis],
      labels: [...labels],
      landmarks: (this.packed ??= packFloats(rows.values)),
    };
  }
}
