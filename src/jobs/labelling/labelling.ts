import { InputError } from "../../common/input-error.js";
import type { Model } from "../../ml/index.js";
import type { Agreement } from "../../ml/model/score-labels.js";
import type { ColumnChoice } from "../../report/summary.js";
import type { SampleRow } from "../../report/types.js";
import type { JobRun } from "../job-run.js";

/** A model, and the input's columns that it reads: `columns.used` has the model's features' order. */
export interface MatchedModel {
  readonly model: Model;
  readonly columns: ColumnChoice;
}

/** How many rows each cluster got, and how many got none. */
export interface Counts {
  readonly sizes: readonly number[];
  readonly skippedRows: number;
}

/** What a job learns by giving each row its cluster. */
export interface Labelling {
  readonly scores: Partial<Agreement>;
  readonly sample: readonly SampleRow[];
}

/** A label that cannot be scored is worth a warning, not the loss of the clusters. */
export async function scoresOrWarning(
  run: JobRun,
  score: () => Agreement | Promise<Agreement>,
): Promise<Partial<Agreement>> {
  try {
    return await score();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    run.warn(error.message);
    return {};
  }
}
