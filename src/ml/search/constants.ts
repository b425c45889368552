import type { StopRule } from "../numeric/lloyd.js";

// Every rule of thumb of the search. "Work" is what `Assigner.work` counts: about 1e9 a second.

/** The size of the sample that the client searches on. */
export const SAMPLE = {
  usualRows: 10_000,
  /** With fewer rows than the least, some clusters would not be in the sample at all. */
  rowsPerCluster: { usual: 40, least: 8 },
  /** Holding every row spares a query for each iteration, which is worth this much larger a sample. */
  wholeUpToTimes: 3,
  /** Above the least size: 16 MB of values, and 32 MB of an assigner's bounds. */
  mostValues: 2 ** 21,
  mostBounds: 2 ** 23,
};

/** How far a descent on the sample goes, by what its result is needed for. */
export const DESCENT = {
  /** Enough to move a start that is made of rows into the middles of its clusters. */
  centring: { maxIterations: 2, movement: 0 },
  /** Enough to judge what splitting a cluster in two would gain. */
  halving: { maxIterations: 4 },
  /** Enough to compare solutions of different k. */
  rough: { maxIterations: 8, movement: 0, gain: 5e-3 },
  /** Enough to rank two solutions of one k, and far cheaper than full convergence. */
  trial: { maxIterations: 30, movement: 0, gain: 2e-4 },
  /** For a result that no pass over the data will improve. */
  full: { maxIterations: 100, movement: 0, gain: 1e-6 },
} satisfies Record<string, Partial<StopRule>>;

/** When a local search gives up. */
export interface Effort {
  /** Fruitless moves in a row that are always tried, and that are never exceeded. */
  readonly patience: readonly [least: number, most: number];
  /** Between those two, the work that may be spent since the last gain. */
  readonly idleWork: number;
  readonly totalWork: number;
}

export const LOCAL_SEARCH = {
  /** For the start of a fit: about two seconds at most. */
  thorough: { patience: [3, 200], idleWork: 6e7, totalWork: 2e9 } satisfies Effort,
  /** For one of several solutions that are only compared. */
  brief: { patience: [2, 10], idleWork: 1e7, totalWork: 5e8 } satisfies Effort,
  /** The first move splits one cluster in this many, as a start has few that are misplaced. */
  clustersPerSplit: 12,
  /** A gain under this share of one cluster's mean cost is kept, but does not prolong the search. */
  worthwhileGain: 0.005,
};

/** The scan for a T2 that keeps a wanted number of canopies. */
export const CANOPY_SCAN = {
  /** Values of T2, from the distance that this share of all pairs of rows lie within, down. */
  steps: 24,
  widestShare: 0.7,
  /** Each step walks the sample anew, so it gets only as many rows as keep it quick. */
  walked: { rows: 3000, values: 400_000, rowsPerCanopy: 8 },
  /** A walk is given up at this many times the wanted canopies, since the rest would be thin. */
  overshoot: 6,
  /** A canopy under this share of the size of a typical row's canopy was started by an outlier. */
  thinShare: 0.02,
};

export const CHOICE_OF_K = {
  /** More clusters than this are never guessed. Few rows get fewer, as each k is then noise. */
  largest: { any: 256, ofFewRows: 64 },
  /** A k that leaves each cluster fewer rows than this must show strong separation. */
  rowsPerCluster: 15,
  /** Up to this many distinct rows that are often repeated may each be a cluster. */
  fewPoints: 10,
  /** Bounds the work of one assignment, which matters for wide rows. */
  mostTerms: 1e8,
  /** Each rung of the ladder down from the largest k has this share of the clusters. */
  ladderRatio: 0.85,
  /** Rough scores can misorder close peaks, so several are climbed, each some steps past its top. */
  peaksClimbed: 3,
  climbPatience: 3,
  /** A silhouette compares every pair of rows, and one is needed for many values of k. */
  silhouetteRows: 1500,
  /** What it takes for a smaller k to overrule the best Calinski-Harabasz score. */
  overruling: { shareOfScore: 0.7, silhouetteLead: 0.15 },
};

/** Kaufman and Rousseeuw's marks for the structure that a silhouette shows. */
export const SILHOUETTE = { weak: 0.25, fair: 0.5, strong: 0.7 };

/** Rows that lie so far out that they would decide every score of k. */
export const OUTLIERS = {
  /** An outlier is this many times as far from the middle as any row but the farthest few. */
  reach: 2.5,
  farthestFew: { share: 0.01, rows: 8, mostShare: 0.1 },
};

/** Small distant groups, which a sample can miss. */
export const FAR_GROUPS = {
  /** Each that is found costs a pass. */
  most: 10,
  /** Fewer far rows than this are strays, which get a centre only if they would take one anyway. */
  leastRows: 10,
  /** The costliest rows that are looked at. Each block returns as many, so wide rows get fewer. */
  farRows: { most: 64, mostValues: 4096 },
};
