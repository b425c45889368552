import { fitCanopyKMeans } from "../canopy/canopy-kmeans.js";
import type { CanopySettings } from "../canopy/options.js";
import { checkCostRange, comparisonFor } from "../features/scaling.js";
import type { Algorithm } from "../fit/algorithm.js";
import { withSearchSample } from "../fit/prepare-search.js";
import type { Model } from "../model/model.js";
import type { Notice } from "../notices/notice.js";
import { chooseK } from "../search/choose-k/choose-k.js";
import type { SpectralSettings } from "../spectral/options.js";
import { fitSpectral } from "../spectral/spectral-clustering.js";
import { compareMethods } from "./compare.js";

export interface ReasonedFit {
  readonly model: Model;
  readonly reason: string;
}

/** Tries centres and a graph on a sample, and fits the better: Canopy K-means, or SCoS. */
export function betterMethod(
  spectralAt: (k: number) => SpectralSettings,
): Algorithm<CanopySettings, ReasonedFit> {
  return withSearchSample(
    (settings) => ({ ...comparisonFor(settings), inFloats: true }),
    async (prepared, settings, run) => {
      const { rows, sample } = prepared;
      checkCostRange(rows.space, rows.packed.profile);

      // Notices about this k matter only if the centres win.
      const notices: Notice[] = [];
      const centres =
        settings.k ??
        (await run.phase("estimate", () => chooseK(sample, (notice) => notices.push(notice))));
      const { spectralK, reason } = await run.phase("compare", () =>
        compareMethods(sample, centres),
      );
      if (spectralK !== undefined) {
        return { model: await fitSpectral(rows, spectralAt(spectralK), run), reason };
      }
      notices.forEach(run.notify);
      const chosen = typeof centres === "number" ? undefined : centres;
      return { model: await fitCanopyKMeans(prepared, settings, run, chosen), reason };
    },
  );
}
