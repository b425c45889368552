import { InputError } from "../../common/input-error.js";
import { sum } from "../numeric/arrays.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { Points } from "../numeric/points.js";
import { Random } from "../numeric/random.js";
import { shuffleSample } from "../numeric/sample.js";
import { scaleRow } from "../numeric/space.js";
import type { Run } from "../run/run.js";
import { sampleSize, searchSample, type SearchSample } from "../search/search-sample.js";
import type { PreparedRows } from "./prepare.js";

/** The client holds the centres, and every pass sends them. */
const MOST_CENTRE_VALUES = 2_000_000;

/**
 * Brings the client enough scaled rows to search for k centres on, or all the distinct ones if they
 * are few. A third of the chances is shared equally, a third by weight, and a third by squared
 * distance from the mean, so that rare rows, repeated rows and far rows all show up. Weights undo
 * the unequal chances.
 */
export function drawSample(
  prepared: PreparedRows,
  { k = 1, seed }: { readonly k?: number; readonly seed: number },
  run: Run,
): Promise<SearchSample> {
  const { packed, space, layout } = prepared;
  const { metric, scaling } = space;
  const { distinctRows, weight } = packed.profile;
  checkCentresFit(prepared, k);
  return run.phase("sample", async () => {
    const random = new Random(seed);
    const size = sampleSize(distinctRows, layout.width, k);
    const isWhole = distinctRows <= size;
    const spread = scaling.unitLength ? 0 : prepared.totalVariance * weight;
    const share = size / (spread > 0 ? 3 : 2);
    const mismatchCosts = metric.mismatchCosts.map(() => 0);
    const drawn = await packed.sample(
      { scaling, metric: { ...metric, exponent: 2, mismatchCosts } },
      {
        perRow: isWhole ? 1 : share / distinctRows,
        perWeight: share / weight,
        perCost: spread > 0 ? share / spread : 0,
        centres: Points.of([scaleRow(scaling, scaling.fills)]),
        seed: random.below(2 ** 32),
      },
    );
    const rows = withoutZeroRows(shuffleSample(drawn, random), metric);
    if (sum(rows.weights) === 0) throw new InputError("The rows are all zeros, and have no cosine");
    return searchSample({ rows, metric, random, data: { ...packed.profile, isWhole } }, run.signal);
  });
}

export function checkCentresFit({ packed, layout: { width } }: PreparedRows, k: number): void {
  packed.engine.checkCentres?.({ count: k, width });
  if (k * width <= MOST_CENTRE_VALUES) return;
  const most = Math.floor(MOST_CENTRE_VALUES / width);
  throw new InputError(`k must be at most ${most} for rows of ${width} numbers, got ${k}`);
}
