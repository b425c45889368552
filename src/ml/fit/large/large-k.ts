import { EXACT, type ClusterSums, type LargeRows } from "../../engine/large-types.js";
import { describeCentre } from "../../features/describe-centre.js";
import { CentroidLabeller } from "../../model/centroid-labeller.js";
import { Model } from "../../model/model.js";
import type { Method } from "../../model/summary.js";
import { largestFirst, range, sum } from "../../numeric/arrays.js";
import { toFloatCentres } from "../../numeric/many-centres.js";
import { reportedCost, type Metric } from "../../numeric/metric.js";
import { Points } from "../../numeric/points.js";
import { Random } from "../../numeric/random.js";
import { unscaleRow } from "../../numeric/space.js";
import type { Run } from "../../run/run.js";
import type { Algorithm } from "../algorithm.js";
import { measureBaseline } from "../baseline.js";
import { modelCore } from "../model-core.js";
import type { PreparedRows } from "../prepare.js";
import { fitIfSparse } from "../sparse/sparse-kmeans.js";
import { clustersToRound, roundTinyCentres } from "../tiny-clusters.js";
import { centred } from "./centred.js";
import { Descent } from "./descent.js";
import { checkLimits, isLarge, mayBeLarge, type LargeSettings } from "./limits.js";
import { seedCentres } from "./seeding.js";

/** Past `above` rows for each centre, early passes use a sample, and the last few all the rows. */
const SAMPLE = { above: 512, rowsPerCentre: 128, passesAfter: 2 };

/** A summary lists centres of at most this many numbers in all. `model.centres` has any. */
const MOST_LISTED_VALUES = 100_000;

/** Gives starting centres, scaled as these rows are, or nothing if they are to be found. */
export type LargeStart<Settings> = (rows: PreparedRows, settings: Settings) => Points | undefined;

/** The same algorithm, but that its search runs on Spark where centres are many or rows sparse. */
export function withLargeK<Settings extends LargeSettings>(
  method: Method,
  algorithm: Algorithm<Settings>,
  start?: LargeStart<Settings>,
): Algorithm<Settings> {
  return {
    ...algorithm,
    fitUnpacked: (frame, settings, run) => fitIfSparse(method, frame, settings, run),
    checkWidth: checkLimits,
    draw: (settings) => (mayBeLarge(settings) ? undefined : algorithm.draw?.(settings)),
    fit: (rows, settings, run) =>
      isLarge(rows, settings)
        ? fitLargeK(method, rows, settings, run, start?.(rows, settings))
        : algorithm.fit(rows, settings, run),
  };
}

/** K-means with many centres, for rows that `isLarge` accepts. Given centres keep their order. */
export async function fitLargeK(
  method: Method,
  prepared: PreparedRows,
  settings: LargeSettings,
  run: Run,
  start?: Points,
): Promise<Model> {
  const [rows, given] = centred(prepared, start);
  const { packed, space } = rows;
  const { metric } = space;
  const { distinctRows, weight } = packed.profile;
  const { k = 1, maxIterations, tolerance } = settings;
  const all = packed.large?.(space) as LargeRows;
  const random = new Random(settings.seed);
  const isTextbook = !searches(settings);

  const { early, seeds } = await run.phase("search", async () => {
    const sample = isTextbook
      ? undefined
      : await sampleOf(all, { k, distinctRows, metric }, random);
    const from = sample ?? { rows: all, distinctRows };
    const found = given ?? (await seedCentres(from.rows, { ...from, k, metric }, random));
    return { early: sample?.rows, seeds: toFloatCentres(found, metric) };
  });

  const variance = (metric.update === "direction" ? 1 : rows.totalVariance) / metric.numbers;
  const rules = { k, metric, weight, tolerance, variance, isTextbook };
  const descent = new Descent(seeds, rules, random, run);
  const final = await run.phase("iterate", async () => {
    if (early) await descent.settle(early, maxIterations - SAMPLE.passesAfter);
    const hasSettled = descent.converged;
    const limit = early ? descent.costs.length + SAMPLE.passesAfter : Infinity;
    await descent.settle(all, Math.min(limit, maxIterations));
    descent.converged ||= hasSettled;

    // The last pass is exact, so sizes and costs are those that `predict` gives.
    const sums = descent.sums as ClusterSums;
    const rounded = await withTinyCentresRounded(all, descent.centres, sums, rows);
    descent.centres = given ? rounded : rounded.pick(largestFirst(sums.weights));
    return descent.pass(all, EXACT, false);
  });
  return largeModel(method, rows, settings, descent, final, run);
}

/** Given centres are taken as they are, unless a search is asked for. */
export function searches({ search, centres }: Pick<LargeSettings, "search" | "centres">): boolean {
  return search ?? centres === undefined;
}

/** Gives nothing if the rows are few, or if so few have weight that a sample would miss them. */
async function sampleOf(
  all: LargeRows,
  { k, distinctRows, metric }: { k: number; distinctRows: number; metric: Metric },
  random: Random,
): Promise<{ rows: LargeRows; distinctRows: number } | undefined> {
  if (distinctRows <= SAMPLE.above * k) return undefined;
  const wanted = SAMPLE.rowsPerCentre * k;
  const rows = await all.sample(wanted / distinctRows, random.below(2 ** 32));
  const [drawn] = (await rows.addUp(Points.zeros(1, metric.numbers), EXACT, false)).distinct;
  return drawn > wanted / 4 ? { rows, distinctRows: drawn } : undefined;
}

async function withTinyCentresRounded(
  all: LargeRows,
  centres: Points,
  sums: ClusterSums,
  { space: { metric } }: PreparedRows,
): Promise<Points> {
  const tiny = clustersToRound(sums);
  if (tiny.length === 0) return centres;
  const gaps = await all.gaps(centres, tiny);
  return toFloatCentres(roundTinyCentres(centres, sums, metric, gaps), metric);
}

/** Clusters that ended with no rows are dropped. */
async function largeModel(
  method: Method,
  rows: PreparedRows,
  settings: LargeSettings,
  descent: Descent,
  { sizes, costs }: ClusterSums,
  run: Run,
): Promise<Model> {
  const { layout, space, packed } = rows;
  const { k = 1, maxIterations } = settings;
  const kept = range(sizes.length).filter((id) => sizes[id] > 0);
  const centres = descent.centres.pick(kept);
  if (kept.length < k) {
    const available = packed.profile.distinctRows;
    const cause = available < k ? "distinctRows" : "emptyClusters";
    run.notify({ kind: "fewerClusters", found: kept.length, wanted: k, cause, available });
  }
  const { converged, distances } = descent;
  if (!converged) run.notify({ kind: "centresNotConverged", maxIterations });

  const isListed = centres.values.length <= MOST_LISTED_VALUES;
  const cost = reportedCost(space.metric, sum(costs));
  const findings = {
    method,
    cost,
    costs: descent.costs.with(-1, cost),
    iterations: descent.costs.length - 1,
    converged,
    distances,
    clusters: kept.map((cluster, id) => ({
      id,
      size: sizes[cluster],
      cost: reportedCost(space.metric, costs[cluster]),
      centre: isListed ? describeCentre(layout, unscaleRow(space.scaling, centres.row(id))) : {},
    })),
    parameters: { search: searches(settings) },
    scores: { silhouette: null },
    evidence: {},
  };
  const labeller = new CentroidLabeller(space, centres);
  const baseline = await run.phase("score", () => measureBaseline(rows, settings, labeller));
  return new Model({ ...modelCore(rows, settings, findings, run), baseline }, labeller);
}
