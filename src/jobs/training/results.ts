import { maskSecrets } from "../../common/secrets.js";
import type { Model, Summary } from "../../ml/index.js";
import { modelText } from "../../ml/model/model-file.js";
import { MANY_CLUSTERS } from "../../ml/numeric/many-centres.js";
import type { ClusterJobSummary } from "../../report/summary.js";
import type { ReportInput } from "../../report/types.js";
import type { JobRun } from "../job-run.js";
import type { MatchedModel, Labelling } from "../labelling/labelling.js";
import { labelOnClient } from "../labelling/on-client.js";
import { SparkLabelling } from "../labelling/on-spark.js";
import type { OutputFolder } from "../output/folder.js";
import { inFlags } from "./notices.js";
import type { Training } from "./training.js";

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
  const { scores, sample } = await run.step("label", "Assigning rows to clusters", () =>
    labelRows(run, matched, training, seed),
  );

  const summary: ClusterJobSummary = {
    input: maskSecrets(input),
    ...model.summary,
    preparation,
    ...advice,
    columns,
    scores: { ...model.summary.scores, ...scores },
    seconds: secondsWithFit(run, model.summary.seconds),
    warnings: run.warnings,
  };
  const { folder, modelFile } = training.destinations;
  await modelFile?.write(model);
  if (folder) await writeModelAndReport(run, folder, model, { ...report, summary, sample });
  return { ...summary, seconds: { ...summary.seconds, total: run.seconds.total } };
}

/** A fit's own clock starts with a frame, so the time to read the input is added to it. */
export function secondsWithFit(run: JobRun, fit: Summary["seconds"]): ClusterJobSummary["seconds"] {
  const job = run.seconds;
  const exact = Object.entries({ ...job, ...fit, fit: job.inspect + job.load + fit.fit });
  const rounded = exact.map(([name, seconds]) => [name, Number(seconds.toFixed(3))] as const);
  return { ...Object.fromEntries(rounded), total: job.total };
}

async function labelRows(
  run: JobRun,
  matched: MatchedModel,
  { data, destinations: { folder, remotePath }, rowsOnClient }: Training,
  sampleSeed: number,
): Promise<Labelling> {
  const onSpark = new SparkLabelling(run, matched, data);
  if (remotePath) await onSpark.write(remotePath);

  if (!rowsOnClient) {
    const [scores, sample] = await Promise.all([
      onSpark.scores(),
      folder && matched.model.k <= MANY_CLUSTERS ? onSpark.sample(sampleSeed) : [],
    ]);
    return { scores, sample };
  }
  if (folder) {
    return folder.stream("assignments.csv", (csv) =>
      labelOnClient(run, matched, rowsOnClient, { csv, sampleSeed }),
    );
  }
  if (matched.columns.label === undefined) return { scores: {}, sample: [] };
  return labelOnClient(run, matched, rowsOnClient, {});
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
