import { F, T, type Column } from "../../../dataframe/index.js";
import type { Run } from "../../fit/run.js";
import type { Points } from "../../numeric/points.js";
import type { Space } from "../../numeric/space.js";
import type { Engine, PackedRows } from "../engine.js";
import type { SpreadRows } from "../spread-rows.js";
import { collectBlocks, mapBlocks, mergeBlocks, type Blocks } from "./block-query.js";
import type { Kernel } from "./kernel.js";
import { PackedBlocks } from "./packed-blocks.js";
import { readProfile } from "./results.js";
import { encode, spaceFields } from "./wire.js";

const MATCH = T.struct({ cluster: T.int, cost: T.double });
const PROFILE_BYTES_PER_COLUMN = 48;

/** Runs the inner loops as Java UDFs on blocks of packed rows. */
export class KernelEngine implements Engine {
  readonly name = "kernel";

  constructor(readonly kernel: Kernel) {}

  async pack(rows: SpreadRows, run: Run): Promise<PackedRows> {
    const { kernel } = this;
    const pack = await kernel.function("Pack");
    const request = encode([rows.width, rows.weighted, rows.skipIncomplete, rows.seed]);
    const packed: Blocks = rows.frame
      .groupBy("partition", "block")
      .agg((c) => ({ rows: F.collect_list(c.values) }))
      .select((c) => ({ block: c.block, data: pack(c.block, c.rows, request) }))
      .assume();
    const blocks = await run.cache(packed);

    const profiles = await mapBlocks(kernel, blocks, "Describe", []);
    const merged = await mergeBlocks(kernel, profiles, rows.blocks, {
      function: "MergeProfiles",
      request: [],
      results: 1,
      bytes: PROFILE_BYTES_PER_COLUMN * rows.width,
    });
    const [profile] = await collectBlocks(merged, run);
    return new PackedBlocks(this, blocks, readProfile(profile, rows.blocks), run);
  }

  async nearest(values: Column, space: Space, centres: Points): Promise<Column> {
    const label = await this.kernel.function("Label", MATCH);
    return label(values, encode([...spaceFields(space), centres.values]));
  }
}
