import { javaObject } from "../../../../dataframe/compiler/java-object.js";
import { mapPartitions } from "../../../../dataframe/frame/map-partitions.js";
import { F, type DataFrame } from "../../../../dataframe/index.js";
import type { Run } from "../../../run/run.js";
import { collectAs } from "../../collect.js";
import { dealToTasks } from "../../deal-to-tasks.js";
import type { Kernel } from "../kernel.js";

// The stages of a large fit pass pieces on: rows of a long, the key, and a message.

/** The names that Spark gives to the two. */
const [KEY, DATA] = ["_1", "_2"];

export interface Piece {
  readonly key: number;
  readonly data: Uint8Array;
}

/** Has the kernel answer a request for the pieces of each partition. */
export function stage(kernel: Kernel, pieces: DataFrame, request: Uint8Array): DataFrame {
  return mapPartitions(pieces, "large", javaObject(`${kernel.udfPackage}.LargeFunction`, request));
}

/** Brings the pieces of each key together, one key after another. */
export function byKey(pieces: DataFrame, tasks: number): DataFrame {
  const dealt = dealToTasks(pieces.toDF(KEY, DATA), KEY, tasks);
  return dealt.select(KEY, DATA).sortWithinPartitions(KEY);
}

/** Empty pieces with the keys up to `count`, each in a task of its own. */
export function keysUpTo(kernel: Kernel, count: number): DataFrame {
  return kernel.session.range(0, count, 1, count).select("id", { data: F.lit(new Uint8Array()) });
}

/** By rising key. */
export async function collectPieces(pieces: DataFrame, run: Run): Promise<Piece[]> {
  const rows = await collectAs<{ _1: bigint; _2: Uint8Array }>(pieces, run);
  return rows
    .map(({ _1, _2 }) => ({ key: Number(_1), data: _2 }))
    .sort((left, right) => left.key - right.key);
}
