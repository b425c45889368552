import { columnNode } from "../column/builders.js";
import { Column, type AnyColumn } from "../column/index.js";
import type { DataType, UnknownType } from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type { Anything } from "./define/inputs.js";

export { col, col as column, expr, lit } from "../column/index.js";

/** Calls any function that the server knows, yours included. A string argument names a column. */
export function call<D extends DataType = UnknownType>(
  name: string,
  ...args: Anything[]
): Column<D> {
  return builtin(name)(...args);
}

export { call as call_function, call as call_udf };

/** Marks a frame as small enough to be sent whole to every executor in a join. */
export function broadcast<Frame extends { hint(name: string): unknown }>(frame: Frame): Frame {
  return frame.hint("broadcast") as Frame;
}

type SortKey = (col: AnyColumn | string) => Column;

function sortKey(order: keyof Column & `${"asc" | "desc"}${string}`): SortKey {
  return (col) => new Column(columnNode(col))[order]();
}

/** Ascending, nulls first. */
export const asc: SortKey = sortKey("asc");
export const asc_nulls_first: SortKey = sortKey("asc_nulls_first");
export const asc_nulls_last: SortKey = sortKey("asc_nulls_last");
/** Descending, nulls last. */
export const desc: SortKey = sortKey("desc");
export const desc_nulls_first: SortKey = sortKey("desc_nulls_first");
export const desc_nulls_last: SortKey = sortKey("desc_nulls_last");
