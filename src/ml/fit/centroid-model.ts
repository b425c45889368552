import { describeCentre } from "../features/describe-centre.js";
import { RowLayout, type Feature } from "../features/feature.js";
import { CentroidLabeller } from "../model/centroid-labeller.js";
import { Model } from "../model/model.js";
import type { Evidence, Method, Summary } from "../model/summary.js";
import { range, sum } from "../numeric/arrays.js";
import { reportedCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { unscaleRow, type Space } from "../numeric/space.js";
import type { Run } from "../run/run.js";
import type { ChosenK } from "../search/choose-k/choose-k.js";
import { judgeCentres } from "../search/confidence/confidence.js";
import { outliersOfPass, type Outliers } from "../search/outliers.js";
import { countWeighedRows, type SearchSample } from "../search/search-sample.js";
import { reportedSilhouettes } from "../search/silhouette-scorer.js";
import { measureBaseline } from "./baseline.js";
import { modelCore } from "./model-core.js";
import type { FinalPass } from "./passes.js";
import type { CentroidSettings, PreparedRows } from "./prepare.js";
import { clustersToRound, roundTinyCentres } from "./tiny-clusters.js";

const OUTLIERS_LISTED = 5;

/** How a method came to its centres. */
export interface MethodRecord {
  readonly method: Method;
  readonly settings: CentroidSettings;
  /** The values that the method estimated. */
  readonly parameters: Summary["parameters"];
  /** Present where the method chose k. */
  readonly chosen?: Pick<ChosenK, "inliers" | "outliers"> & Partial<Pick<ChosenK, "evidence">>;
  readonly evidence?: Evidence;
  /** If so, stopping before the centres stand still is no cause for a warning. */
  readonly stopsEarlyByDesign?: boolean;
}

/** Makes the model, with its summary and warnings. Clusters that ended with no rows are dropped. */
export async function centroidModel(
  rows: PreparedRows,
  sample: SearchSample,
  found: FinalPass,
  { method, settings, parameters, chosen, evidence, stopsEarlyByDesign }: MethodRecord,
  run: Run,
): Promise<Model> {
  const { layout, space } = rows;
  const { metric } = space;
  const final = await run.phase("iterate", () => withTinyCentresRounded(rows, found));
  const { totals, converged, distances } = final;
  const kept = range(final.centres.count).filter((cluster) => totals.sizes[cluster] > 0);
  const centres = final.centres.pick(kept);
  const { k = kept.length, maxIterations } = settings;
  if (kept.length < k) {
    const available = countWeighedRows(sample.rows);
    const cause = available < k ? "distinctRows" : "emptyClusters";
    run.notify({ kind: "fewerClusters", found: kept.length, wanted: k, cause, available });
  }
  if (!converged && !stopsEarlyByDesign) run.notify({ kind: "centresNotConverged", maxIterations });

  const silhouette = await run.phase("score", () => reportedSilhouettes(sample)(centres));
  const confidence = await run.phase("score", () =>
    judgeCentres(chosen?.inliers ?? sample, centres, { ...chosen, names: layout.names() }),
  );
  const outliers = sample.data.isWhole
    ? chosen?.outliers
    : chosen && parameters.search === true && outliersOfPass(found.totals, found.centres, metric);

  const findings = {
    method,
    cost: reportedCost(metric, final.cost),
    costs: final.costs.map((cost) => reportedCost(metric, cost)),
    iterations: final.costs.length - 1,
    converged,
    distances,
    clusters: kept.map((cluster, id) => ({
      id,
      size: totals.sizes[cluster],
      cost: reportedCost(metric, totals.costs[cluster]),
      centre: describeCentre(layout, unscaleRow(space.scaling, centres.row(id))),
    })),
    parameters,
    scores: { silhouette },
    ...(confidence && { confidence }),
    ...(outliers && outliers.rows > 0 && { outliers: describeOutliers(rows, outliers) }),
    evidence: chosen?.evidence ?? evidence ?? {},
  };
  const baseline = await run.phase("score", () =>
    measureBaseline(rows, settings, new CentroidLabeller(space, centres), sample),
  );
  const core = { ...modelCore(rows, settings, findings, run), baseline };
  const small = withoutUnusedCategories(new RowLayout(core.features), space, centres);
  const labeller = new CentroidLabeller(small.space, small.centres);
  return new Model({ ...core, features: small.features, space: small.space }, labeller);
}

/** One more pass counts the rows again, so that sizes and costs are those of the rounded centres. */
async function withTinyCentresRounded(
  { packed, space }: PreparedRows,
  final: FinalPass,
): Promise<FinalPass> {
  if (clustersToRound(final.totals).length === 0) return final;
  const centres = roundTinyCentres(final.centres, final.totals, space.metric);
  const totals = await packed.assign(space, centres, 0);
  const cost = sum(totals.costs);
  const distances = final.distances + totals.distances;
  return { ...final, centres, totals, cost, costs: final.costs.with(-1, cost), distances };
}

function describeOutliers(
  { layout, space }: PreparedRows,
  outliers: Outliers,
): Summary["outliers"] {
  const listed = outliers.points.rows().slice(0, OUTLIERS_LISTED);
  const farthest = listed.map((row) => describeCentre(layout, unscaleRow(space.scaling, row)));
  return { rows: outliers.rows, farthest };
}

/**
 * A category that is in no centre mismatches them all, just as an unseen one does. So a model keeps
 * only its centres' categories, and the one that fills in for a missing value.
 */
function withoutUnusedCategories(
  layout: RowLayout,
  space: Space,
  centres: Points,
): { features: Feature[]; space: Space; centres: Points } {
  const recoded = centres.copy();
  const fills = [...space.scaling.fills];
  const replacements = new Map<Feature, Feature>();
  for (const { feature, start: column } of layout.slots) {
    if (feature.kind !== "category") continue;
    const codes = [...new Set([fills[column], ...centres.rows().map((centre) => centre[column])])];
    const values = codes.map((code) => feature.values[code]);
    replacements.set(feature, { ...feature, values });
    fills[column] = 0;
    for (const centre of recoded.rows()) centre[column] = codes.indexOf(centre[column]);
  }
  return {
    features: layout.features.map((feature) => replacements.get(feature) ?? feature),
    space: { ...space, scaling: { ...space.scaling, fills } },
    centres: recoded,
  };
}
