import { sum, varianceOf } from "../../numeric/arrays.js";
import { COLUMNS } from "../rules.js";

/** The modes of a column's density, which valleys divide. */
export interface Modes {
  /** The deviation of the values from their own mode's mean. */
  readonly within: number;
  /** The first value of each mode but the lowest. */
  readonly cuts: readonly number[];
  /** The negative log-likelihood of a value, up to a constant, if the modes are normal. */
  readonly logLoss: number;
}

/** Cuts sorted values, of which few are equal, at their valleys, if that explains them better. */
export function findModes(sorted: Float64Array): Modes {
  const [whole, cut] = [cutAt(sorted, []), cutAt(sorted, valleys(sorted))];
  return whole.logLoss - cut.logLoss > COLUMNS.modeGain ? cut : whole;
}

function cutAt(sorted: Float64Array, cuts: readonly number[]): Modes {
  const ends = [...cuts, sorted.length];
  const modes = ends.map((end, at) => sorted.subarray(ends[at - 1] ?? 0, end));
  const shares = modes.map(({ length }) => length / sorted.length);
  const within = Math.sqrt(sum(modes.map((mode, at) => shares[at] * varianceOf(mode))));
  return {
    within,
    cuts: cuts.map((cut) => sorted[cut]),
    logLoss: Math.log(within) + entropy(shares),
  };
}

export function entropy(shares: readonly number[]): number {
  return -sum(shares.map((share) => (share > 0 ? share * Math.log(share) : 0)));
}

/**
 * The index of the first value after each valley. A window of a fixed number of values is wide
 * where they are sparse, so a valley is a window much wider than some window on each side of it.
 */
function valleys(sorted: Float64Array): number[] {
  const size = Math.ceil(Math.sqrt(sorted.length));
  const depth = Math.exp(COLUMNS.valleyErrors / Math.sqrt(size));
  const cuts: number[] = [];
  let peak = Infinity;
  let valley = { start: 0, width: 0 };
  for (let start = 0; start + size < sorted.length; start++) {
    const width = sorted[start + size] - sorted[start];
    if (valley.width > depth * Math.max(peak, width)) {
      cuts.push(afterWidestGap(sorted, valley.start, size));
      [peak, valley] = [width, { start, width }];
    } else if (width < peak) [peak, valley] = [width, { start, width }];
    else if (width > valley.width) valley = { start, width };
  }
  return [...new Set(cuts)].sort((left, right) => left - right);
}

function afterWidestGap(sorted: Float64Array, start: number, size: number): number {
  let best = start + 1;
  for (let at = best + 1; at <= start + size; at++) {
    if (sorted[at] - sorted[at - 1] > sorted[best] - sorted[best - 1]) best = at;
  }
  return best;
}
