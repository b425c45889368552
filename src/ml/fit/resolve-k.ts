import type { Run } from "../run/run.js";
import { chooseK, type ChosenK } from "../search/choose-k/choose-k.js";
import type { SearchSample } from "../search/search-sample.js";

interface ResolvedK {
  readonly k: number;
  /** The sample to search on. Outliers are set aside only where k is estimated. */
  readonly inliers: SearchSample;
  readonly chosen?: ChosenK;
}

/** The user's k, or else one that is estimated on the sample. */
export async function resolveK(
  sample: SearchSample,
  given: number | undefined,
  run: Run,
): Promise<ResolvedK> {
  if (given !== undefined) return { k: given, inliers: sample };
  const chosen = await run.phase("chooseK", () => chooseK(sample, run.notify));
  return { k: chosen.centres.count, inliers: chosen.inliers, chosen };
}
