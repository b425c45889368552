/** One thing that was compared, by the kind of row whose share changed most surely. */
export interface DriftCheck {
  readonly kind: "values" | "unseen" | "missing" | "distances" | "clusters";
  /** Absent for the clusters, and for distances over all columns. */
  readonly column?: string;
  /** The kind of row, as in "above 52.1" or "in cluster 3". */
  readonly rows: string;
  /** Their share in the fit, from 0 to 1. */
  readonly before: number;
  /** Their share of the new rows. */
  readonly now: number;
  /** Whether the change is both beyond chance and large enough to matter. */
  readonly drifted: boolean;
}

export interface DriftFinding extends DriftCheck {
  readonly sentence: string;
}

/** How new rows compare with those of the fit. Plain JSON throughout. */
export interface Drift {
  /** It is `unknown` if nothing was found, but the rows were few or the model has no baseline. */
  readonly verdict: "stable" | "drifted" | "unknown";
  /** The verdict in words. */
  readonly sentence: string;
  /** The columns behind a drift, the surest first. */
  readonly columns: readonly string[];
  /** The checks that drifted, the surest first. */
  readonly findings: readonly DriftFinding[];
  readonly checks: readonly DriftCheck[];
  /** The new rows, skipped ones too. */
  readonly rows: number;
  /** Those of them that were compared: all, or an even sample. */
  readonly comparedRows: number;
}
