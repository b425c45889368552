import { F } from "../../../dataframe/index.js";
import type { Profile } from "../../numeric/profile.js";
import type { Run } from "../../run/run.js";
import { dealToTasks } from "../deal-to-tasks.js";
import { rowsPerBlock, type SpreadRows } from "../spread-rows.js";
import { inputChanged } from "../unchanged.js";
import { collectBlocks, mergeBlocks, type Blocks } from "./block-query.js";
import type { Kernel } from "./kernel.js";
import { REQUESTS, RESULTS } from "./messages.js";
import { mapWithKernel } from "./partition-function.js";

/** A task holds this many blocks' worth of rows before it sends them on, as one piece a block. */
const BLOCKS_HELD = 4;
const PROFILE_BYTES_PER_COLUMN = 48;

/** Shuffles the rows into blocks, caches those, and profiles them, all in one query. */
export async function packBlocks(
  kernel: Kernel,
  rows: SpreadRows,
  run: Run,
): Promise<{ blocks: Blocks; profile: Profile; checksum: bigint }> {
  const scatter = REQUESTS.scatter.encode({
    ...rows,
    rowsHeld: BLOCKS_HELD * rowsPerBlock(rows.width),
  });
  const pieces = mapWithKernel(kernel, rows.frame, "scatter", scatter).toDF("block", "piece");
  const dealt = dealToTasks(pieces, "block", rows.partitions).select("block", "piece");
  const packed = mapWithKernel(kernel, dealt, "gather", REQUESTS.gather.encode(rows));
  const cached = await run.cache(packed.toDF("block", "checksum", "profile", "data"));

  const profiles: Blocks = cached.select("block", "checksum", { data: F.col("profile") }).assume();
  const merged = await mergeBlocks(kernel, profiles, rows.blocks, {
    request: REQUESTS.mergeProfiles.encode({}),
    results: 1,
    bytes: PROFILE_BYTES_PER_COLUMN * rows.width,
  });
  const { results, checksum } = await collectBlocks(merged, run);
  if (results.length === 0) throw inputChanged();
  return { blocks: cached.assume(), profile: readProfile(results[0], rows.blocks), checksum };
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
