import { InputError } from "../../common/input-error.js";
import type { DataFrame } from "../../dataframe/index.js";
import type { Comparison } from "../features/scaling.js";
import { range, sum } from "../numeric/arrays.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { Points, type Sample } from "../numeric/points.js";
import type { Profile } from "../numeric/profile.js";
import { Random } from "../numeric/random.js";
import { shuffleSample } from "../numeric/sample.js";
import { scaleRow, type Scaling } from "../numeric/space.js";
import type { Run } from "../run/run.js";
import { sampleSize, searchSample, type SearchSample } from "../search/search-sample.js";
import { drawRows } from "./draw-rows.js";
import { prepareRows, type CentroidSettings, type PreparedRows } from "./prepare.js";

/** The client holds the centres, and every pass sends them. */
const MOST_CENTRE_VALUES = 2_000_000;

export interface PreparedSearch {
  readonly rows: PreparedRows;
  readonly sample: SearchSample;
}

/**
 * Prepares the rows, and brings the client enough of them to search for k centres on, or all the
 * distinct ones if they are few. Where the scale is chosen on a sample, that one serves for both.
 */
export async function prepareSearch(
  frame: DataFrame,
  settings: CentroidSettings,
  comparison: Comparison,
  run: Run,
): Promise<PreparedSearch> {
  const { k = 1 } = settings;
  const random = new Random(settings.seed);
  const seed = random.below(2 ** 32);
  const sizeFor = ({ distinctRows, means }: Profile): number =>
    sampleSize(distinctRows, means.length, Math.min(k, MOST_CENTRE_VALUES / means.length));
  const { rawSample, ...rows } = await prepareRows(frame, settings, comparison, run, {
    sizeFor,
    seed,
  });
  checkCentresFit(rows, k);

  const { packed, space } = rows;
  const { metric, scaling } = space;
  const size = sizeFor(packed.profile);
  const sample = await run.phase("sample", async () => {
    const drawn = rawSample ? scaled(rawSample, scaling) : await drawRows(packed, rows, size, seed);
    const shuffled = withoutZeroRows(shuffleSample(drawn, random), metric);
    if (sum(shuffled.weights) === 0)
      throw new InputError("The rows are all zeros, and have no cosine");
    const data = { ...packed.profile, isWhole: packed.profile.distinctRows <= size };
    return searchSample({ rows: shuffled, metric, random, fills: fillsOf(rows), data }, run.signal);
  });
  return { rows, sample };
}

function scaled(raw: Sample, scaling: Scaling): Sample {
  const rows = raw.points.rows().map((row) => scaleRow(scaling, row));
  return { ...raw, points: Points.of(rows, raw.points.width) };
}

function fillsOf({ space: { scaling, metric }, policy, packed }: PreparedRows): number[] {
  const fills = scaleRow(scaling, scaling.fills);
  const isFilled = (column: number): boolean =>
    policy === "fill" && packed.profile.missing[column] > 0;
  return range(metric.numbers).map((column) => (isFilled(column) ? fills[column] : NaN));
}

export function checkCentresFit({ packed, layout: { width } }: PreparedRows, k: number): void {
  packed.engine.checkCentres?.({ count: k, width });
  if (k * width <= MOST_CENTRE_VALUES) return;
  const most = Math.floor(MOST_CENTRE_VALUES / width);
  throw new InputError(`k must be at most ${most} for rows of ${width} numbers, got ${k}`);
}
