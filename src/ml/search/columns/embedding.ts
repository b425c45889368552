import { meanOf, varianceOf } from "../../numeric/arrays.js";
import { norm } from "../../numeric/vectors.js";
import { EMBEDDING, SHARED_UNIT } from "../rules.js";

/**
 * Whether some rows are directions: many numbers of both signs, in rows of like length. Separate
 * columns could be anything, so there the lengths must be nearly equal.
 */
export function isEmbedding(rows: readonly ArrayLike<number>[], isOneColumn: boolean): boolean {
  const whole = rows
    .map((row) => Float64Array.from(row))
    .filter((row) => row.length >= SHARED_UNIT.leastInSignal && norm(row) > 0);
  if (whole.length < 2) return false;
  const negative = meanOf(whole.map((row) => meanOf(row.map((value) => Number(value < 0)))));
  const lengths = whole.map(norm);
  const spread = Math.sqrt(varianceOf(lengths)) / meanOf(lengths);
  const { leastOfEachSign, lengthSpread } = EMBEDDING;
  const hasBothSigns = Math.min(negative, 1 - negative) >= leastOfEachSign;
  return hasBothSigns && spread <= (isOneColumn ? lengthSpread.vector : lengthSpread.columns);
}
