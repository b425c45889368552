import { builtin } from "./define/builtin.js";
import type { Anything, Datetime } from "./define/inputs.js";
import type { MaybeNull } from "./define/results.js";

// Transforms for `writeTo(table).partitionedBy(...)`. Spark refuses them anywhere else.

type Transform = MaybeNull<[col: Datetime], "unknown">;

export const years: Transform = builtin("years");
export const months: Transform = builtin("months");
export const days: Transform = builtin("days");
export const hours: Transform = builtin("hours");
/** Partitions by a hash of the column. */
export const bucket: MaybeNull<[numBuckets: number, col: Anything], "unknown"> = builtin("bucket");
