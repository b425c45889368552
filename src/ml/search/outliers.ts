import { largestFirst, pick, sum } from "../numeric/arrays.js";
import { lengthToCost } from "../numeric/metric.js";
import type { Points } from "../numeric/points.js";
import { subsample } from "../numeric/sample.js";
import { FAR_GROUPS, OUTLIERS } from "./constants.js";
import { centreFarGroup } from "./far-groups.js";
import { searchSample, type SearchSample } from "./search-sample.js";

/** The sample without the few rows that lie so far out that they would decide every score. */
export async function setOutliersAside(sample: SearchSample): Promise<SearchSample> {
  const { assigner, rows, metric, data } = sample;
  assigner.assign(sample.single.centres);
  const { costs } = assigner;
  const { share, rows: fewRows, mostShare } = OUTLIERS.farthestFew;
  const few = Math.max(share, Math.min(fewRows / data.rows, mostShare));
  let weightLeft = few * sum(rows.weights);
  const edge = largestFirst(costs).find((row) => (weightLeft -= rows.weights[row]) < 0) ?? 0;
  const limit = costs[edge] * lengthToCost(metric, OUTLIERS.reach);
  const kept = [...costs.keys()].filter((row) => costs[row] <= limit);
  if (kept.length === costs.length || kept.length < 2) return sample;
  return searchSample({ ...sample, rows: subsample(rows, kept) }, assigner.signal);
}

/** Adds the centres that the rows which were set aside need. */
export function withOutlierCentres(
  whole: SearchSample,
  inliers: SearchSample,
  centres: Points,
): Points {
  const { assigner, rows, metric } = whole;
  let result = centres;
  for (let added = 0; inliers !== whole && added < FAR_GROUPS.most; added++) {
    inliers.assigner.assign(result);
    assigner.assign(result);
    const far = largestFirst(assigner.costs).slice(0, FAR_GROUPS.farRows.most);
    const totals = {
      weights: assigner.clusterWeights(),
      costs: inliers.assigner.clusterWeights(inliers.assigner.costs),
      farthest: { ...subsample(rows, far), costs: pick(assigner.costs, far) },
    };
    const grown = centreFarGroup(result, totals, metric, "grow");
    if (!grown) break;
    result = grown;
  }
  return result;
}
