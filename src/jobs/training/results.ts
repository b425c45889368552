import { maskSecrets } from "../../common/secrets.js";
import type { Model, Summary } from "../../ml/index.js";
import { logScaledColumns } from "../../ml/model/log-scaled.js";
import { modelText } from "../../ml/model/model-file.js";
import { MANY_CLUSTERS } from "../../ml/numeric/many-centres.js";
import type { ClusterJobSummary } from "../../report/summary.js";
import type { ReportInput } from "../../report/types.js";
import type { JobRun } from "../job-run.js";
import type { MatchedModel, Labelling } from "../labelling/labelling.js";
import { labelOnClient } from "../labelling/on-client.js";
import { SparkLabelling } from "../labelling/on-spark.js";
import { ProfileTally } from "../labelling/profiles.js";
import type { OutputFolder } from "../output/folder.js";
import { inFlags } from "./notices.js";
import { MOST_SCORED_ON_CLIENT, type Training } from "./training.js";

/** A fitted model with the job that made it. */
interface Fit {
  readonly input: string;
  readonly training: Training;
  readonly model: Model;
  readonly seed: number;
  readonly advice: Pick<ClusterJobSummary, "methodReason" | "nextSteps">;
}

/** Scores a model, and writes its assignments, itself and its report where they are wanted. */
export async function deliverFit(
  run: JobRun,
  { input, training, model, seed, advice }: Fit,
  report: Pick<ReportInput, "command" | "sweep">,
): Promise<ClusterJobSummary> {
  const { preparation, warnings } = inFlags(model.summary);
  run.warn(...warnings);
  const columns = {
    ...training.plan.columns,
    used: model.features.map(({ name, kind }) => ({ name, kind })),
  };
  // A refit's input may spell the model's columns otherwise.
  const matched = { model, columns: training.plan.previous ? training.plan.columns : columns };
  const logScaled = logScaledColumns(model.definition);
  const tally = isWorthProfiling(model, training)
    ? new ProfileTally(matched, training.plan.settings.weightColumn, seed)
    : undefined;
  const { scores, sample } = await run.step("label", "Assigning rows to clusters", () =>
    labelRows(run, matched, training, tally, seed),
  );

  const summary: ClusterJobSummary = {
    input: maskSecrets(input),
    ...model.summary,
    preparation,
    ...advice,
    columns,
    ...(tally && { profiles: tally.profiles }),
    ...(logScaled.length > 0 && { logScaled }),
    scores: { ...model.summary.scores, ...scores },
    seconds: secondsWithFit(run, model.summary.seconds),
    warnings: run.warnings,
  };
  const { folder, modelFile } = training.destinations;
  await modelFile?.write(model);
  if (folder)
    await writeModelAndReport(run, folder, model, {
      ...report,
      summary,
      sample,
      fitted: model.definition,
    });
  return { ...summary, seconds: { ...summary.seconds, total: run.seconds.total } };
}

/** A fit's own clock starts with a frame, so the time to read the input is added to it. */
export function secondsWithFit(run: JobRun, fit: Summary["seconds"]): ClusterJobSummary["seconds"] {
  const job = run.seconds;
  const exact = Object.entries({ ...job, ...fit, fit: job.inspect + job.load + fit.fit });
  const rounded = exact.map(([name, seconds]) => [name, Number(seconds.toFixed(3))] as const);
  return { ...Object.fromEntries(rounded), total: job.total };
}

/** A large input is not read again for the profiles alone, unless outcomes ask for them. */
function isWorthProfiling(model: Model, { plan, destinations, rowsOnClient }: Training): boolean {
  if (plan.columns.outcomes) return true;
  if (model.k > MANY_CLUSTERS || !plan.columns.used.some(({ kind }) => kind === "number"))
    return false;
  const isSmall = model.summary.rows * plan.fitted.length <= MOST_SCORED_ON_CLIENT.cells;
  const centresMislead = logScaledColumns(model.definition).length > 0;
  return Boolean(rowsOnClient ?? destinations.folder) || (isSmall && centresMislead);
}

async function labelRows(
  run: JobRun,
  matched: MatchedModel,
  { data, destinations: { folder, remotePath }, rowsOnClient }: Training,
  profiles: ProfileTally | undefined,
  sampleSeed: number,
): Promise<Labelling> {
  const onSpark = new SparkLabelling(run, matched, data);
  if (remotePath) await onSpark.write(remotePath);

  if (!rowsOnClient) {
    const wantsSample = folder !== undefined && matched.model.k <= MANY_CLUSTERS;
    const [scores, sample] = await Promise.all([
      onSpark.scores(),
      wantsSample || profiles
        ? onSpark.profile({ tally: profiles, seed: sampleSeed, wantsSample })
        : [],
    ]);
    return { scores, sample };
  }
  if (folder) {
    return folder.stream("assignments.csv", (csv) =>
      labelOnClient(run, matched, rowsOnClient, { csv, sampleSeed, profiles }),
    );
  }
  if (matched.columns.label === undefined && !profiles) return { scores: {}, sample: [] };
  return labelOnClient(run, matched, rowsOnClient, { profiles });
}

async function writeModelAndReport(
  run: JobRun,
  folder: OutputFolder,
  model: Model,
  report: ReportInput,
): Promise<void> {
  run.progress("Writing the report");
  const { renderReport } = await import("../../report/index.js");
  await folder.write("report.html", renderReport(report));
  await folder.write("model.json", modelText(model));
}
