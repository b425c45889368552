import { tryMethods } from "../../ml/any/try-methods.js";
import type { JobRun } from "../job-run.js";
import { candidateMethods, type Tuning } from "./methods.js";
import type { FitPlan } from "./plan.js";
import { fitControls, type Training } from "./training.js";

export interface SettledMethod extends Pick<FitPlan, "method" | "options"> {
  readonly methodReason?: string;
}

/** What the method `any` comes to: the plan's own, or the spectral one where that suits better. */
export async function settleAnyMethod(
  run: JobRun,
  { plan, data }: Training,
  tuning: Tuning,
): Promise<SettledMethod> {
  const { method, options } = plan;
  if (plan.columns.used.some(({ kind }) => kind === "category")) {
    return {
      method,
      options,
      methodReason: "Only K-prototypes can use categories, so no other was tried.",
    };
  }
  if (method !== "canopy" || !candidateMethods("any", tuning).includes("scos")) {
    return { method, options, methodReason: "The options that were given suit only this method." };
  }
  const { spectralK, reason } = await run.step("compare", "Comparing methods", () =>
    tryMethods(data, options, fitControls(run)),
  );
  return spectralK === undefined
    ? { method, options, methodReason: reason }
    : { method: "scos", options: { ...options, k: spectralK }, methodReason: reason };
}
