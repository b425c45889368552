/** Missing values by column name. */
export type MissingCounts = Readonly<Record<string, number>>;

/** The ways in which `scale: "auto"` can treat a column. */
export type ScalingKind =
  | "scaled"
  | "grouped"
  | "idle"
  // Standardised without its outliers. Saved models and the JSON output have this name.
  | "strays"
  | "shared"
  | "log"
  | "indicator"
  | "oneHot"
  | "mostlyZero"
  | "categories";

/** Something that a fit chose to do to some columns, where an option was left to `auto`. */
export type ChoiceNotice = {
  readonly columns: readonly string[];
  /** Whether it changed the numbers enough to count as a warning. */
  readonly drastic?: boolean;
} & (
  | { readonly kind: ScalingKind }
  | {
      readonly kind: "filled";
      readonly missing: MissingCounts;
      /** Skipping would have lost `incompleteRows` of `rows`. */
      readonly incompleteRows: number;
      readonly rows: number;
    }
);

/** The values that go with each kind of warning. */
interface WarningValues {
  sqlFallback: { cause: string };
  noCache: { cause: string };
  missingSkipped: { rows: number; missing: MissingCounts };
  missingFilled: { missing: MissingCounts };
  uniqueCategory: { column: string };

  kAtLimit: { k: number };
  otherK: { k: number };
  noRealGroups: object;
  fewerClusters: {
    found: number;
    wanted: number;
    cause: "distinctRows" | "landmarks" | "emptyClusters" | "graph";
    /** The number of distinct rows or of landmarks. */
    available: number;
  };
  tinyClusters: { clusters: readonly { readonly id: number; readonly size: number }[] };
  outliers: { rows: number };
  centresNotConverged: { maxIterations: number };

  sweepCutShort: { distinctRows: number };
  bestKOutsideSweep: { k: number };

  landmarks: { landmarks: number; distinctRows: number; fullGraph: "approximate" | "exact" };
  fewerNeighbours: { distinctRows: number; neighbours: number };
  poorRecall: { recall: number };
  smallComponents: { components: number; small: number; rows: number };
  eigenvectorsNotConverged: { maxIterations: number };
  toleranceOutOfReach: { tolerance: number };
}

export type WarningNotice = {
  [Kind in keyof WarningValues]: { readonly kind: Kind } & Readonly<WarningValues[Kind]>;
}[keyof WarningValues];

/** What a fit has to tell its user, as plain JSON: a kind, and the values that go with it. */
export type Notice = ChoiceNotice | WarningNotice;

export type Notify = (notice: Notice) => void;

export function isChoice(notice: Notice): notice is ChoiceNotice {
  return "columns" in notice;
}

/** The option that undoes a choice, and its value where only one will do. */
export function undoOf({ kind }: ChoiceNotice): readonly [option: string, value?: string] {
  if (kind === "filled") return ["missing", "skip"];
  if (kind === "categories") return ["gamma"];
  return ["scale", kind === "scaled" ? "none" : "standard"];
}
