import { fitCanopyKMeans } from "../canopy/canopy-kmeans.js";
import type { CanopySettings } from "../canopy/options.js";
import { comparisonFor } from "../features/scaling.js";
import type { Algorithm } from "../fit/algorithm.js";
import { centred } from "../fit/large/centred.js";
import { withLargeK } from "../fit/large/large-k.js";
import { withSearchSample } from "../fit/prepare-search.js";
import type { Model } from "../model/model.js";
import type { Notice } from "../notices/notice.js";
import { Random } from "../numeric/random.js";
import { chooseK } from "../search/choose-k/choose-k.js";
import type { SpectralSettings } from "../spectral/options.js";
import { fitSpectral } from "../spectral/spectral-clustering.js";
import { compareMethods, type MethodChoice } from "./compare.js";

/**
 * Canopy K-means, unless the sample has gaps that centres cannot follow, and then SCoS. `onChoice`
 * is not called where there is nothing to compare: for thousands of centres, or sparse rows.
 */
export function betterMethod(
  spectralAt: (k: number) => SpectralSettings,
  onChoice: (choice: MethodChoice) => void,
): Algorithm<CanopySettings> {
  const onSample = withSearchSample<CanopySettings, Model>(
    comparisonFor,
    async (prepared, settings, run) => {
      const { rows, sample } = prepared;
      // Notices about this k matter only if the centres win.
      const notices: Notice[] = [];
      const centres =
        settings.k ??
        (await run.phase("estimate", () => chooseK(sample, (notice) => notices.push(notice))));
      const choice = await run.phase("compare", () =>
        compareMethods(sample, centres, new Random(0)),
      );
      onChoice(choice);
      if (choice.spectralK) {
        const [forFloats] = centred(rows);
        return fitSpectral(forFloats, spectralAt(choice.spectralK), run);
      }
      notices.forEach(run.notify);
      const chosen = typeof centres === "number" ? undefined : centres;
      return fitCanopyKMeans(prepared, settings, run, chosen);
    },
  );
  return withLargeK("canopy", onSample);
}
