import { largestFirst, pick, sum } from "../numeric/arrays.js";
import { Assigner } from "../numeric/assigner.js";
import { lengthToCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { subsample } from "../numeric/sample.js";
import { oneCluster, type Problem } from "./problem.js";
import { MOST_RESCUES, rescueFarGroup } from "./rescue.js";

/** An outlier is this many times as far from the middle as any row but the farthest few. */
const REACH = 2.5;
const FARTHEST_FEW = { share: 0.01, rows: 8, mostShare: 0.1 };
const FAR_ROWS = 64;

/** The problem without the few rows that lie so far out that they would decide every score. */
export function setOutliersAside(problem: Problem): Problem {
  const { assigner, sample, metric, packed } = problem;
  assigner.assign(problem.single.centres);
  const { costs } = assigner;
  const { rows } = packed.profile;
  const few = Math.max(
    FARTHEST_FEW.share,
    Math.min(FARTHEST_FEW.rows / rows, FARTHEST_FEW.mostShare),
  );
  let weightLeft = few * sum(sample.weights);
  const edge = largestFirst(costs).find((row) => (weightLeft -= sample.weights[row]) < 0) ?? 0;
  const limit = costs[edge] * lengthToCost(metric, REACH);
  const kept = [...costs.keys()].filter((row) => costs[row] <= limit);
  if (kept.length === costs.length || kept.length < 2) return problem;

  const inliers = subsample(sample, kept);
  const inner = new Assigner(inliers, metric);
  return { ...problem, sample: inliers, assigner: inner, single: oneCluster(inner) };
}

/** Adds the centres that the rows which were set aside need. */
export function withOutlierCentres(whole: Problem, inner: Problem, centres: Points): Points {
  const { assigner, sample, metric } = whole;
  let result = centres;
  for (let added = 0; inner !== whole && added < MOST_RESCUES; added++) {
    inner.assigner.assign(result);
    assigner.assign(result);
    const far = largestFirst(assigner.costs).slice(0, FAR_ROWS);
    const totals = {
      weights: assigner.clusterWeights(),
      costs: inner.assigner.clusterWeights(inner.assigner.costs),
      farthest: { ...subsample(sample, far), costs: pick(assigner.costs, far) },
    };
    const grown = rescueFarGroup(result, totals, metric, "grow");
    if (!grown) break;
    result = grown;
  }
  return result;
}
