import type { StopRule } from "../numeric/lloyd.js";

// How much the search may look at and spend. What it decides by is in `rules.ts`.
// "Work" is what `Assigner.work` counts: about 1e9 a second.

/** The size of the sample that the client searches on. */
export const SAMPLE = {
  /** A group of 0.1% of the rows still has ten in it, and the search takes about a second. */
  usualRows: 10_000,
  /** With fewer rows than the least, some clusters would not be in the sample at all. */
  rowsPerCluster: { usual: 40, least: 8 },
  /**
   * Holding every row spares a query for each iteration, which is worth this much larger a sample.
   */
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
  /** For a spectral embedding, whose clusters are easy to find. */
  brief: { patience: [2, 10], idleWork: 1e7, totalWork: 5e8 } satisfies Effort,
  /** For a cost that is only compared with others. */
  hasty: { patience: [1, 3], idleWork: 1e6, totalWork: 1e7 } satisfies Effort,
  /** The first move splits one cluster in this many, as a start has few that are misplaced. */
  clustersPerSplit: 12,
  /**
   * A gain under this share of one cluster's mean cost is kept, but does not prolong the search.
   */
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

/** The rows on which the columns' shapes are judged. */
export const COLUMN_SAMPLE = {
  /** Enough to show a group of 3% of the rows, and few enough to sort every column at once. */
  rows: 2000,
  /** Wide rows get a smaller sample. */
  mostValues: 200_000,
  leastRows: 200,
  /** A draw favours far rows, so an even sample is picked from one this many times as large. */
  drawnTimes: 3,
};

/** The quick K-means behind the columns' spreads inside the groups. */
export const GROUP_SPREADS = { rows: 600, mostColumns: 40, mostGroups: 12, iterations: 3 };

/** The values of k that are tried. */
export const LADDER = {
  /** `mostTerms` bounds the work of one assignment, which matters for wide rows. */
  largest: 256,
  mostTerms: 1e8,
  /** On the way down from the largest, each k is this share of the last. */
  shrinkRatio: 0.75,
  /** Climbing goes this many values past the best, as one poor solution can fake a peak. */
  patience: 3,
};

/** Every pair of rows is compared, so a score that cannot be exact is estimated from this many. */
export const SILHOUETTE_ROWS = 1000;

/** The costliest rows that are searched for far groups. Each block returns as many. */
export const FAR_ROWS = { most: 64, mostValues: 4096, inSample: 256, mostGroups: 10 };

/** The rows on which separation and stability are measured. */
export const EVEN_DRAW = { rows: 5000, mostValues: 500_000, ofEach: { least: 20, most: 1000 } };

export const RESAMPLING = {
  /** Between the least and the most, resampling stops at this much work. */
  rounds: { least: 3, most: 20 },
  work: 1e7,
  /** The resamples on which k is chosen again. */
  choices: 8,
  /** The rows that are clustered again, as a share of those that show the valleys. */
  shareOfRows: 0.4,
  descent: { maxIterations: 15, movement: 0, gain: 1e-3 } satisfies StopRule,
};

/** The rows that are compared with clouds, and the clouds that show how much chance gives. */
export const CLOUDS = { rows: 1000, rowsPerCluster: 20, mostValues: 100_000, count: 6 };

/** The rows of a graph of neighbours: fewer in more columns, where every pair is compared. */
export const NEIGHBOUR_ROWS = { values: 20_000, usual: 1500, mostTerms: 1e8 };
