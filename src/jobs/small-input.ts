import { stat } from "node:fs/promises";
import type { LocalInput } from "../input/index.js";

/** Rows have a limit of their own, since some methods compare every pair of them. */
const MOST_ROWS = 5000;
const MOST_CELLS = 100_000;
const QUICKLY_READ_BYTES = 2 ** 20;

/** True if a job on this input is over before Java's optimising compiler could repay its work. */
export function isSmallInput(local: LocalInput | undefined): boolean {
  if (!local) return false;
  return local.rowCount <= MOST_ROWS && local.rowCount * local.columns.length <= MOST_CELLS;
}

/** The size on disk is only a hint, as a compressed file can hold far more. */
export async function mayBeSmallInput(input: string): Promise<boolean> {
  const found = await stat(input).catch(() => undefined);
  return found !== undefined && found.isFile() && found.size <= QUICKLY_READ_BYTES;
}
