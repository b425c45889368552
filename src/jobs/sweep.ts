import type { z } from "zod";
import { parseOptions } from "../common/options.js";
import { maskSecrets } from "../common/secrets.js";
import { runAlgorithm } from "../ml/fit/algorithm.js";
import type { CentroidSettings } from "../ml/fit/prepare.js";
import { sweep as sweepFrame } from "../ml/fit/sweep.js";
import type { Model } from "../ml/index.js";
import { METHODS } from "../ml/methods.js";
import type { ClusterJobSummary, SweepJobSummary } from "../report/summary.js";
import { JobRun, splitControls, type JobControls } from "./job-run.js";
import { withReadingOf } from "./labelling/reading.js";
import { parseRange, sweepOptions } from "./options.js";
import { publish } from "./output/destinations.js";
import { methodOptionsOf } from "./training/methods.js";
import { nextSteps } from "./training/next-steps.js";
import { inFlags } from "./training/notices.js";
import { repeatCommand } from "./training/repeat.js";
import { deliverFit, secondsWithFit } from "./training/results.js";
import { fitControls, prepareTraining } from "./training/training.js";

/** The flags of `sparkwright sweep`, in camel case, and the job's controls. */
export type SweepJobOptions = z.input<typeof sweepOptions> & JobControls;

export interface SweepJobResult {
  readonly summary: SweepJobSummary;
  /** The fit at the suggested k, when `out`, `assignments` or `label` asked for one. */
  readonly model?: Model;
  /** The paths that were written. */
  readonly files: readonly string[];
}

/**
 * Clusters an input with each k of a range, and suggests one. With `out`, it also fits that k and
 * writes the same files as `cluster`.
 *
 * @example const { summary } = await sweep("customers.csv", { k: "3..20" });
 */
export async function sweep(input: string, options: SweepJobOptions = {}): Promise<SweepJobResult> {
  const [controls, given] = splitControls(options);
  const settings = parseOptions(sweepOptions, given);
  const command = repeatCommand("sweep", input, given);

  return JobRun.of(controls, settings, async (run) => {
    const training = await prepareTraining(
      run,
      input,
      settings,
      methodOptionsOf({ ...given, k: undefined }),
    );
    const { plan, data, destinations } = training;
    // The schema of `method` admits only those that can sweep.
    const fitSettings = plan.settings as CentroidSettings;
    const algorithm = await METHODS[plan.method].algorithm();
    const range = parseRange(settings.k);
    const { seconds, ...found } = await sweepFrame(algorithm, data, fitSettings, {
      ...range,
      ...fitControls(run),
    });
    const { preparation, warnings } = inFlags(found);
    run.warn(...warnings);

    let model: Model | undefined;
    let suggested: ClusterJobSummary | undefined;
    if (
      Object.values(destinations).some(Boolean) ||
      settings.label !== undefined ||
      settings.outcomes
    ) {
      // A fit that comes to this k by itself also sets outliers aside, as `cluster` does.
      const findsIt = found.suggestedK === found.estimatedK && settings.t2 === undefined;
      const k = findsIt ? undefined : found.suggestedK;
      const atSuggested: CentroidSettings = { ...fitSettings, k };
      const fitted = await runAlgorithm(algorithm, data, atSuggested, fitControls(run));
      model = withReadingOf(fitted, training.profiles);
      const steps = nextSteps(input, { ...given, k: undefined }, model.summary, { hasSwept: true });
      const fit = { input, training, model, seed: settings.seed, advice: { nextSteps: steps } };
      suggested = await deliverFit(run, fit, { command, sweep: found });
    }

    const summary: SweepJobSummary = {
      input: maskSecrets(input),
      method: plan.method,
      ...found,
      preparation,
      columns: plan.columns,
      ...(suggested && { suggested }),
      seconds: secondsWithFit(run, seconds),
      warnings: run.warnings,
    };
    return { summary, model, files: await publish(run, destinations, summary) };
  });
}
