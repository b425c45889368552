import type { StopRule } from "../numeric/lloyd.js";

// Every rule of thumb of the search. "Work" is what `Assigner.work` counts: about 1e9 a second.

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

export const CHOICE_OF_K = {
  /** More clusters than this are never guessed. Few rows get fewer, as each k is then noise. */
  largest: { any: 256, ofFewRows: 64 },
  /** A k that leaves each cluster fewer rows than this must show strong separation. */
  rowsPerCluster: 15,
  /** Up to this many distinct rows that are often repeated may each be a cluster. */
  fewPoints: 10,
  /** Bounds the work of one assignment, which matters for wide rows. */
  mostTerms: 1e8,
  /** On the way down from the largest k, each k that is tried is this share of the last. */
  shrinkRatio: 0.75,
  /**
   * Hill climbing goes this many values of k past the best score, as one poor solution can fake a
   * peak.
   */
  climbPatience: 3,
  /**
   * What it takes for a smaller k to overrule the best Calinski-Harabasz score, which cuts a large
   * group in two where the others are much smaller.
   */
  overruling: { shareOfScore: 0.7, silhouetteLead: 0.15 },
  /**
   * The separation that a k must show. At the peak of the Calinski-Harabasz score a hint of a
   * valley will do, which keeps classes that overlap. Every cloud has a best silhouette, so that
   * needs more. To add one more cluster, every cluster must reach `ofOneMore`; chance alone can
   * give 0.2.
   */
  leastSeparation: { atPeak: 0.05, bySilhouette: 0.25, ofOneMore: 0.35 },
  /**
   * Where neither score decides, more clusters must keep this share of the best separation. Without
   * it, a flag of mere noise splits some of the groups.
   */
  nearlyDeepest: 0.8,
  /**
   * `steps` more ks are tried. Each is kept while it saves `lead` times what the last two steps do.
   */
  elbow: { steps: 7, lead: 3 },
  /**
   * Data with no groups is cut into at most `most` clusters, each of at least `leastShare` of it.
   */
  segments: { most: 8, leastShare: 0.02 },
};

export const SILHOUETTE = {
  /**
   * Kaufman and Rousseeuw's marks for the structure that a silhouette shows. Under the weak one, as
   * in many columns, the Calinski-Harabasz score takes any number of groups for two.
   */
  weak: 0.25,
  strong: 0.7,
  /**
   * Every pair of rows is compared, so a score that cannot be exact is estimated from this many.
   */
  rows: 1000,
};

/** Rows that lie so far out that they would decide every score of k. */
export const OUTLIERS = {
  /**
   * Multiples of the distance that holds all rows but the farthest few. A row that is so far from
   * the middle of all is left out while k is estimated, and one so far from its centre is an
   * outlier.
   */
  reach: { fromMiddle: 2.5, fromCentre: 3.5 },
  /** The farthest rows are left out when that distance is measured, or outliers would widen it. */
  farthestFew: { share: 0.01, rows: 8, mostShare: 0.1 },
  /** A cluster under this share of a typical one may be made of outliers. */
  tinyShare: 0.1,
  /**
   * k is estimated again without such clusters, up to this often, as each round can bare more of a
   * long tail.
   */
  rounds: 3,
};

/** Rows whose missing values were filled. */
export const FILLED_ROWS = {
  /** Among more columns, one filled value no longer sets a row apart. */
  mostColumns: 16,
  /** The complete rows that lend their values. Each filled row is compared with them all. */
  donors: { least: 20, most: 300 },
};

/** Small distant groups, which a sample can miss. */
export const FAR_GROUPS = {
  /** Each that is found costs a pass. */
  most: 10,
  /** A group needs this share of the rows, clamped to between `from` and `to` rows. */
  leastRows: { share: 0.02, from: 3, to: 8 },
  /** This share of its rows lie as far out as its centre does, within this factor. */
  close: { share: 0.75, spread: 1.3 },
  /** The costliest rows that are looked at. Each block returns as many, so wide rows get fewer. */
  farRows: { most: 64, mostValues: 4096, inSample: 256 },
};

/** How far the rows thin out between clusters. */
export const VALLEYS = {
  /** Each cluster is compared with this many of the nearest. */
  neighbours: 5,
  /** A cluster of fewer rows has no shape to measure. */
  leastRows: 3,
  /** The tube around the line between two centres holds this share of the wider cluster. */
  shareInTube: 0.8,
  /** The line is cut into bins, and rows are counted in a window that slides over them. */
  bins: 16,
  binsInWindow: 4,
  /**
   * A fall in the count is lessened by this many standard errors, or most clouds would show one.
   */
  deviations: 1.4,
  /**
   * Wider rows are not jittered: along a line through so many columns, the steps blur by
   * themselves.
   */
  mostJitteredColumns: 50,
};

export const STABILITY = {
  /** Between the least and the most, resampling stops at this much work. */
  resamples: { least: 3, most: 20 },
  work: 1e7,
  /** The rows that are clustered again, as a share of those that show the valleys. */
  shareOfRows: 0.4,
  /** A new fit starts at the mean of so few rows of each cluster that its borders are free. */
  rowsPerStart: 3,
  descent: { maxIterations: 15, movement: 0, gain: 1e-3 } satisfies StopRule,
  /**
   * The stability that each verdict needs. `least` is for clusters that split real groups further.
   */
  clear: 0.85,
  plausible: 0.8,
  least: 0.6,
};

/**
 * Depths of valleys. Two equal Gaussians reach these at about 2.8, 3.2 and 3.7 deviations apart.
 */
export const SEPARATION = {
  plausible: 0.12,
  apart: 0.3,
  clear: 0.5,
  /** Clusters are not clear if more than this share of the rows are in ones with no valley. */
  mostUnparted: 0.1,
  /**
   * A neighbour under this share of a cluster's weight does not lower that cluster's separation.
   */
  leastPeer: 0.1,
};

/** The rows on which separation and stability are measured. */
export const EVEN_DRAW = { rows: 5000, mostValues: 500_000, ofEach: { least: 20, most: 1000 } };

/** The test for groups that are far from round, on the components of a neighbour graph. */
export const SHAPES = {
  /** Every pair of rows may be compared. In more columns, so few rows show no shape. */
  rows: 1500,
  leastRows: 50,
  mostTerms: 4e6,
  mostColumns: 16,
  /** The rows with the farthest neighbours are in no component. */
  sparseShare: 0.1,
  /**
   * Components are sought twice. Noise would bridge every gap, so at first rows have few neighbours
   * and sparse rows join nothing. That breaks a thin ring into arcs, which look round, so the
   * second look joins more. It also joins round groups that touch, whose mean misplaces up to a
   * quarter of the rows, where that of a ring around another misplaces nearly half.
   */
  looks: [
    { neighbours: 6, joinsSparse: false, mostMixed: 0.05 },
    { neighbours: 12, joinsSparse: true, mostMixed: 0.35 },
  ],
  /**
   * A component must hold `leastShare` of the rows. Centres cross a gap if they misplace
   * `mostMixed`.
   */
  leastShare: 0.05,
  mostMixed: 0.05,
};
