import type { z } from "zod";
import { parseOptions } from "../common/options.js";
import type { Model } from "../ml/index.js";
import type { ClusterJobSummary } from "../report/summary.js";
import { JobRun, splitControls, type JobControls } from "./job-run.js";
import { clusterOptions } from "./options.js";
import { publish } from "./output/destinations.js";
import { settleAnyMethod, type SettledMethod } from "./training/any-method.js";
import { tuningOf } from "./training/methods.js";
import { nextSteps } from "./training/next-steps.js";
import { createEstimator } from "./training/plan.js";
import { repeatCommand } from "./training/repeat.js";
import { deliverFit } from "./training/results.js";
import { fitControls, prepareTraining } from "./training/training.js";

/** The flags of `sparkwright cluster`, in camel case, and the job's controls. */
export type ClusterJobOptions = z.input<typeof clusterOptions> & JobControls;

export interface ClusterJobResult {
  readonly model: Model;
  readonly summary: ClusterJobSummary;
  /** The paths that were written. */
  readonly files: readonly string[];
}

/**
 * Reads a file, folder, glob, cluster path or table, chooses its columns and a method, and fits a
 * model. With `out`, it writes assignments.csv, model.json, summary.json and report.html.
 *
 * @example const { summary } = await cluster("customers.csv", { k: 4, out: "segments" });
 */
export async function cluster(
  input: string,
  options: ClusterJobOptions = {},
): Promise<ClusterJobResult> {
  const [controls, given] = splitControls(options);
  const settings = parseOptions(clusterOptions, given);
  const command = repeatCommand("cluster", input, given);

  return JobRun.of(controls, settings, async (run) => {
    const tuning = tuningOf(given);
    const training = await prepareTraining(run, input, settings, tuning);
    const { plan, data, destinations } = training;
    const { method, options, methodReason }: SettledMethod =
      settings.method === "any" ? await settleAnyMethod(run, training, tuning) : plan;
    const model = await createEstimator(method, options).fit(data, fitControls(run));
    if (settings.method === "auto" && model.summary.confidence?.oddShapes) {
      run.warn("The groups look far from round, so centres suit them poorly. Try --method any.");
    }
    const advice = {
      ...(methodReason && { methodReason }),
      nextSteps: nextSteps(input, given, model.summary),
    };
    const fit = { input, training, model, seed: settings.seed, advice };
    const summary = await deliverFit(run, fit, { command });
    return { model, summary, files: await publish(run, destinations, summary) };
  });
}
