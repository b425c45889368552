import { betterMethod } from "../../ml/any/any-method.js";
import { runAlgorithm, type Algorithm } from "../../ml/fit/algorithm.js";
import { refit } from "../../ml/fit/refit/refit.js";
import type { Model } from "../../ml/index.js";
import { METHODS } from "../../ml/methods.js";
import type { SpectralSettings } from "../../ml/spectral/options.js";
import type { JobRun } from "../job-run.js";
import { spelledAs } from "../labelling/match-features.js";
import { candidateMethods, settingsFor, type MethodOptions } from "./methods.js";
import { fitControls, type Training, type TrainingSettings } from "./training.js";

/** A graph has options of these names too, but they bound its eigensolver. */
const OF_CENTRES = { maxIterations: undefined, tolerance: undefined };

/** Fits the plan's method or, under `any`, the spectral one where that suits better, and says why. */
export async function fitModel(
  run: JobRun,
  { plan, data }: Training,
  asked: TrainingSettings["method"],
  methodOptions: MethodOptions,
): Promise<{ model: Model; reason?: string }> {
  const { method, settings, previous, columns } = plan;
  if (previous) {
    const algorithm = await METHODS[method].algorithm();
    const frame = spelledAs({ model: previous, columns }, data);
    return {
      model: await refit(frame, { method, algorithm, settings, previous }, fitControls(run)),
    };
  }
  let reason: string | undefined;
  const hasRival =
    asked === "any" &&
    method === "canopy" &&
    candidateMethods(asked, methodOptions).includes("scos");
  const algorithm: Algorithm = hasRival
    ? betterMethod(
        (k) => settingsFor("scos", { ...plan.options, ...OF_CENTRES, k }) as SpectralSettings,
        ({ spectralK, reason: why }) => {
          reason = spectralK ? `${why} To change that: --method auto` : why;
        },
      )
    : await METHODS[method].algorithm();
  const model = await runAlgorithm(algorithm, data, settings, fitControls(run));
  if (asked === "auto" && model.summary.confidence?.oddShapes) {
    run.warn("The groups look far from round, so centres suit them poorly. Try --method any.");
  }
  return { model, reason };
}
