import type { Method } from "../../methods.js";
import type { Model } from "../../model/model.js";
import { largestFirst, sum } from "../../numeric/arrays.js";
import type { StopRule } from "../../numeric/lloyd.js";
import { costFunction, costToLength, type Metric } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import type { Totals } from "../../numeric/totals.js";
import { chooseK } from "../../search/choose-k/choose-k.js";
import { descend } from "../../search/descend.js";
import { farGroupPolicy } from "../../search/far-groups.js";
import { resize } from "../../search/local-search.js";
import type { SearchSample } from "../../search/search-sample.js";
import { bestStart, type Start } from "../../search/starts.js";
import type { Algorithm } from "../algorithm.js";
import { centroidModel } from "../centroid-model.js";
import { lloydPasses, stopRule } from "../passes.js";
import { withSearchSample } from "../prepare-search.js";
import type { CentroidSettings, PreparedRows } from "../prepare.js";
import { earlierCentres } from "./preparation.js";

/**
 * A start that strays from the earlier centres must lower the cost by this share, plus what fitting
 * the sample's own noise would: about one row's cost for each centre, taken three times.
 */
const WORTH_A_CHANGE = { share: 0.02, rowsPerCentre: 3 };

/** A move is noise if it is within so many standard errors, and saves under this share of the cost. */
const NOISE = { errors: 4, share: 1e-3 };

/** The steps of a refit for any method that moves centres: Lloyd's iteration from the earlier ones. */
export function fromEarlierCentres(
  algorithm: Algorithm<CentroidSettings>,
  method: Method,
  previous: Model,
): Algorithm<CentroidSettings> {
  return withSearchSample(
    (settings) => algorithm.comparison(settings),
    async ({ rows, sample }, settings: CentroidSettings, run) => {
      const { k = previous.k, search = true } = settings;
      const stop = stopRule(settings, rows, sample);

      // A fit that chose k set outliers aside. Were they let in now, one could take a centre.
      const { evidence, parameters: earlier } = previous.summary;
      const outliersAside = evidence.candidates !== undefined || earlier.outliersAside === true;
      const chosen = outliersAside
        ? await run.phase("estimate", () => chooseK(sample, () => undefined))
        : undefined;
      const inliers = chosen?.inliers ?? sample;

      const centres = earlierCentres(previous, rows.layout, rows.space);
      const kept = await resize(inliers.assigner, centres, k, sample.random);
      const start = await run.phase("search", () => steadiestStart(inliers, kept, search, stop));
      const freshK = chosen?.centres.count ?? k;
      if (start.wasSearched && freshK !== k) run.notify({ kind: "otherK", k: freshK });

      const limit = algorithm.mostIterations?.(settings) ?? Infinity;
      const maxIterations = Math.min(stop.maxIterations, limit);
      const farGroups = chosen && search ? "ignore" : farGroupPolicy({ search, isKFixed: true });
      const isEarlier = k === previous.k && start.centres === kept && settings.tolerance > 0;
      const keepsStart = isEarlier ? isWithinNoise(kept, sample.metric) : undefined;
      const final = await run.phase("iterate", () =>
        lloydPasses(rows, start, { ...stop, maxIterations, farGroups, keepsStart }, run),
      );
      const record = {
        method,
        settings,
        parameters: { search, outliersAside },
        chosen: chosen && { inliers, outliers: chosen.outliers },
        stopsEarlyByDesign: limit < stop.maxIterations && !start.descent,
      };
      return centroidModel(rows, sample, final, record, run);
    },
  );
}

/** Two draws of like rows have slightly different means. Following that would only move rows. */
function isWithinNoise(centres: Points, metric: Metric): (next: Points, totals: Totals) => boolean {
  const between = costFunction(metric);
  return (next, { sizes, weights, costs }) => {
    const moves = costs.map((_, at) =>
      costToLength(metric, between(centres.row(at), 0, next.row(at), 0)),
    );
    const radii = costs.map((cost, at) => costToLength(metric, cost / weights[at]));
    const squared = (lengths: Float64Array): number =>
      sum(lengths.map((x, at) => weights[at] * x * x));
    const isChance = (move: number, at: number): boolean =>
      move <= (NOISE.errors * radii[at]) / Math.sqrt(sizes[at]);
    return moves.every(isChance) && squared(moves) <= NOISE.share * squared(radii);
  };
}

/** The earlier centres in their order, less those of the smallest clusters if k is lower now. */
export function largestCentres(previous: Model, rows: PreparedRows, k = previous.k): Points {
  const largest = largestFirst(previous.summary.clusters.map(({ size }) => size)).slice(0, k);
  return earlierCentres(previous, rows.layout, rows.space).pick(largest.sort((a, b) => a - b));
}

/**
 * Of the earlier centres, the local minimum next to them, and the best that a search finds from
 * there, the first that is about as good as any. So clusters change only when the rows have.
 */
async function steadiestStart(
  sample: SearchSample,
  kept: Points,
  search: boolean,
  stop: StopRule,
): Promise<Start & { readonly wasSearched: boolean }> {
  const { assigner, rows, data } = sample;
  // The earlier centres come from all the earlier rows, so a sample of like rows would worsen them.
  const near: Start[] = data.isWhole
    ? [await bestStart(sample, [kept], false, stop)]
    : [{ centres: kept }, { centres: (await descend(assigner, kept)).centres }];
  const searched = search ? [await bestStart(sample, [kept], true, stop)] : [];
  const starts = [...near, ...searched];
  const costs = starts.map(({ centres }) => assigner.assign(centres));
  const noise = data.isWhole ? 0 : (WORTH_A_CHANGE.rowsPerCentre * kept.count) / rows.points.count;
  const enough = Math.min(...costs) * (1 + WORTH_A_CHANGE.share + noise);
  const first = costs.findIndex((cost) => cost <= enough);
  return { ...starts[first], wasSearched: first >= near.length };
}
