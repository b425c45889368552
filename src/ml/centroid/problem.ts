import { InputError } from "../../common/input-error.js";
import type { DataFrame } from "../../dataframe/index.js";
import type { Comparison } from "../features/scaling.js";
import { drawSample, scaledVariances } from "../fit/draw-sample.js";
import { prepare, type Prepared, type PrepareSettings } from "../fit/prepare.js";
import type { Run } from "../fit/run.js";
import { sum } from "../numeric/arrays.js";
import { Assigner } from "../numeric/assigner.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { lloyd, type Solution, type StopRule } from "../numeric/lloyd.js";
import type { Metric } from "../numeric/metric.js";
import type { Sample } from "../numeric/points.js";
import { Random } from "../numeric/random.js";
import type { LloydSettings } from "../options.js";
import { checkCostRange, withConstantsAtZero } from "./column-ranges.js";

export interface CentroidSettings extends PrepareSettings, Omit<LloydSettings, "weightColumn"> {
  readonly k?: number;
}

/** What a method that moves centres works with: packed rows there, and a sample of them here. */
export interface Problem extends Prepared {
  readonly settings: CentroidSettings;
  readonly metric: Metric;
  readonly sample: Sample;
  /** Whether the sample holds every row, so that what is true of it is true of the data. */
  readonly isWhole: boolean;
  readonly assigner: Assigner;
  /** The sample as one cluster. */
  readonly single: Solution;
  /** The user's limit and tolerance. */
  readonly stop: StopRule;
  readonly random: Random;
}

const MOST_CENTRE_VALUES = 2_000_000;

const SAMPLE = {
  usualRows: 10_000,
  rowsPerCluster: { usual: 40, least: 8 },
  /** Above the least size: 16 MB of values, and 32 MB of an assigner's bounds. */
  mostValues: 2 ** 21,
  mostBounds: 2 ** 23,
};

export async function openProblem(
  frame: DataFrame,
  settings: CentroidSettings,
  comparison: Comparison,
  run: Run,
): Promise<Problem> {
  const prepared = await prepare(frame, settings, comparison, run);
  const { profile } = prepared.packed;
  const data = { ...prepared, space: withConstantsAtZero(prepared.space, profile) };
  checkSize(data, settings.k ?? 1);
  checkCostRange(data.space, profile);
  const { metric } = data.space;
  const { distinctRows, weight } = profile;
  const random = new Random(settings.seed);
  const size = sampleSize(distinctRows, data.layout.width, settings.k ?? 1);
  const drawn = await run.phase("sample", () => drawSample(data, size, random));
  const sample = withoutZeroRows(drawn, metric);
  if (sum(sample.weights) === 0) throw new InputError("The rows are all zeros, and have no cosine");
  const assigner = new Assigner(sample, metric);
  const single = oneCluster(assigner);

  const variance =
    metric.update === "direction" ? single.cost / weight : sum(scaledVariances(data));
  const movement = (settings.tolerance * variance) / (metric.numbers || 1);
  const stop = { maxIterations: settings.maxIterations, movement };
  const isWhole = distinctRows <= size;
  return { ...data, settings, metric, sample, isWhole, assigner, single, stop, random };
}

/** The rows of an assigner, of which some must have weight, as one cluster. */
export function oneCluster(assigner: Assigner): Solution {
  const { points, weights } = assigner.data;
  const start = points.pick([weights.findIndex((weight) => weight > 0)]);
  return lloyd(assigner, start, { maxIterations: 1, movement: 0 });
}

function checkSize({ packed, layout: { width } }: Prepared, k: number): void {
  packed.engine.checkCentres?.({ count: k, width });
  if (k * width <= MOST_CENTRE_VALUES) return;
  const most = Math.floor(MOST_CENTRE_VALUES / width);
  throw new InputError(`k must be at most ${most} for rows of ${width} numbers, got ${k}`);
}

function sampleSize(distinctRows: number, width: number, k: number): number {
  const affordable = Math.min(SAMPLE.mostValues / width, SAMPLE.mostBounds / k);
  const wanted = Math.max(SAMPLE.usualRows, SAMPLE.rowsPerCluster.usual * k);
  // Having every row spares a query for each iteration, which is worth a larger sample.
  const size = distinctRows <= 3 * wanted ? distinctRows : wanted;
  return Math.ceil(Math.max(Math.min(size, affordable), SAMPLE.rowsPerCluster.least * k));
}
