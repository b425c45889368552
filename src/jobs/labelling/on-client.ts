import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { CellValue, LocalInput } from "../../input/types.js";
import type { Model } from "../../ml/index.js";
import { SAMPLE_ROWS, type SampleRow } from "../../report/types.js";
import type { JobRun } from "../job-run.js";
import { csvHeader, csvLine, outputNames } from "../output/csv.js";
import type { Append } from "../output/folder.js";
import { LabelTally } from "./label-tally.js";
import { scoresOrWarning, type Counts, type Labeller, type Labelling } from "./labelling.js";
import { Reservoir } from "./reservoir.js";

interface Wanted {
  /** Receives the text of assignments.csv. */
  readonly csv?: Append;
  /** Draws a sample of the rows with this seed. */
  readonly sampleSeed?: number;
}

/** Gives each row of a local input its cluster, in one streamed pass that needs no server. */
export async function labelOnClient(
  run: JobRun,
  { model, columns }: Labeller,
  input: LocalInput,
  { csv, sampleSeed }: Wanted,
): Promise<Labelling & Counts> {
  const names = input.columns.map(({ name }) => name);
  const positions = columns.used.map(({ name }) => names.indexOf(name));
  const labelAt = columns.label === undefined ? undefined : names.indexOf(columns.label);
  const assign = assignerOf(model, positions);
  const tally = new LabelTally(columns.label ?? "", model.k);
  const sample =
    sampleSeed === undefined ? undefined : new Reservoir<SampleRow>(SAMPLE_ROWS, sampleSeed);
  const sizes = new Array<number>(model.k).fill(0);
  let [rows, skippedRows] = [0, 0];

  if (csv) {
    const output = outputNames(names);
    run.warn(...output.warnings);
    await csv(csvHeader(output.names));
  }
  for await (const batch of input.rows()) {
    let lines = "";
    for (const row of batch) {
      const { values } = row;
      const assignment = assign(values, ++rows);
      if (csv) lines += csvLine(row, assignment);
      if (!assignment) {
        skippedRows++;
        continue;
      }
      const label = labelAt === undefined ? undefined : values[labelAt];
      sizes[assignment.cluster]++;
      tally.add(assignment.cluster, label ?? null);
      sample?.offer(() => ({ values: positions.map((at) => values[at]), ...assignment, label }));
    }
    await csv?.(lines);
    run.progress("Assigning rows to clusters", rows / input.rowCount);
  }

  const scores = labelAt === undefined ? {} : await scoresOrWarning(run, () => tally.score());
  return { sizes, skippedRows, scores, sample: sample?.items ?? [] };
}

type Assigner = (values: readonly CellValue[], rowNumber: number) => ReturnType<Model["assign"]>;

/** `positions` says where each of the model's features is among a row's values. */
function assignerOf(model: Model, positions: readonly number[]): Assigner {
  const names = model.features.map(({ name }) => name);
  const row: Record<string, CellValue> = Object.fromEntries(names.map((name) => [name, null]));
  return (values, rowNumber) => {
    for (let index = 0; index < names.length; index++) row[names[index]] = values[positions[index]];
    try {
      return model.assign(row);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const gap = model.missing === "fail" ? names.find((name) => row[name] === null) : undefined;
      const cause =
        gap === undefined
          ? error.message
          : `Column ${quote(gap)} has no value. --missing skip or fill lets such rows pass`;
      throw new InputError(`Row ${rowNumber}: ${cause}`, { cause: error });
    }
  };
}
