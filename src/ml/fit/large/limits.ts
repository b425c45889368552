import { InputError } from "../../../common/input-error.js";
import { MANY_CLUSTERS } from "../../numeric/many-centres.js";
import { reachOf } from "../../numeric/space.js";
import type { DistanceSettings } from "../../options.js";
import { mostOnClient } from "../prepare-search.js";
import type { CentroidSettings, PreparedRows } from "../prepare.js";

/** The client holds the centres, and each executor a few copies of them. */
const MOST_VALUES = 2 ** 23;

/** Under these, the search on the client's sample is quick, and gives scores and a verdict too. */
const LEAST = { centreValues: 2 ** 14, termsOfPass: 2 ** 30 };

/** The squares of lengths in this range are floats. */
export const FLOAT_LENGTHS = { least: 1e-15, most: 1e15 };

/** The options of K-means and of Canopy K-means that bear on a large fit. */
export interface LargeSettings extends CentroidSettings, Partial<DistanceSettings> {
  readonly init?: string;
  readonly centres?: readonly unknown[];
  readonly t1?: number;
  readonly t2?: number;
  readonly pruning?: boolean;
}

/** What the user asked for that only the search on the client does, if anything. */
export function clientOnlyOption(settings: LargeSettings): string | undefined {
  const { distance = "euclidean", init = "k-means++", restarts, engine, p } = settings;
  if (distance !== "euclidean" && distance !== "cosine" && p !== 2)
    return `the ${distance} distance`;
  if (init !== "k-means++") return `init "${init}"`;
  if (restarts > 1) return "restarts";
  if (engine === "sql") return "the SQL engine";
  return (["t1", "t2", "pruning"] as const).find((name) => settings[name] !== undefined);
}

export function mayBeLarge(settings: LargeSettings): boolean {
  return (settings.k ?? 0) > MANY_CLUSTERS && clientOnlyOption(settings) === undefined;
}

/** Refuses too many centres, before any row is packed. */
export function checkLimits(settings: LargeSettings, width: number): void {
  const { k = 1 } = settings;
  const option = clientOnlyOption(settings);
  const most = option ? mostOnClient(width) : Math.floor(MOST_VALUES / width);
  if (k <= most) return;
  const rule = `at most ${most} for rows of ${width} numbers${option ? ` with ${option}` : ""}`;
  throw new InputError(`k must be ${rule}, got ${k}`);
}

/** Whether the search for these centres runs on Spark. It depends on the data and options alone. */
export function isLarge({ packed, space }: PreparedRows, settings: LargeSettings): boolean {
  const { k = 0 } = settings;
  const { numbers: width, mismatchCosts } = space.metric;
  if (!packed.large || mismatchCosts.length > 0 || clientOnlyOption(settings)) return false;
  const length = Math.hypot(...reachOf(space.scaling, packed.profile));
  const suitsFloats = length === 0 || (length > FLOAT_LENGTHS.least && length < FLOAT_LENGTHS.most);
  if (k > mostOnClient(width)) {
    if (suitsFloats) return true;
    const size = length > 1 ? "large" : "small";
    throw new InputError(`The numbers are too ${size} for ${k} centres. Set scale to "minmax"`);
  }
  const terms = packed.profile.distinctRows * k * width;
  const isWorthIt = k * width >= LEAST.centreValues && terms >= LEAST.termsOfPass;
  return suitsFloats && mayBeLarge(settings) && isWorthIt;
}
