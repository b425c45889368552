import { InputError } from "../../common/input-error.js";
import type { Comparison } from "../features/scaling.js";
import { range, sum } from "../numeric/arrays.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { Points, type Sample } from "../numeric/points.js";
import type { Profile } from "../numeric/profile.js";
import { Random } from "../numeric/random.js";
import { shuffleSample } from "../numeric/sample.js";
import { scaleRow, type Scaling } from "../numeric/space.js";
import { MAX_CLUSTERS } from "../options.js";
import type { Run } from "../run/run.js";
import { sampleSize, searchSample, type SearchSample } from "../search/search-sample.js";
import type { Algorithm } from "./algorithm.js";
import { drawRows, type DrawRequest } from "./draw-rows.js";
import type { CentroidSettings, PreparedRows } from "./prepare.js";

/** The client holds the centres, and every pass sends them. */
const MOST_CENTRE_VALUES = 2_000_000;

export interface PreparedSearch {
  readonly rows: PreparedRows;
  readonly sample: SearchSample;
}

/** An algorithm whose steps search for centres on a sample that the client holds. */
export function withSearchSample<Settings extends CentroidSettings, Result>(
  comparison: (settings: NoInfer<Settings>) => Comparison,
  steps: (prepared: PreparedSearch, settings: Settings, run: Run) => Promise<Result>,
): Algorithm<Settings, Result> {
  return {
    comparison,
    draw: (settings) => drawRequest(settings, new Random(settings.seed)),
    fit: async (rows, settings, run) =>
      steps(await prepareSearch(rows, settings, run), settings, run),
  };
}

function drawRequest({ k = 1 }: CentroidSettings, random: Random): DrawRequest {
  const sizeFor = ({ distinctRows, means }: Profile): number =>
    sampleSize(distinctRows, means.length, Math.min(k, MOST_CENTRE_VALUES / means.length));
  return { sizeFor, seed: random.below(2 ** 32) };
}

/** Brings the client enough rows to search for k centres on, or all distinct ones if they are few. */
async function prepareSearch(
  { rawSample, ...rows }: PreparedRows,
  settings: CentroidSettings,
  run: Run,
): Promise<PreparedSearch> {
  checkCentresFit(rows, settings.k ?? 1);
  const random = new Random(settings.seed);
  const { sizeFor, seed } = drawRequest(settings, random);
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

/** The most centres of this width that the client searches for. */
export function mostOnClient(width: number): number {
  return Math.min(MAX_CLUSTERS, Math.floor(MOST_CENTRE_VALUES / width));
}

export function checkCentresFit({ packed, layout: { width } }: PreparedRows, k: number): void {
  packed.engine.checkCentres?.({ count: k, width });
  const most = mostOnClient(width);
  if (k <= most) return;
  throw new InputError(`k must be at most ${most} for rows of ${width} numbers, got ${k}`);
}
