import { InputError } from "../../common/input-error.js";
import type { PreparedRows } from "../fit/prepare.js";
import { withoutZeroRows } from "../numeric/direction.js";
import type { Points } from "../numeric/points.js";
import { MAX_CLUSTERS } from "../options.js";
import { thickCanopies } from "../search/canopies.js";
import { DESCENT } from "../search/constants.js";
import { descend } from "../search/descend.js";
import { resize } from "../search/local-search.js";
import type { SearchSample } from "../search/search-sample.js";
import type { GivenThresholds, Thresholds } from "./thresholds.js";

/** The canopies of all the rows, found on Spark, without those that hold almost no rows. */
export async function findCanopies(
  { packed, space }: PreparedRows,
  { t2, t2Cost }: Thresholds,
  given: GivenThresholds,
): Promise<Points> {
  const canopies = await packed.canopies(space, t2Cost, MAX_CLUSTERS + 1);
  // Under an estimated T2, the canopies past the limit are outliers that would be dropped anyway.
  const isUsersT2 = given.t2 !== undefined || t2 === given.t1;
  if (canopies.points.count > MAX_CLUSTERS && isUsersT2) {
    const advice = "raise it, or leave it out to have it estimated";
    const name = given.t2 === undefined ? "t1" : "t2";
    throw new InputError(`A ${name} of ${t2} gives more than ${MAX_CLUSTERS} canopies: ${advice}`);
  }
  return thickCanopies(withoutZeroRows(canopies, space.metric), 1);
}

/** The canopies' centres, merged or split on the sample if there are not k of them. */
export async function canopiesAsStart(
  { assigner, random }: SearchSample,
  canopies: Points,
  k: number,
): Promise<Points> {
  if (k === canopies.count) return canopies;
  // A canopy's centre is just a row, so it is moved to the middle before it is compared with others.
  const { centres } = await descend(assigner, canopies, DESCENT.centring);
  return resize(assigner, centres, k, random);
}
