import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { show } from "../values/value-error.js";

/** Aborting ends the call and rejects with the signal's reason. The query itself runs on. */
export type QueryCallOptions = Pick<ActionOptions, "signal">;

export interface WaitOptions extends QueryCallOptions {
  /** Gives up after this many milliseconds. By default there is no limit. */
  timeoutMs?: number;
}

/** The limit as the server takes it. A bare number is seconds in PySpark and not in Scala. */
export function timeoutOf(options: WaitOptions): { timeoutMs?: bigint } {
  if (typeof options !== "object") {
    throw new InputError(`Give the timeout as { timeoutMs }, got ${show(options)}`);
  }
  const { timeoutMs = Infinity } = options;
  if (typeof timeoutMs !== "number" || !(timeoutMs >= 0)) {
    throw new InputError(`timeoutMs must be a number of 0 or more, got ${show(timeoutMs)}`);
  }
  if (timeoutMs > Number.MAX_SAFE_INTEGER) return {};
  // The server refuses 0.
  return { timeoutMs: BigInt(Math.max(1, Math.ceil(timeoutMs))) };
}
