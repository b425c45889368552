import type { CellValue } from "../input/types.js";
import type { ModelCore } from "../ml/model/saved-model.js";
import type { ClusterJobSummary, SweepJobSummary } from "./summary.js";

/** The most rows that a report's sample holds. */
export const SAMPLE_ROWS = 2000;

export interface SampleRow {
  /** In the input's units, in the order of `summary.columns.used`. A filled value is null here. */
  readonly values: readonly CellValue[];
  readonly cluster: number;
  readonly distance: number;
  /** Its value in `summary.columns.label`, if there is such a column. */
  readonly label?: CellValue;
}

/** How a fit turned its columns into coordinates. */
export type FittedSpace = Pick<ModelCore, "features" | "space">;

/** All that a report shows. Every string in it may be a user's text. */
export interface ReportInput {
  /** Also names the input, the columns that were used and left out, and the warnings. */
  readonly summary: ClusterJobSummary;
  /** A seeded, uniform sample of the rows that got a cluster. */
  readonly sample: readonly SampleRow[];
  /** Without it, the picture standardises the columns. */
  readonly fitted?: FittedSpace;
  /** Present after a sweep, whose suggested k is the one that `summary` describes. */
  readonly sweep?: Pick<SweepJobSummary, "results" | "suggestedK">;
  /** Repeats the run. Quoted for a POSIX shell, and free of tokens. */
  readonly command: string;
}
