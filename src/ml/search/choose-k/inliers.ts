import { largestFirst, pick, range, sum } from "../../numeric/arrays.js";
import { lengthToCost } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import { subsample } from "../../numeric/sample.js";
import type { FarRows } from "../../numeric/totals.js";
import { FAR_ROWS } from "../constants.js";
import { centreFarGroup } from "../far-groups.js";
import { minorityOfTheirClusters, outlierCost, type Outliers } from "../outliers.js";
import { CHOICE_OF_K, SEPARATION } from "../rules.js";
import { searchSample, type SearchSample } from "../search-sample.js";

// Takes outliers out of the sample, since they would dominate every score of k.

function costliest({ assigner, rows }: SearchSample, centres: Points, most = Infinity): FarRows {
  assigner.assign(centres);
  const far = largestFirst(assigner.costs).slice(0, most);
  return { ...subsample(rows, far), costs: pick(assigner.costs, far) };
}

async function keepRows(
  sample: SearchSample,
  keep: (row: number) => boolean,
): Promise<SearchSample> {
  const kept = range(sample.rows.points.count).filter(keep);
  const weighed = kept.filter((row) => sample.rows.weights[row] > 0);
  if (kept.length === sample.rows.points.count || weighed.length < 2) return sample;
  return searchSample({ ...sample, rows: subsample(sample.rows, kept) }, sample.assigner.signal);
}

/**
 * Splits `whole` into inliers and outliers. The limit is `reach` times the distance from the
 * centres that holds nearly all of `usual`, which is a part of `whole`.
 */
export async function setOutliersAside(
  whole: SearchSample,
  centres: Points,
  usual: SearchSample,
  reach: number,
): Promise<{ inliers: SearchSample; outliers: Outliers }> {
  const { assigner, rows, data, metric } = whole;
  const own = costliest(usual, centres);
  const byReach = outlierCost(own, data.rows, sum(usual.rows.weights), lengthToCost(metric, reach));
  // Rows that were left out while k was chosen stay out, or one could take a centre afterwards.
  const limit = usual === whole ? byReach : Math.min(byReach, own.costs[0]);
  assigner.assign(centres);
  const beyond = largestFirst(assigner.costs).filter((row) => assigner.costs[row] > limit);
  const far = minorityOfTheirClusters(
    beyond,
    assigner.labels,
    rows.weights,
    assigner.clusterWeights(),
  );
  const isFar = new Set(far);
  const inliers = await keepRows(whole, (row) => !isFar.has(row));
  if (inliers === whole) far.length = 0;
  return {
    inliers,
    outliers: { points: rows.points.pick(far), rows: sum(pick(rows.copies, far)) },
  };
}

/** Leaves out the few rows that took centres to themselves, as scattered far ones do. */
export function withoutStrays(sample: SearchSample, centres: Points): Promise<SearchSample> {
  const { assigner, rows, data } = sample;
  assigner.assign(centres);
  const sizes = assigner.members().map((members) => sum(pick(rows.copies, [...members])));
  const isTiny = (size: number): boolean => size < CHOICE_OF_K.rowsPerCluster.least;
  const areFew = sum(sizes.filter(isTiny)) <= SEPARATION.minorShare * data.rows;
  return keepRows(sample, (row) => !areFew || !isTiny(sizes[assigner.labels[row]]));
}

/** Adds a centre for each group among the rows that were set aside. */
export function withFarGroups(whole: SearchSample, inliers: SearchSample, centres: Points): Points {
  const setAside = whole.rows.points.count - inliers.rows.points.count;
  const { most, inSample } = FAR_ROWS;
  let result = centres;
  for (let added = 0; setAside > 0 && added < FAR_ROWS.mostGroups; added++) {
    inliers.assigner.assign(result);
    const totals = {
      farthest: costliest(whole, result, Math.min(inSample, setAside + most)),
      sizes: Float64Array.of(whole.data.rows),
      weights: whole.assigner.clusterWeights(),
      costs: inliers.assigner.clusterWeights(inliers.assigner.costs),
    };
    const grown = centreFarGroup(result, totals, whole.metric, "grow");
    if (!grown) break;
    result = grown;
  }
  return result;
}
