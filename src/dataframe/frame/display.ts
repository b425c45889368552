import type { ActionOptions } from "../../connect/index.js";
import { checkCount } from "../checks.js";
import type { Operation } from "../plan/operation.js";

const DEFAULT_WIDTH = 20;

export interface ShowOptions extends ActionOptions {
  /** The most characters in a cell: 20 by default, and no limit with `false`. */
  truncate?: boolean | number;
  /** Prints a line for each value. */
  vertical?: boolean;
}

export function toShowOperation(rows: number, options: ShowOptions): Operation {
  const { truncate = true, vertical = false } = options;
  const width = truncate === true ? DEFAULT_WIDTH : checkCount("truncate", Number(truncate));
  return { kind: "showString", rows: checkCount("rows", rows), truncate: width, vertical };
}

/** Replaces the control characters that Spark leaves in, so that data cannot drive a terminal. */
export function toPrintable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");
}

export function print(text: string): void {
  console.log(toPrintable(text).trimEnd());
}
