import type { Sweep } from "../ml/fit/sweep.js";
import type { Drift } from "../ml/model/drift/types.js";
import type { Method, Summary } from "../ml/model/summary.js";
import type { Agreement } from "../ml/scores/table-scores.js";

// What the jobs report. All of it is plain JSON, and is what `--json` prints.

export interface UsedColumn {
  readonly name: string;
  readonly kind: "number" | "vector" | "category" | "text";
}

export interface LeftOutColumn {
  readonly name: string;
  /** As in "every value is 7". */
  readonly reason: string;
}

/** Every column of the input is in one of the two lists. */
export interface ColumnChoice {
  readonly used: readonly UsedColumn[];
  readonly leftOut: readonly LeftOutColumn[];
  /** The column that the clusters were scored against. */
  readonly label?: string;
  /** The columns that are profiled for each cluster. They are among those left out. */
  readonly outcomes?: readonly UsedColumn[];
}

/** What some rows hold, in the input's units and by their weights. Missing values do not count. */
export interface RowsProfile {
  /** For the numeric features and outcomes. Null where no row has a value. */
  readonly numbers: Readonly<
    Record<string, { readonly mean: number | null; readonly median: number | null }>
  >;
  /** For the other outcomes, the share of each of their commonest categories. */
  readonly shares: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

export interface Profiles {
  readonly clusters: readonly (RowsProfile & { readonly id: number })[];
  readonly all: RowsProfile;
}

interface JobSummary {
  /** As it was named, without any password or signature. */
  readonly input: string;
  readonly columns: ColumnChoice;
  /** `total` is the whole job. The other keys are parts of it. */
  readonly seconds: Readonly<Record<string, number>> & { readonly total: number };
  readonly warnings: readonly string[];
}

/** A command that is worth a try after a fit. */
export interface NextStep {
  readonly purpose: string;
  /** Quoted for a POSIX shell, and free of tokens. */
  readonly command: string;
}

/** The model's summary, with what the job adds to it. */
export interface ClusterJobSummary extends JobSummary, Omit<Summary, "scores" | "seconds"> {
  /** The scores of agreement are present when a label was given. */
  readonly scores: Summary["scores"] & Partial<Agreement>;
  /** Present where the job read the rows again after the fit, as it does for a report or outcomes. */
  readonly profiles?: Profiles;
  /** The columns in which a `centre` is on a log scale, and so is not the cluster's mean. */
  readonly logScaled?: readonly string[];
  /** Why the method `any` came to this one. */
  readonly methodReason?: string;
  readonly nextSteps?: readonly NextStep[];
}

export interface SweepJobSummary extends JobSummary, Omit<Sweep, "seconds"> {
  readonly method: Method;
  /** The fit at the suggested k. It is made when there is something to write or to score. */
  readonly suggested?: ClusterJobSummary;
}

export interface PredictJobSummary extends JobSummary {
  readonly method: Method;
  readonly k: number;
  /** Rows that got a cluster. */
  readonly rows: number;
  readonly skippedRows: number;
  /** The model's clusters, each with the number of these rows that it got. */
  readonly clusters: readonly Pick<
    Summary["clusters"][number],
    "id" | "name" | "size" | "centre"
  >[];
  /** The columns in which a `centre` is on a log scale, and so is not a mean. */
  readonly logScaled?: readonly string[];
  /** Empty unless a label was given. */
  readonly scores: Partial<Agreement>;
  /** The columns with values unlike those that the model was fitted on. */
  readonly unfamiliar?: readonly UnfamiliarValues[];
  /** How these rows compare with those of the fit. */
  readonly drift: Drift;
}

export interface UnfamiliarValues {
  readonly column: string;
  /** A category that the fit never saw, or a number far outside its range. */
  readonly kind: "unseen" | "outOfRange";
  readonly rows: number;
}
