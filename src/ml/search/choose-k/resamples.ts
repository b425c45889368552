import { highest, range, sum } from "../../numeric/arrays.js";
import type { Points } from "../../numeric/points.js";
import { separationOf } from "../confidence/separation.js";
import { RESAMPLING } from "../constants.js";
import type { SearchSample } from "../search-sample.js";
import type { Candidate } from "./candidates.js";

/** A candidate with less than this share of the best merit would win no resample. */
const IN_THE_RUNNING = 0.8;

/** The finalist that has the most merit on each of some resamples. The first is the chosen one. */
export function winnersOfResamples(
  sample: SearchSample,
  finalists: readonly Candidate[],
): Points[] {
  const running = finalists.filter((one) => one.merit() >= IN_THE_RUNNING * finalists[0].merit());
  if (running.length < 2) return [];
  const { rows, random } = sample;
  return range(RESAMPLING.choices).map(() => {
    const resampled = { ...sample, rows: { ...rows, weights: random.resampled(rows.weights) } };
    // Every finalist's silhouette comes from the same rows, so they share these factors too.
    const factors = random.resampled(running[0].silhouettes.weights);
    const merits = running.map((one) => {
      const silhouette = sum(one.silhouettes.scores.map((score, at) => score * factors[at]));
      return one.merit(silhouette / sum(factors), separationOf(resampled, one.centres).overall);
    });
    return running[highest(range(merits.length), (at) => merits[at])].centres;
  });
}
