import { unlessRefused } from "../../connect/refusals.js";
import { originOf } from "../../dataframe/frame/origin.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { isFinite } from "../features/expressions.js";
import type { Run } from "../run/run.js";

/** Rows that are ready to be packed. */
export interface SpreadRows {
  /**
   * `block` is an int that depends on the row's values and the seed alone. `values` is an array of
   * `width` raw doubles, in which NaN and the infinities are missing. `weight` is a double. None of
   * them is or holds a null.
   */
  readonly frame: DataFrame;
  readonly width: number;
  readonly blocks: number;
  /** The tasks that the blocks are dealt to. */
  readonly partitions: number;
  /** The tasks that can run at once. */
  readonly parallelism: number;
  /** Whether rows with a missing value are dropped, or kept to be filled. */
  readonly skipIncomplete: boolean;
  readonly seed: number;
}

/** The features of a frame, as expressions on it. */
export interface FeatureRows {
  readonly source: DataFrame;
  /** As in `SpreadRows`. */
  readonly values: Column;
  readonly width: number;
  readonly weight?: Column;
}

/** What it takes to choose the number of blocks and tasks. */
export interface Census {
  readonly rows: number;
  readonly parallelism: number;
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

export async function takeCensus(frame: DataFrame, run: Run): Promise<Census> {
  const [rows, parallelism] = await Promise.all([
    originOf(frame)?.rowCount ?? frame.count(run.actionOptions),
    parallelismOf(run),
  ]);
  return { rows, parallelism };
}

/**
 * The tasks that can run at once. Spark splits a range into that many, which its plan shows. A
 * cluster that grows with its work may have none yet, so there the shuffle's setting stands in.
 */
export async function parallelismOf({ session, signal }: Run): Promise<number> {
  const [plan, grows] = await Promise.all([
    session.range(1).explainString("simple", { signal }).catch(unlessRefused),
    session.conf.get("spark.dynamicAllocation.enabled").catch(unlessRefused),
  ]);
  const cores = Number(/splits=(\d+)/.exec(plan ?? "")?.[1]);
  if (cores > 0 && grows?.toLowerCase() !== "true") return cores;
  return Number(await session.conf.get("spark.sql.shuffle.partitions")) || DEFAULT_PARALLELISM;
}

/** Gives each row its block by a hash, so that a block is a random sample of a few MB. */
export function spreadRows(
  { source, values, width, weight }: FeatureRows,
  { rows, parallelism }: Census,
  { skipIncomplete, seed, ...wishes }: SpreadOptions,
): SpreadRows {
  const needed = Math.ceil(rows / rowsPerBlock(width));
  const blocks = Math.max(needed, Math.min(rows, wishes.leastBlocks ?? 1));
  const hash = F.xxhash64(F.lit(BigInt(seed)), skipIncomplete ? "values" : withNaNForInfinity());
  const frame = source
    .select({ values, weight: weight ? F.coalesce(weight, NaN) : F.lit(1, T.double) })
    .select(
      { block: blocks === 1 ? F.lit(0) : F.pmod(hash, blocks).cast(T.int) },
      "values",
      "weight",
    );
  const partitions = countPartitions(blocks, parallelism, wishes.partitions);
  return { frame, width, blocks, partitions, parallelism, skipIncomplete, seed };
}

/** Rows that differ only in how a value is missing must share a block, to be folded into one. */
function withNaNForInfinity(): Column {
  const values: Column = F.col("values");
  // Spark interprets a lambda slowly, so only rows that need it get one.
  const holdsOne = F.array_contains(values, Infinity).or(F.array_contains(values, -Infinity));
  const replaced = F.transform(values, (value: Column) =>
    F.when(isFinite(value), value).otherwise(NaN),
  );
  return F.when(holdsOne, replaced).otherwise(values);
}

export function rowsPerBlock(width: number): number {
  return Math.ceil(BLOCK_BYTES / (8 * width + ROW_OVERHEAD_BYTES));
}

/** A small multiple of the parallelism: every core gets as many tasks, and each task costs time. */
function countPartitions(blocks: number, parallelism: number, wanted?: number): number {
  const waves = Math.ceil(blocks / (parallelism * BLOCKS_PER_TASK.usual));
  const least = Math.ceil(blocks / BLOCKS_PER_TASK.most);
  return Math.min(blocks, Math.max(least, wanted ?? waves * parallelism));
}
