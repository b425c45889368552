import type { Centre } from "../features/describe-centre.js";
import type { Method } from "../methods.js";
import type { Notice } from "../notices/notice.js";
import type { Choice } from "../notices/wording.js";
import type { CanopyCount } from "../search/canopy-scan.js";
import type { KCandidate } from "../search/choose-k/candidates.js";

import type { Confidence } from "../search/confidence/confidence.js";

export type { ClusterConfidence, Confidence, Verdict } from "../search/confidence/confidence.js";
export type { Centre, CentreValue } from "../features/describe-centre.js";

export type { Method };

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export interface ClusterSummary {
  /** From 0 to k - 1 after a fit. A refit keeps it, and never gives it to another cluster. */
  readonly id: number;
  readonly name?: string;
  /** Rows, whatever their weights. */
  readonly size: number;
  readonly cost: number;
  /** Empty where over 256 centres hold over 100,000 numbers. `model.centres` always has it. */
  readonly centre: Centre;
}

/** How the clusters of a refit compare with the earlier model's, on the refit's rows. */
export interface RefitSummary {
  /** Rows to which the earlier model gives another id. */
  readonly movedRows: number;
  /** The largest 1,000 flows of those rows, from an earlier id to a present one, largest first. */
  readonly moves: readonly { readonly from: number; readonly to: number; readonly rows: number }[];
  /** The ids of the clusters that continue no earlier one. */
  readonly added: readonly number[];
  /** The earlier clusters that none continues. */
  readonly gone: readonly Pick<ClusterSummary, "id" | "name">[];
  /** The id that the next new cluster will get. */
  readonly nextId: number;
}

/** Why k is what it is, where the method chose it. */
export interface Evidence {
  /** The number of canopies kept at each T2 that was tried. */
  readonly canopyScan?: readonly CanopyCount[];
  /** By rising k. */
  readonly candidates?: readonly KCandidate[];
  /** The next best values of k. */
  readonly runnersUp?: readonly number[];
  /** Of the normalised Laplacian, smallest first. */
  readonly eigenvalues?: readonly number[];
  /** The residual norm of each eigenpair. */
  readonly residuals?: readonly number[];
  /** Connected components of the neighbour graph. */
  readonly components?: number;
}

/** What a fit found and what it took. Plain JSON throughout. */
export interface Summary {
  readonly method: Method;
  readonly engine: "kernel" | "sql";
  /** Rows that were clustered. */
  readonly rows: number;
  readonly skippedRows: number;
  /** Missing values by column, whether they were skipped or filled. */
  readonly missing: Readonly<Record<string, number>>;
  readonly k: number;
  /** The weighted sum of each row's cost: for K-means, its squared distance after scaling. */
  readonly cost: number;
  /** The cost at the start of each iteration, and at the end. */
  readonly costs: readonly number[];
  readonly iterations: number;
  readonly converged: boolean;
  /** Passes over the packed rows. */
  readonly passes: number;
  /** Distances computed by the passes that assign rows to centres. */
  readonly distances: number;
  /** By rising id. */
  readonly clusters: readonly ClusterSummary[];
  /** Present if the fit started from an earlier model. */
  readonly refit?: RefitSummary;
  /** Every value that was used, estimated ones too. */
  readonly parameters: Readonly<Record<string, Json>>;
  /** What `auto` chose to do to the columns. Absent from the files of earlier releases. */
  readonly preparation?: readonly Choice[];
  /** Null where a score is not defined, as for one cluster. */
  readonly scores: { readonly silhouette: number | null };
  /** Absent for one cluster, and from the files of earlier releases. */
  readonly confidence?: Confidence;
  /** Rows that were too far out to have a say, where k was chosen, and the farthest few of them. */
  readonly outliers?: { readonly rows: number; readonly farthest: readonly Centre[] };
  readonly evidence: Evidence;
  /** `fit` runs from the first read to the model. The other keys are its phases. */
  readonly seconds: Readonly<Record<string, number>> & { readonly fit: number };
  /** The choices and the warnings as data. Absent from the files of earlier releases. */
  readonly notices?: readonly Notice[];
  readonly warnings: readonly string[];
}

/** A summary of very many centres leaves them out. */
export function listsCentres({ clusters }: { clusters: readonly { centre: Centre }[] }): boolean {
  return Object.keys(clusters[0].centre).length > 0;
}
