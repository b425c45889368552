import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { joinParts, type Part } from "../features/encode-plan.js";
import { isValidWeight } from "../features/expressions.js";
import type { Run } from "../run/run.js";
import { dealToTasks } from "./deal-to-tasks.js";

/** Rows that are ready to be packed. */
export interface SpreadRows {
  /**
   * `block` is an int that depends on the row's values and the seed alone, and `partition` one
   * that depends on the block; the frame is partitioned by it. `values` is an array of `width`
   * raw doubles, where null, NaN and the infinities are missing. If `weighted`, two more follow:
   * the weight of one copy, and the number of copies. Identical rows may still be apart.
   */
  readonly frame: DataFrame;
  readonly width: number;
  readonly weighted: boolean;
  readonly blocks: number;
  /** Whether rows with a missing value are dropped, or kept to be filled. */
  readonly skipIncomplete: boolean;
  readonly seed: number;
}

/** The features of a frame, as expressions on it. */
export interface FeatureRows {
  readonly source: DataFrame;
  readonly parts: readonly Part[];
  readonly width: number;
  readonly weight?: Column;
}

export interface SpreadOptions extends Pick<SpreadRows, "skipIncomplete" | "seed"> {
  readonly partitions?: number;
  readonly leastBlocks?: number;
}

const BLOCK_BYTES = 4 * 2 ** 20;
/** What a row takes beside its values while it waits to be packed. */
const ROW_OVERHEAD_BYTES = 64;
/** A task holds all its blocks while it packs them. */
const BLOCKS_PER_TASK = { usual: 16, most: 32 };
const DEFAULT_PARALLELISM = 200;

/** The count looks at enough rows to meet one that fills a block with its copies this often. */
const PROBES_PER_BLOCK = 16;
/** Rows that differ in these few columns are not repeats, and Parquet can skip the others. */
const PROBED_PARTS = 3;

/** Counts the rows, and plans their shuffle into blocks that are random samples of a few MB. */
export async function spreadRows(
  { source, parts, width, weight }: FeatureRows,
  { skipIncomplete, seed, ...wishes }: SpreadOptions,
  run: Run,
): Promise<SpreadRows | undefined> {
  const names = parts.map((_, index) => `f${index}`);
  const features = names.map((name): Column => F.col(name));
  let frame: DataFrame = source.select(
    parts.map(({ column }, index) => column.alias(names[index])),
    (weight ?? F.lit(1)).cast(T.double).alias("weight"),
  );

  const rowsPerBlock = Math.ceil(BLOCK_BYTES / (8 * width + ROW_OVERHEAD_BYTES));
  const [{ rows, hasHeavyRepeats }, parallelism] = await Promise.all([
    takeCensus(frame, features.slice(0, PROBED_PARTS), rowsPerBlock, run),
    parallelismOf(run),
  ]);
  if (rows === 0) return undefined;

  // Packing folds repeats anyway. Doing it first keeps the tasks small.
  const folds = hasHeavyRepeats && rows > 2 * rowsPerBlock;
  if (folds) frame = foldRepeats(frame, names);
  const weighted = folds || weight !== undefined;
  const extras = weighted ? [F.col("weight"), folds ? F.col("copies") : F.lit(1)] : [];
  const values = joinParts([
    ...parts.map(({ isArray }, index) => ({ column: features[index], isArray })),
    ...extras.map((extra: Column) => ({ column: extra.cast(T.double), isArray: false })),
  ]);

  const blocks = Math.max(Math.ceil(rows / rowsPerBlock), Math.min(rows, wishes.leastBlocks ?? 1));
  const hash = F.xxhash64(F.lit(BigInt(seed)), ...features);
  const block = blocks === 1 ? F.lit(0) : F.pmod(hash, blocks).cast(T.int);
  const partitions = countPartitions(blocks, parallelism, wishes.partitions);
  frame = dealToTasks(frame.select({ block, values }), "block", partitions);
  return { frame, width, weighted, blocks, skipIncomplete, seed };
}

/** Rows whose weight is missing or negative stay apart, to be counted and refused. */
function foldRepeats(frame: DataFrame, features: readonly string[]): DataFrame {
  return frame
    .groupBy(features, (c) => ({ isWeighed: isValidWeight(c.weight) }))
    .agg((c) => ({ weight: F.avg(c.weight), copies: F.count("*") }));
}

async function takeCensus(
  frame: DataFrame,
  probed: readonly Column[],
  rowsPerBlock: number,
  run: Run,
): Promise<{ rows: number; hasHeavyRepeats: boolean }> {
  const isProbed = F.rand(0).lt(PROBES_PER_BLOCK / rowsPerBlock);
  const census = frame
    .select({ key: F.when(isProbed, F.xxhash64(...probed)) })
    .groupBy("key")
    .agg({ copies: F.count("*") })
    .agg((c) => ({ rows: F.sum(c.copies), most: F.max(F.when(c.key.isNotNull(), c.copies)) }));
  const [{ rows, most }] = await run.collect(census);
  return { rows: Number(rows ?? 0), hasHeavyRepeats: Number(most ?? 0) >= PROBES_PER_BLOCK / 2 };
}

/** A client cannot see the cluster's cores, but this setting is tuned to them. */
async function parallelismOf({ session }: Run): Promise<number> {
  return Number(await session.conf.get("spark.sql.shuffle.partitions")) || DEFAULT_PARALLELISM;
}

/** Few tasks, as each costs milliseconds in every pass, and whole waves of them. */
function countPartitions(blocks: number, parallelism: number, wanted?: number): number {
  const waves = Math.ceil(blocks / (parallelism * BLOCKS_PER_TASK.usual));
  const least = Math.ceil(blocks / BLOCKS_PER_TASK.most);
  return Math.min(blocks, Math.max(least, wanted ?? waves * parallelism));
}
