import { meanOf, varianceOf } from "../../numeric/arrays.js";
import type { Points } from "../../numeric/points.js";
import { Assigner } from "../assigner.js";
import { CLOUDS, LOCAL_SEARCH } from "../constants.js";
import { descend } from "../descend.js";
import { localSearch } from "../local-search.js";
import { BELOW_CLOUD, COLUMNS } from "../rules.js";
import type { SearchSample } from "../search-sample.js";
import { plusPlusCentres } from "../seeding.js";
import { drawInProportion } from "./draw-evenly.js";
import { asOneCloud, withTermsDealt } from "./one-cloud.js";

/**
 * Whether the rows lie closer around k centres than they would if they were one cloud, as in
 * the gap statistic. This shows classes that touch, between which the rows hardly thin out.
 */
export async function isTighterThanOneCloud(
  { rows, metric, random }: Pick<SearchSample, "rows" | "metric" | "random">,
  k: number,
  signal?: AbortSignal,
): Promise<boolean> {
  const wanted = Math.min(CLOUDS.rows, CLOUDS.mostValues / rows.points.width);
  const drawn = drawInProportion(
    { rows, metric, random },
    Math.max(wanted, CLOUDS.rowsPerCluster * k),
  );
  const weights = new Float64Array(drawn.count).fill(1);
  const logCostOf = async (points: Points): Promise<number> => {
    const assigner = new Assigner({ points, weights }, metric, signal);
    const start = await descend(assigner, await plusPlusCentres(assigner, k, random));
    return Math.log((await localSearch(assigner, start, random, LOCAL_SEARCH.hasty)).cost);
  };

  const zeros = meanOf(drawn.values.map((value) => Number(value === 0)));
  const isText = metric.update === "direction" && zeros >= COLUMNS.commonShare;

  const own = await logCostOf(drawn);
  const gaps: number[] = [];
  for (;;) {
    const cloud = isText
      ? withTermsDealt(drawn, random)
      : asOneCloud(drawn, metric.numbers, random);
    gaps.push((await logCostOf(cloud)) - own);
    const excess = meanOf(gaps) - BELOW_CLOUD.share;
    // Until a few clouds show the standard error, the largest that so many rows can have stands in.
    const measured = Math.sqrt((varianceOf(gaps) * gaps.length) / (gaps.length - 1));
    const error = gaps.length < CLOUDS.count ? 1 / Math.sqrt(drawn.count) : measured;
    if (excess > BELOW_CLOUD.errors * error) return true;
    if (gaps.length === CLOUDS.count || (gaps.length > 1 && !(excess > 0))) return false;
  }
}
