import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import { scanCanopies, scanEvidence, type ScanStep } from "../centroid/canopy-scan.js";
import { chooseK } from "../centroid/choose-k.js";
import { CentroidEstimator } from "../centroid/estimator.js";
import { rescueFor } from "../centroid/find-start.js";
import type { Outcome } from "../centroid/finish.js";
import type { Problem } from "../centroid/problem.js";
import { refine } from "../centroid/refine.js";
import { heaviestFirst, settleOnSample, type Start } from "../centroid/settle.js";
import { comparisonFor } from "../features/scaling.js";
import type { Evidence } from "../model/summary.js";
import { thickCanopies } from "../numeric/canopies.js";
import { withoutZeroRows } from "../numeric/direction.js";
import { lloyd } from "../numeric/lloyd.js";
import type { Points } from "../numeric/points.js";
import { resize } from "../numeric/search.js";
import { plusPlusCentres } from "../numeric/seeding.js";
import { MAX_CLUSTERS } from "../options.js";
import { canopyOptions, type CanopyKMeansOptions, type CanopySettings } from "./options.js";
import { pruningPays } from "./pruning.js";
import { settleThresholds, type Thresholds } from "./thresholds.js";

const CENTRING = { maxIterations: 2, movement: 0 };

/**
 * Canopy K-means (Zhang, 2015): canopies give k and the starting centres, and spare most distances
 * where clusters lie apart. T1, T2 and k are estimated when they are not given.
 *
 * @example await new CanopyKMeans({ features: ["visits", "spend"] }).fit(sales)
 */
export class CanopyKMeans<const Name extends string = string> extends CentroidEstimator<Name> {
  constructor(options: CanopyKMeansOptions<Name>) {
    const settings = parseOptions(canopyOptions, options);
    const { t1, t2 } = settings;
    if (t1 !== undefined && t2 !== undefined && t1 < t2) {
      throw new InputError(`t1 must be at least t2 (${t2}), got ${t1}`);
    }
    super(settings, comparisonFor(settings), (problem) => solve(problem, settings));
  }
}

async function solve(problem: Problem, settings: CanopySettings): Promise<Outcome> {
  const { run, packed, space } = problem;
  const { search = true } = settings;

  const guess = await run.phase("estimate", () => estimate(problem, settings));
  const { t1, t2, looseRadius } = guess;
  const canopies = await run.phase("canopies", () => findCanopies(problem, guess, settings));
  const start = await run.phase("search", () => startFrom(problem, canopies, guess, search));
  const pruning = settings.pruning ?? pruningPays(problem, start.centres, looseRadius);
  const rows = pruning
    ? await run.phase("membership", () => packed.withCanopies(space, start.centres, looseRadius))
    : packed;
  const rescue = rescueFor(search, guess.centres === undefined);
  const refined = await run.phase("iterate", () => refine(problem, start, { rows, rescue }));

  const parameters = { t1, t2, canopies: canopies.count, pruning, search };
  return { ...refined, method: "canopy", parameters, evidence: guess.evidence };
}

interface Estimate extends Thresholds {
  /** The solution that chose k, if neither k nor T2 was given. */
  readonly centres?: Points;
  readonly evidence?: Evidence;
}

async function estimate(problem: Problem, settings: CanopySettings): Promise<Estimate> {
  const thresholds = (scan: readonly ScanStep[], k: number): Thresholds =>
    settleThresholds(settings, scan, k, problem.metric);
  if (settings.t2 !== undefined) return thresholds([], 0);
  if (settings.k !== undefined) {
    const scan = scanCanopies(problem, settings.k);
    return { ...thresholds(scan, settings.k), evidence: scanEvidence(problem, scan) };
  }
  const { centres, scan, evidence } = await chooseK(problem);
  return { ...thresholds(scan, centres.count), centres, evidence };
}

/** Local canopies in each block, merged on the cluster, without the thin ones. */
async function findCanopies(
  { packed, space }: Problem,
  { tightRadius, t2 }: Thresholds,
  settings: CanopySettings,
): Promise<Points> {
  const canopies = await packed.canopies(space, tightRadius, MAX_CLUSTERS + 1);
  // Under an estimated T2, the canopies past the limit are outliers that would be dropped anyway.
  if (canopies.points.count > MAX_CLUSTERS && t2 === (settings.t2 ?? settings.t1)) {
    const advice = "raise it, or leave it out to have it estimated";
    const name = settings.t2 === undefined ? "t1" : "t2";
    throw new InputError(`A ${name} of ${t2} gives more than ${MAX_CLUSTERS} canopies: ${advice}`);
  }
  return thickCanopies(withoutZeroRows(canopies, space.metric), 1);
}

/** The canopies, merged or split to k, compete with any other starts on the sample. */
function startFrom(problem: Problem, canopies: Points, guess: Estimate, search: boolean): Start {
  const { assigner, random, settings } = problem;
  const k = settings.k ?? guess.centres?.count ?? canopies.count;
  // A canopy's centre is just a row, so it is moved to the middle before it is compared with others.
  const centred = (): Points => lloyd(assigner, canopies, CENTRING).centres;
  const starts = [k === canopies.count ? canopies : resize(assigner, centred(), k, random)];
  if (guess.centres && search) starts.push(guess.centres);
  for (let restart = 1; restart < settings.restarts; restart++) {
    starts.push(plusPlusCentres(assigner, k, random));
  }
  return heaviestFirst(problem, settleOnSample(problem, starts, search));
}
