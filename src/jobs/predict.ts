import type { z } from "zod";
import { parseOptions } from "../common/options.js";
import { maskSecrets } from "../common/secrets.js";
import { counted } from "../common/wording.js";
import type { DataFrame } from "../dataframe/index.js";
import type { InspectedInput } from "../input/index.js";
import type { Model } from "../ml/index.js";
import { judgeDrift } from "../ml/model/drift/judge.js";
import { NewRows } from "../ml/model/drift/new-rows.js";
import { logScaledColumns } from "../ml/model/log-scaled.js";
import { sum } from "../ml/numeric/arrays.js";
import { renderDrift } from "../report/drift.js";
import type { ColumnChoice, PredictJobSummary } from "../report/summary.js";
import { JobRun, splitControls, type JobControls } from "./job-run.js";
import type { Counts, MatchedModel, Labelling } from "./labelling/labelling.js";
import { matchFeatures } from "./labelling/match-features.js";
import { labelOnClient } from "./labelling/on-client.js";
import { SparkLabelling, namesToRead, STORED } from "./labelling/on-spark.js";
import { readingFor } from "./labelling/reading.js";
import { UnfamiliarTally } from "./labelling/unfamiliar.js";
import { findModel, openModel } from "./model-path.js";
import { predictOptions } from "./options.js";
import {
  checkOnSpark,
  openDestinations,
  protectInputs,
  publish,
  type Destinations,
} from "./output/destinations.js";
import type { Append } from "./output/folder.js";

/** The flags of `sparkwright predict`, in camel case, and the job's controls. */
export type PredictJobOptions = z.input<typeof predictOptions> &
  JobControls & {
    /** Receives the text of assignments.csv, piece by piece, for a local input with no `out`. */
    readonly onCsv?: (text: string) => Promise<void> | void;
  };

export interface PredictJobResult {
  readonly summary: PredictJobSummary;
  /** The paths that were written. */
  readonly files: readonly string[];
}

interface Prediction {
  readonly model: Model;
  readonly label: string | undefined;
  readonly input: string;
  readonly source: InspectedInput;
  readonly destinations: Destinations;
  readonly onCsv?: PredictJobOptions["onCsv"];
}

type LabelledCounts = Counts &
  Pick<Labelling, "scores"> & {
    readonly columns: ColumnChoice;
    readonly unfamiliar: UnfamiliarTally;
    readonly newRows: NewRows;
  };

/**
 * Gives each row of an input its cluster, under a model, a saved model's path or a folder of
 * results. Columns are matched by name. A local input needs no server.
 *
 * @example await predict("segments/model.json", "new-customers.csv", { out: "predicted" });
 */
export async function predict(
  modelOrPath: Model | string,
  inputPath: string,
  { onCsv, ...options }: PredictJobOptions = {},
): Promise<PredictJobResult> {
  const [controls, given] = splitControls(options);
  const settings = parseOptions(predictOptions, given);
  const { label, missing } = settings;

  return JobRun.of(controls, settings, async (run) => {
    const destinations = await openDestinations(run, inputPath, settings, [
      "assignments.csv",
      "summary.json",
      "drift.html",
    ]);
    const { model: found, input } =
      typeof modelOrPath === "string"
        ? await findModel(modelOrPath, inputPath)
        : { model: modelOrPath, input: inputPath };
    const saved = typeof found === "string" ? await openModel(run, found) : found;
    const model = missing ? saved.withMissing(missing) : saved;
    const source = await run.inspect(input, readingFor(model, settings));
    const modelFiles = typeof found === "string" ? [found] : [];
    await protectInputs(run, destinations, source.local, modelFiles);

    const summary = await predictRows(run, { model, label, input, source, destinations, onCsv });
    await destinations.folder?.write("drift.html", renderDrift(summary));
    return { summary, files: await publish(run, destinations, summary) };
  });
}

/** Labels the rows of an inspected input, writes them, and says what was found. */
export async function predictRows(run: JobRun, task: Prediction): Promise<PredictJobSummary> {
  const { model, input } = task;
  const { sizes, skippedRows, scores, columns, unfamiliar, newRows } = await labelRows(run, task);
  run.warn(...unfamiliar.warnings);
  const logScaled = logScaledColumns(model.definition);
  if (skippedRows > 0) {
    run.warn(
      `Skipped ${counted(skippedRows, "row")} with missing values; --missing fill keeps them`,
    );
  }
  return {
    input: maskSecrets(input),
    method: model.method,
    k: model.k,
    rows: sum(sizes),
    skippedRows,
    clusters: model.summary.clusters.map(({ id, name, centre }, position) => ({
      id,
      ...(name !== undefined && { name }),
      size: sizes[position],
      centre,
    })),
    ...(logScaled.length > 0 && { logScaled }),
    columns,
    unfamiliar: unfamiliar.counts,
    drift: judgeDrift(model, newRows),
    scores,
    seconds: run.seconds,
    warnings: run.warnings,
  };
}

async function labelRows(run: JobRun, task: Prediction): Promise<LabelledCounts> {
  const { model, label, source, destinations, onCsv } = task;
  const { local } = source;
  if (!local) {
    const { columns, labelling, data } = await labelOnSpark(run, task);
    const unfamiliar = new UnfamiliarTally({ model, columns });
    const [counts, scores] = await run.step("label", "Counting the clusters' rows", () =>
      Promise.all([
        labelling.counts(destinations.remotePath),
        labelling.scores(),
        unfamiliar.addFrame(data, { signal: run.signal }),
      ]),
    );
    const newRows = await run.step("label", "Sampling the rows for drift", () =>
      labelling.newRows(sum(counts.sizes) + counts.skippedRows),
    );
    return { ...counts, scores, columns, unfamiliar, newRows };
  }

  const matched: MatchedModel = { model, columns: matchFeatures(model, local.columns, label) };
  if (destinations.remotePath) await labelOnSpark(run, task);
  const unfamiliar = new UnfamiliarTally(matched);
  const newRows = new NewRows(model, local.rowCount);
  const pass = (csv?: Append): Promise<Labelling & Counts> =>
    run.step("label", "Assigning rows to clusters", () =>
      labelOnClient(run, matched, local, { csv, unfamiliar, newRows }),
    );
  const asText: Append | undefined = onCsv && ((bytes) => onCsv(bytes.toString()));
  const result = await (destinations.folder?.stream("assignments.csv", pass) ?? pass(asText));
  return { ...result, columns: matched.columns, unfamiliar, newRows };
}

/** Loads the input into Spark, and has the cluster write its assignments if they are wanted. */
async function labelOnSpark(
  run: JobRun,
  { model, label, input, source, destinations }: Prediction,
): Promise<{ columns: ColumnChoice; labelling: SparkLabelling; data: DataFrame }> {
  const { remotePath } = destinations;
  const loaded = await run.load(source, {
    select: (found) => namesToRead(matchFeatures(model, found, label)),
    storedPrefix: remotePath && STORED,
  });
  await checkOnSpark(run, destinations, input, loaded);
  const columns = matchFeatures(model, loaded.columns, label);
  const labelling = new SparkLabelling(run, { model, columns }, loaded.data);
  if (remotePath) {
    await run.step("label", "Writing the assignments", () => labelling.write(remotePath));
  }
  return { columns, labelling, data: loaded.data };
}
