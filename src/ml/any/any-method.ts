import { parseOptions } from "../../common/options.js";
import type { DataFrame } from "../../dataframe/index.js";
import { fitCanopyKMeans } from "../canopy/canopy-kmeans.js";
import { canopyOptions } from "../canopy/options.js";
import { checkCostRange, comparisonFor } from "../features/scaling.js";
import { prepareSearch } from "../fit/prepare-search.js";
import type { Model } from "../model/model.js";
import type { Notice } from "../notices/notice.js";
import { Run, type FitOptions } from "../run/run.js";
import { chooseK } from "../search/choose-k/choose-k.js";
import { spectralOptions } from "../spectral/options.js";
import { fitSpectral } from "../spectral/spectral-clustering.js";
import { compareMethods } from "./compare.js";

export interface ReasonedFit {
  readonly model: Model;
  readonly reason: string;
}

/** Tries centres and a graph on a sample, and fits the better. Both must take the options. */
export function fitBetterMethod(
  frame: DataFrame,
  options: object,
  controls: FitOptions,
): Promise<ReasonedFit> {
  const settings = parseOptions(canopyOptions, options);
  return Run.on(frame, controls, async (run) => {
    const comparison = { ...comparisonFor(settings), inFloats: true };
    const prepared = await prepareSearch(frame, settings, comparison, run);
    const { rows, sample } = prepared;
    checkCostRange(rows.space, rows.packed.profile);

    // What is doubtful in this k matters only if the centres win.
    const doubts: Notice[] = [];
    const centres =
      settings.k ??
      (await run.phase("estimate", () => chooseK(sample, (doubt) => doubts.push(doubt))));
    const { spectralK, reason } = await run.phase("compare", () => compareMethods(sample, centres));
    if (spectralK !== undefined) {
      const spectral = parseOptions(spectralOptions, { ...options, k: spectralK });
      return { model: await fitSpectral(rows, spectral, run), reason };
    }
    doubts.forEach(run.notify);
    const chosen = typeof centres === "number" ? undefined : centres;
    return { model: await fitCanopyKMeans(prepared, settings, run, chosen), reason };
  });
}
