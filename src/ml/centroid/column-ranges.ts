import { InputError } from "../../common/input-error.js";
import type { Profile } from "../engine/engine.js";
import { costFunction } from "../numeric/metric.js";
import { scaleRow, type Space } from "../numeric/space.js";

type Ranges = Pick<Profile, "minima" | "maxima">;

/**
 * Moves each constant column to 0, which changes no distance. Summed over many rows, a large
 * constant would round differently in each cluster, and that can outweigh the other columns.
 */
export function withConstantsAtZero(space: Space, { minima, maxima }: Ranges): Space {
  const { scaling } = space;
  // An angle does depend on the origin.
  if (scaling.unitLength) return space;
  const offsets = scaling.offsets.map((offset, column) =>
    minima[column] === maxima[column] ? minima[column] : offset,
  );
  return { ...space, scaling: { ...scaling, offsets } };
}

/** Refuses numbers so far apart that a cost can be infinite, or so close that every cost is 0. */
export function checkCostRange({ scaling, metric }: Space, { minima, maxima }: Ranges): void {
  if (scaling.unitLength) return;
  const [low, high] = [scaleRow(scaling, minima), scaleRow(scaling, maxima)];
  const widest = costFunction(metric)(low, 0, high, 0);
  const vanishes = widest === 0 && low.some((value, column) => value !== high[column]);
  if (Number.isFinite(widest) && !vanishes) return;
  throw new InputError(
    `The rows' differences are too ${vanishes ? "small" : "large"} to be raised to the power ` +
      `${metric.exponent}. Set scale to "minmax"`,
  );
}
