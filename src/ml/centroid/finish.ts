import { describeCentre } from "../features/describe-centre.js";
import type { Feature, Layout } from "../features/feature.js";
import { modelCore } from "../model/build.js";
import { Model } from "../model/model.js";
import type { Evidence, Method, Summary } from "../model/summary.js";
import { range, sum } from "../numeric/arrays.js";
import { reportedCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { unscaleRow, type Space } from "../numeric/space.js";
import { Silhouettes } from "../scores/silhouette.js";
import { CentroidLabeller } from "./labeller.js";
import type { Problem } from "./problem.js";
import type { Refined } from "./refine.js";

export interface Outcome extends Refined {
  readonly method: Method;
  /** The values that the method estimated. */
  readonly parameters?: Summary["parameters"];
  readonly evidence?: Evidence;
  /** Whether the method limits its own passes, so that stopping early is no cause for a warning. */
  readonly stopsByDesign?: boolean;
}

/** Makes the model, with its summary and warnings. Clusters that ended with no rows are dropped. */
export async function finish<Name extends string>(
  problem: Problem,
  outcome: Outcome,
): Promise<Model<Name>> {
  const { run, layout, space, metric } = problem;
  const { method, totals, converged, distances, parameters = {}, evidence = {} } = outcome;
  const kept = range(outcome.centres.count).filter((cluster) => totals.sizes[cluster] > 0);
  const centres = outcome.centres.pick(kept);
  warnOfShortfalls(problem, outcome, kept.length);

  const core = modelCore(problem, {
    method,
    cost: reportedCost(metric, sum(totals.costs)),
    costs: outcome.costs.map((cost) => reportedCost(metric, cost)),
    iterations: outcome.costs.length - 1,
    converged,
    distances,
    clusters: kept.map((cluster, id) => ({
      id,
      size: totals.sizes[cluster],
      cost: reportedCost(metric, totals.costs[cluster]),
      centre: describeCentre(layout, unscaleRow(space.scaling, centres.row(id))),
    })),
    parameters,
    scores: { silhouette: await run.phase("score", () => silhouetteScorer(problem)(centres)) },
    evidence,
  });
  const small = withoutUnusedCategories(layout, space, centres);
  const labeller = new CentroidLabeller(small.space, small.centres);
  return new Model({ ...core, features: small.features, space: small.space }, labeller);
}

/** Scores centres by the silhouette of the sample. */
export function silhouetteScorer({
  assigner,
  sample,
  metric,
}: Problem): (centres: Points) => number | null {
  const silhouettes = new Silhouettes(sample, metric);
  return (centres) => {
    assigner.assign(centres);
    return silhouettes.score(assigner.labels);
  };
}

function warnOfShortfalls({ run, settings, sample }: Problem, outcome: Outcome, k: number): void {
  const wanted = settings.k ?? k;
  if (k < wanted) {
    const distinct = sample.weights.filter((weight) => weight > 0).length;
    const cause =
      distinct < wanted ? `there are only ${distinct} distinct rows` : "the others ended up empty";
    run.warn(`Found ${k} of the ${wanted} clusters that were asked for, as ${cause}.`);
  }
  if (!outcome.converged && !outcome.stopsByDesign) {
    run.warn(`The centres were still moving at the limit of ${settings.maxIterations} iterations.`);
  }
}

/**
 * A category that is in no centre mismatches them all, just as an unseen one does. So a model keeps
 * only its centres' categories, and the one that fills in for a missing value.
 */
function withoutUnusedCategories(
  layout: Layout,
  space: Space,
  centres: Points,
): { features: Feature[]; space: Space; centres: Points } {
  const recoded = centres.copy();
  const fills = [...space.scaling.fills];
  const replacements = new Map<Feature, Feature>();
  for (const { feature, start: column } of layout.slots) {
    if (feature.kind !== "category") continue;
    const codes = [...new Set([fills[column], ...centres.rows().map((centre) => centre[column])])];
    const values = codes.map((code) => feature.values[code]) as typeof feature.values;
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
