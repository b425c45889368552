import { F, type Column, type DataFrame } from "../../../dataframe/index.js";
import type { Points } from "../../numeric/points.js";
import type { Profile } from "../../numeric/profile.js";
import type { Space } from "../../numeric/space.js";
import type { Run } from "../../run/run.js";
import type { Engine, PackedRows } from "../engine.js";
import type { LandmarkLabels } from "../graph-types.js";
import type { SpreadRows } from "../spread-rows.js";
import { collectBlocks, mapBlocks, mergeBlocks, type Blocks } from "./block-query.js";
import { MATCH, type Kernel } from "./kernel.js";
import { labelByLandmarks } from "./landmarks.js";
import { REQUESTS, RESULTS, toKernelSpace } from "./messages.js";
import { PackedBlocks } from "./packed-blocks.js";

/** The client holds every node of a graph, and so does a saved model and each task that labels. */
const USUAL_GRAPH = { nodes: 20_000, values: 2 ** 24 };
const LARGEST_GRAPH = { nodes: 1_000_000, values: 2 ** 26 };
const NO_REQUEST = new Uint8Array();
const PROFILE_BYTES_PER_COLUMN = 48;

/** Runs the inner loops as Java UDFs on blocks of packed rows. */
export class KernelEngine implements Engine {
  readonly name = "kernel";

  constructor(readonly kernel: Kernel) {}

  async pack(rows: SpreadRows, run: Run): Promise<PackedRows> {
    const { kernel } = this;
    const pack = await kernel.function("Pack");
    const request = REQUESTS.pack.encode(rows);
    const packed: Blocks = rows.frame
      .groupBy("partition", "block")
      .agg((c) => ({ rows: F.collect_list(c.values) }))
      .select((c) => ({ block: c.block, data: pack(c.block, c.rows, request) }))
      .assume();
    const blocks = await run.cache(packed);

    const profiles = await mapBlocks(kernel, blocks, "Describe", NO_REQUEST);
    const merged = await mergeBlocks(kernel, profiles, rows.blocks, {
      function: "MergeProfiles",
      request: NO_REQUEST,
      results: 1,
      bytes: PROFILE_BYTES_PER_COLUMN * rows.width,
    });
    const [profile] = await collectBlocks(merged, run);
    return new PackedBlocks(this, blocks, readProfile(profile, rows.blocks), run);
  }

  async nearest(values: Column, space: Space, centres: Points): Promise<Column> {
    const label = await this.kernel.function("Label", MATCH);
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

function readProfile(bytes: Uint8Array, blocks: number): Profile {
  const { counts, ...columns } = RESULTS.profile.decode(bytes);
  const variances = [...columns.squaredDeviations].map((squares) => squares / (counts.weight || 1));
  const [missing, means, minima, maxima] = [
    columns.missing,
    columns.means,
    columns.minima,
    columns.maxima,
  ].map((values) => [...values]);
  return { ...counts, blocks, missing, means, variances, minima, maxima };
}
