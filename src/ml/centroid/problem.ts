import type { DataFrame } from "../../dataframe/index.js";
import type { Comparison } from "../features/scaling.js";
import { drawSample, scaledVariances } from "../fit/draw-sample.js";
import { prepare, type Prepared, type PrepareSettings } from "../fit/prepare.js";
import type { Run } from "../fit/run.js";
import { sum } from "../numeric/arrays.js";
import { Assigner } from "../numeric/assigner.js";
import { lloyd, type Solution, type StopRule } from "../numeric/lloyd.js";
import type { Metric } from "../numeric/metric.js";
import type { Sample } from "../numeric/points.js";
import { Random } from "../numeric/random.js";
import type { LloydSettings } from "../options.js";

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

const SAMPLE = {
  usualRows: 10_000,
  rowsPerCluster: { usual: 40, least: 8 },
  /** Bounds on the client's memory: 16 MB of values, and 32 MB of an assigner's bounds. */
  mostValues: 2 ** 21,
  mostBounds: 2 ** 23,
};

export async function openProblem(
  frame: DataFrame,
  settings: CentroidSettings,
  comparison: Comparison,
  run: Run,
): Promise<Problem> {
  const data = await prepare(frame, settings, comparison, run);
  data.packed.engine.checkCentres?.({ count: settings.k ?? 1, width: data.layout.width });
  const { metric } = data.space;
  const { distinctRows, weight } = data.packed.profile;
  const random = new Random(settings.seed);
  const size = sampleSize(distinctRows, data.layout.width, settings.k ?? 1);
  const sample = await run.phase("sample", () => drawSample(data, size, random));
  const assigner = new Assigner(sample, metric);
  const single = lloyd(assigner, sample.points.pick([0]), { maxIterations: 1, movement: 0 });

  const variance =
    metric.update === "direction" ? single.cost / weight : sum(scaledVariances(data));
  const movement = (settings.tolerance * variance) / (metric.numbers || 1);
  const stop = { maxIterations: settings.maxIterations, movement };
  const isWhole = distinctRows <= size;
  return { ...data, settings, metric, sample, isWhole, assigner, single, stop, random };
}

function sampleSize(distinctRows: number, width: number, k: number): number {
  const affordable = Math.min(SAMPLE.mostValues / width, SAMPLE.mostBounds / k);
  const wanted = Math.max(SAMPLE.usualRows, SAMPLE.rowsPerCluster.usual * k);
  // Having every row spares a query for each iteration, which is worth a larger sample.
  const size = distinctRows <= 3 * wanted ? distinctRows : wanted;
  return Math.ceil(Math.max(Math.min(size, affordable), SAMPLE.rowsPerCluster.least * k));
}
