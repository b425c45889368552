import {
  F,
  T,
  type DataFrame,
  type JavaFunction,
  type ScalarType,
} from "../../../dataframe/index.js";
import type { Run } from "../../run/run.js";
import type { Kernel } from "./kernel.js";

/**
 * One binary value for each block that has rows: its packed rows, or what a UDF made of them. The
 * `checksum` of the packed rows goes along, so that the client sees if Spark has rebuilt them.
 */
export type Blocks = DataFrame<{
  block: ScalarType<"int">;
  checksum: ScalarType<"long">;
  data: ScalarType<"binary">;
}>;

/** How the results of neighbouring blocks are combined on Spark. */
export interface Merging {
  readonly request: Uint8Array;
  /** The most results that may reach the client. */
  readonly results: number;
  /** About the size of one result. */
  readonly bytes: number;
}

const MOST_BYTES_MERGED_AT_ONCE = 64 * 2 ** 20;
const MOST_MERGED_AT_ONCE = 256;

/** Has the kernel answer a request for every block. */
export async function mapBlocks(
  kernel: Kernel,
  blocks: Blocks,
  request: Uint8Array,
): Promise<Blocks> {
  const pass = await kernel.function("Pass");
  return blocks.select("block", "checksum", (c) => ({ data: pass(c.data, request) })).assume();
}

/** Merges `count` results down to the wanted number, in a tree whose shape depends on those alone. */
export async function mergeBlocks(
  kernel: Kernel,
  results: Blocks,
  count: number,
  merging: Merging,
): Promise<Blocks> {
  const affordable = Math.floor(MOST_BYTES_MERGED_AT_ONCE / merging.bytes);
  const widest = Math.max(2, Math.min(MOST_MERGED_AT_ONCE, affordable));
  let merged = results;
  for (let left = count; left > merging.results;) {
    const runLength = Math.min(widest, Math.ceil(left / merging.results));
    const udf = await kernel.function("Merge");
    // One run needs one task, where grouping would have each task write a file for every partition.
    merged = mergeRuns(
      runLength < left ? merged : merged.repartition(1),
      runLength,
      udf,
      merging.request,
    );
    left = Math.ceil(left / runLength);
  }
  return merged;
}

function mergeRuns(
  results: Blocks,
  length: number,
  udf: JavaFunction,
  request: Uint8Array,
): Blocks {
  return results
    .groupBy((c) => ({ run: F.floor(c.block.divide(length)).cast(T.int) }))
    .agg((c) => ({
      checksum: F.sum(c.checksum),
      parts: F.sort_array(F.collect_list(F.struct(c.block, c.data))),
    }))
    .select((c) => ({ block: c.run, checksum: c.checksum, data: udf(c.parts, request) }))
    .assume();
}

/** In block order, so that sums come out the same however the tasks were scheduled. */
export async function collectBlocks(
  blocks: Blocks,
  run: Run,
): Promise<{ results: Uint8Array[]; checksum: bigint }> {
  const rows = await run.collect(blocks);
  rows.sort((left, right) => Number(left.block) - Number(right.block));
  return {
    results: rows.flatMap(({ data }) => (data ? [data] : [])),
    checksum: rows.reduce((total, { checksum }) => total + (checksum ?? 0n), 0n),
  };
}
