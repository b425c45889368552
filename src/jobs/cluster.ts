import type { z } from "zod";
import { parseOptions } from "../common/options.js";
import type { Model } from "../ml/index.js";
import type { ClusterJobSummary } from "../report/summary.js";
import { JobRun, splitControls, type JobControls } from "./job-run.js";
import { withReadingOf } from "./labelling/reading.js";
import { clusterOptions } from "./options.js";
import { publish } from "./output/destinations.js";
import { fitModel } from "./training/fit-model.js";
import { methodOptionsOf } from "./training/methods.js";
import { nextSteps } from "./training/next-steps.js";
import { repeatCommand } from "./training/repeat.js";
import { deliverFit } from "./training/results.js";
import { prepareTraining } from "./training/training.js";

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
    const methodOptions = methodOptionsOf(given);
    const training = await prepareTraining(run, input, settings, methodOptions);
    const { model: fitted, reason } = await fitModel(run, training, settings.method, methodOptions);
    const model = withReadingOf(fitted, training.profiles);
    const advice = {
      ...(reason && { methodReason: reason }),
      nextSteps: nextSteps(input, given, model.summary),
    };
    const fit = { input, training, model, seed: settings.seed, advice };
    const summary = await deliverFit(run, fit, { command });
    return { model, summary, files: await publish(run, training.destinations, summary) };
  });
}
