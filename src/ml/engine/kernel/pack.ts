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
/** The client adds up this many profiles, which spares Spark a shuffle. */
const MOST_PROFILES = { count: 256, bytes: 8 * 2 ** 20 };

type KernelProfile = ReturnType<typeof RESULTS.profile.decode>;

export interface Packed extends Pick<SpreadRows, "partitions" | "parallelism"> {
  readonly blocks: Blocks;
  readonly profile: Profile;
  readonly checksum: bigint;
}

/** Shuffles the rows into blocks, caches those, and profiles them, all in one query. */
export async function packBlocks(kernel: Kernel, rows: SpreadRows, run: Run): Promise<Packed> {
  const scatter = REQUESTS.scatter.encode({
    ...rows,
    rowsHeld: BLOCKS_HELD * rowsPerBlock(rows.width),
  });
  const pieces = mapWithKernel(kernel, rows.frame, "scatter", scatter).toDF("block", "piece");
  const dealt = dealToTasks(pieces, "block", rows.partitions).select("block", "piece");
  const packed = mapWithKernel(kernel, dealt, "gather", REQUESTS.gather.encode(rows));
  const cached = await run.cache(packed.toDF("block", "checksum", "profile", "data"));

  const profiles: Blocks = cached.select("block", "checksum", { data: F.col("profile") }).assume();
  const bytes = PROFILE_BYTES_PER_COLUMN * rows.width;
  const merged = await mergeBlocks(kernel, profiles, rows.blocks, {
    request: REQUESTS.mergeProfiles.encode({}),
    results: Math.min(MOST_PROFILES.count, Math.ceil(MOST_PROFILES.bytes / bytes)),
    bytes,
  });
  const { results, checksum } = await collectBlocks(merged, run);
  if (results.length === 0) throw inputChanged();
  const profile = results.map((result) => RESULTS.profile.decode(result)).reduce(addProfile);
  const { partitions, parallelism } = rows;
  const whole = readProfile(profile, rows.blocks);
  return { blocks: cached.assume(), profile: whole, checksum, partitions, parallelism };
}

/** Adds the second to the first, by Chan's update of the moments, as `Profile.java` does. */
function addProfile(all: KernelProfile, more: KernelProfile): KernelProfile {
  more.presentWeights.forEach((weight, column) => {
    all.missing[column] += more.missing[column];
    all.minima[column] = Math.min(all.minima[column], more.minima[column]);
    all.maxima[column] = Math.max(all.maxima[column], more.maxima[column]);
    if (weight === 0) return;
    const before = all.presentWeights[column];
    const share = weight / (all.presentWeights[column] += weight);
    const gap = more.means[column] - all.means[column];
    all.means[column] += gap * share;
    all.squaredDeviations[column] += more.squaredDeviations[column] + before * share * gap * gap;
  });
  const counts = { ...all.counts };
  for (const name of Object.keys(counts) as (keyof typeof counts)[]) {
    counts[name] += more.counts[name];
  }
  return { ...all, counts };
}

function readProfile({ counts, ...columns }: KernelProfile, blocks: number): Profile {
  const variances = [...columns.squaredDeviations].map((squares) => squares / (counts.weight || 1));
  const [missing, means, minima, maxima] = [
    columns.missing,
    columns.means,
    columns.minima,
    columns.maxima,
  ].map((values) => [...values]);
  return { ...counts, blocks, missing, means, variances, minima, maxima };
}
