import { betterMethod } from "../../ml/any/any-method.js";
import type { CanopySettings } from "../../ml/canopy/options.js";
import { runAlgorithm } from "../../ml/fit/algorithm.js";
import { refit } from "../../ml/fit/refit/refit.js";
import type { Model } from "../../ml/index.js";
import { METHODS } from "../../ml/methods.js";
import type { SpectralSettings } from "../../ml/spectral/options.js";
import type { JobRun } from "../job-run.js";
import { spelledAs } from "../labelling/match-features.js";
import { candidateMethods, settingsFor, type MethodOptions } from "./methods.js";
import type { FitPlan } from "./plan.js";
import { fitControls, type Training, type TrainingSettings } from "./training.js";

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
  const reason = asked === "any" ? whyNoOther(plan, methodOptions) : undefined;
  if (asked === "any" && !reason) {
    const better = betterMethod(
      (k) => settingsFor("scos", { ...plan.options, k }) as SpectralSettings,
    );
    return runAlgorithm(better, data, settings as CanopySettings, fitControls(run));
  }
  const algorithm = await METHODS[method].algorithm();
  const model = await runAlgorithm(algorithm, data, settings, fitControls(run));
  if (asked === "auto" && model.summary.confidence?.oddShapes) {
    run.warn("The groups look far from round, so centres suit them poorly. Try --method any.");
  }
  return { model, reason };
}

function whyNoOther(
  { method, columns }: FitPlan,
  methodOptions: MethodOptions,
): string | undefined {
  if (columns.used.some(({ kind }) => kind === "category")) {
    return "Only K-prototypes can use categories, so no other was tried.";
  }
  const hasRival = method === "canopy" && candidateMethods("any", methodOptions).includes("scos");
  return hasRival ? undefined : "The options that were given suit only this method.";
}
