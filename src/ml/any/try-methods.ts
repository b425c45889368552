import { parseOptions } from "../../common/options.js";
import type { DataFrame } from "../../dataframe/index.js";
import { canopyOptions } from "../canopy/options.js";
import { comparisonFor } from "../features/scaling.js";
import { drawSample } from "../fit/draw-sample.js";
import { prepareRows } from "../fit/prepare.js";
import { Run, type FitOptions } from "../run/run.js";
import { compareMethods, type MethodChoice } from "./compare.js";

/** Tries centres and a graph on a sample of a frame, under options that both methods take. */
export function tryMethods(
  frame: DataFrame,
  options: object,
  controls: FitOptions,
): Promise<MethodChoice> {
  const settings = parseOptions(canopyOptions, options);
  return Run.on(frame, controls, async (run) => {
    const rows = await prepareRows(frame, settings, comparisonFor(settings), run);
    const sample = await drawSample(rows, settings, run);
    return run.phase("compare", () => compareMethods(sample, settings.k));
  });
}
