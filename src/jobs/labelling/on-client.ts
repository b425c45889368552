import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { valueAt } from "../../input/profile/convert.js";
import type { ColumnValues, LocalInput } from "../../input/types.js";
import type { Model } from "../../ml/index.js";
import { MissingValueError, type Assignments } from "../../ml/model/assign-rows.js";
import type { NewRows } from "../../ml/model/drift/new-rows.js";
import { SAMPLE_ROWS, type SampleRow } from "../../report/types.js";
import type { JobRun } from "../job-run.js";
import { addedColumns, csvHeader, outputNames } from "../output/csv.js";
import { CsvWriter } from "../output/csv-writer.js";
import type { Append } from "../output/folder.js";
import { LabelTally } from "./label-tally.js";
import { scoresOrWarning, type Counts, type MatchedModel, type Labelling } from "./labelling.js";
import type { ProfileTally } from "./profiles.js";
import { Reservoir } from "./reservoir.js";
import type { UnfamiliarTally } from "./unfamiliar.js";

/** The cluster of a row that `assignRows` has not come to, which tells where it failed. */
const NOT_REACHED = -2;

interface Wanted {
  /** Receives the text of assignments.csv. */
  readonly csv?: Append;
  /** Draws a sample of the rows with this seed. */
  readonly sampleSeed?: number;
  /** These three are shown every row. */
  readonly unfamiliar?: UnfamiliarTally;
  readonly newRows?: NewRows;
  readonly profiles?: ProfileTally;
}

/** Gives each row of a local input its cluster, in one streamed pass that needs no server. */
export async function labelOnClient(
  run: JobRun,
  { model, columns }: MatchedModel,
  input: LocalInput,
  { csv, sampleSeed, unfamiliar, newRows, profiles }: Wanted,
): Promise<Labelling & Counts> {
  const names = input.columns.map(({ name }) => name);
  const positions = columns.used.map(({ name }) => names.indexOf(name));
  const labelAt = columns.label === undefined ? undefined : names.indexOf(columns.label);
  const profiled = profiles?.names.map((name) => names.indexOf(name)) ?? [];
  const needed = csv
    ? undefined
    : [...new Set([...positions, ...profiled, ...[labelAt ?? []].flat()])];
  const writer = new CsvWriter(model.summary.clusters);
  const tally = new LabelTally(columns.label ?? "", model.k);
  const sample =
    sampleSeed === undefined ? undefined : new Reservoir<SampleRow>(SAMPLE_ROWS, sampleSeed);
  const sizes = new Array<number>(model.k).fill(0);
  let [rows, skippedRows] = [0, 0];

  if (csv) {
    const output = outputNames(names, addedColumns(model));
    run.warn(...output.warnings);
    await csv(Buffer.from(csvHeader(output.names)));
  }
  for await (const batch of input.batches(needed)) {
    const features = positions.map((at) => batch.values(at));
    unfamiliar?.add(features);
    const labels = labelAt === undefined ? undefined : batch.values(labelAt);
    const { clusters, distances } = assignRows(model, features, rows);
    newRows?.addColumns(features);
    profiles?.addRows((name) => batch.values(names.indexOf(name)), clusters);
    const sampled = (row: number): SampleRow => ({
      values: features.map((values) => valueAt(values, row)),
      cluster: model.summary.clusters[clusters[row]].id,
      distance: distances[row],
      label: labels && valueAt(labels, row),
    });
    for (let row = 0; row < clusters.length; row++) {
      if (clusters[row] < 0) {
        skippedRows++;
        continue;
      }
      sizes[clusters[row]]++;
      if (labels) tally.add(clusters[row], valueAt(labels, row));
      sample?.offer(row, sampled);
    }
    if (csv) writer.add(batch, { clusters, distances });
    if (writer.isFull) await csv?.(writer.take());
    rows += clusters.length;
    run.progress("Assigning rows to clusters", rows / input.rowCount);
  }
  const rest = writer.take();
  if (rest.length > 0) await csv?.(rest);

  const scores = labelAt === undefined ? {} : await scoresOrWarning(run, () => tally.score());
  return { sizes, skippedRows, scores, sample: sample?.items ?? [] };
}

/** `features` has a column for each of the model's. */
function assignRows(
  model: Model,
  features: readonly ColumnValues[],
  rowsBefore: number,
): Assignments {
  const clusters = new Int32Array(features[0].length).fill(NOT_REACHED);
  const assignments = { clusters, distances: new Float64Array(clusters.length) };
  try {
    model.assignRows(features, assignments);
    return assignments;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const row = clusters.indexOf(NOT_REACHED);
    const cause =
      error instanceof MissingValueError
        ? `Column ${quote(error.feature.name)} has no value. --missing skip or fill lets such rows pass`
        : error.message;
    throw new InputError(`Row ${rowsBefore + row + 1}: ${cause}`, { cause: error });
  }
}
