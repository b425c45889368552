import { fitBetterMethod } from "../../ml/any/any-method.js";
import type { Model } from "../../ml/index.js";
import type { JobRun } from "../job-run.js";
import { candidateMethods, type MethodOptions } from "./methods.js";
import { createEstimator, type FitPlan } from "./plan.js";
import { fitControls, type Training, type TrainingSettings } from "./training.js";

/** Fits the plan's method or, under `any`, the spectral one where that suits better, and says why. */
export async function fitModel(
  run: JobRun,
  { plan, data }: Training,
  asked: TrainingSettings["method"],
  methodOptions: MethodOptions,
): Promise<{ model: Model; reason?: string }> {
  const reason = asked === "any" ? whyNoOther(plan, methodOptions) : undefined;
  if (asked === "any" && !reason) return fitBetterMethod(data, plan.options, fitControls(run));
  const model = await createEstimator(plan.method, plan.options).fit(data, fitControls(run));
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
