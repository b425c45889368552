import type { TypeOf } from "../column/index.js";
import { builtin } from "./define/builtin.js";
import type { AnyValue, Anything, Datetime, Numeric } from "./define/inputs.js";
import type { InputType, KeepsTypeOrNull, NeverNull, NullOf, Result } from "./define/results.js";

// Each of these needs `.over(window)`, with an order.

/** The position in the window, from 1. */
export const row_number: NeverNull<[], "int"> = builtin("row_number");
/** Ties share a rank and leave a gap after it. */
export const rank: NeverNull<[], "int"> = builtin("rank");
/** Ties share a rank and leave no gap. */
export const dense_rank: NeverNull<[], "int"> = builtin("dense_rank");
/** The rank, scaled to run from 0 to 1. */
export const percent_rank: NeverNull<[], "double"> = builtin("percent_rank");
/** The share of rows that come before this one or tie with it. */
export const cume_dist: NeverNull<[], "double"> = builtin("cume_dist");
/** Which of `n` equal groups holds the row, from 1. */
export const ntile: NeverNull<[n: number], "int"> = builtin("ntile");

type Offset = <A extends Anything, Fallback extends AnyValue = null>(
  col: A,
  offset?: number,
  fallback?: Fallback,
) => Result<InputType<A>, NullOf<A> | TypeOf<Fallback>["nullable"]>;

/** The value `offset` rows earlier (1 by default), or `fallback` where there is no such row. */
export const lag: Offset = builtin("lag", { literals: [2], defaults: { 1: 1 } });
/** The value `offset` rows later (1 by default), or `fallback` where there is no such row. */
export const lead: Offset = builtin("lead", { literals: [2], defaults: { 1: 1 } });
/** The value in the frame's row `n`, counted from 1. */
export const nth_value: KeepsTypeOrNull<[col: Anything, n: number, ignoreNulls?: boolean]> =
  builtin("nth_value");
/** How much a counter grew since the row before. Null in the first row and after a reset. */
export const counter_diff: KeepsTypeOrNull<[col: Numeric, startTime?: Datetime]> = builtin(
  "counter_diff",
  { since: "4.3" },
);
