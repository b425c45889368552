import type { Column, DataFrame } from "../../../dataframe/index.js";
import { areManyFloats } from "../../numeric/many-centres.js";
import type { Points } from "../../numeric/points.js";
import type { Space } from "../../numeric/space.js";
import type { Run } from "../../run/run.js";
import type { Engine, PackedRows } from "../engine.js";
import type { LandmarkLabels } from "../graph-types.js";
import type { SparseEngine } from "../large-types.js";
import type { SpreadRows } from "../spread-rows.js";
import { MATCH_TYPE, type Kernel } from "./kernel.js";
import { labelByLandmarks } from "./landmarks.js";
import { labelByManyCentres } from "./large/label.js";
import { sparseEngine } from "./large/sparse.js";
import { REQUESTS, toKernelSpace } from "./messages.js";
import { packBlocks } from "./pack.js";
import { PackedBlocks } from "./packed-blocks.js";

/** The client holds every node of a graph, and so does a saved model and each task that labels. */
const USUAL_GRAPH = { nodes: 20_000, values: 2 ** 24 };
const LARGEST_GRAPH = { nodes: 1_000_000, values: 2 ** 26 };

/** Runs the inner loops as Java UDFs on blocks of packed rows. */
export class KernelEngine implements Engine {
  readonly name = "kernel";

  readonly sparse: SparseEngine;

  constructor(readonly kernel: Kernel) {
    this.sparse = sparseEngine(kernel);
  }

  async pack(rows: SpreadRows, run: Run): Promise<PackedRows> {
    return new PackedBlocks(this, await packBlocks(this.kernel, rows, run), run);
  }

  async nearest(values: Column, space: Space, centres: Points): Promise<Column> {
    if (areManyFloats(centres, space.metric)) {
      return labelByManyCentres(this.kernel, values, space, centres);
    }
    const label = await this.kernel.function("Label", MATCH_TYPE);
    return label(
      values,
      REQUESTS.label.encode({ space: toKernelSpace(space), centres: centres.values }),
    );
  }

  async nearestLandmark(
    frame: DataFrame,
    values: Column,
    output: string,
    labels: LandmarkLabels,
  ): Promise<DataFrame> {
    const { column } = await labelByLandmarks(this.kernel, "LabelRow", values, labels);
    return frame.withColumn(output, column);
  }

  nodeLimits(width: number): { usual: number; most: number } {
    const [usual, most] = [USUAL_GRAPH, LARGEST_GRAPH].map(({ nodes, values }) =>
      Math.min(nodes, Math.floor(values / width)),
    );
    return { usual, most };
  }
}
