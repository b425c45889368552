// Every number that steers an automatic choice or a verdict, with its reason. The benchmark
// `answers` takes the rules out one at a time, and shows what each of them earns.

/** How `scale: "auto"` reads one column. */
export const COLUMNS = {
  /** With fewer values than this, a column has no shape to speak of, and is standardised. */
  leastValues: 24,
  /** From this share on, a column is mostly one value. Here, standardising would weigh it alike. */
  commonShare: 0.6,
  /** The share at each end that may be outliers, and is not counted in a spread. */
  trimmedShare: 0.02,
  /** A long tail reaches this many times as far as the other end, or as the middle 90% do. */
  longTail: 1.6,
  /** A log scale must gain this much log-likelihood a row. An exponential column gains 0.3. */
  logGain: 0.2,
  /** The log scale's knee is this quantile of the positive values. */
  kneeQuantile: 0.05,
  /** A valley between modes must be this many standard errors deep, as the deepest is picked. */
  valleyErrors: 5,
  /** The log-likelihood a row that modes, or one more group, must gain. A flat column gains 0. */
  modeGain: 0.08,
  groupGain: 0.03,
  /** The cap: however tight its groups, no column is stretched more than this beyond standard. */
  mostStretch: 8,
  /** Beside columns that hold groups, one whose gaps they do not share is shrunk by this. */
  idleShrink: 3,
};

export const SHARED_UNIT = {
  /** Spreads within this factor of each other are equal, as far as a sample can tell. */
  equalSpreads: 1.5,
  /** In one unit, the widest column spreads at most this many times as far as the median one. */
  unevenSpreads: 10,
  /** An indicator among them is scaled by itself once its step is this many times the usual. */
  widestIndicator: 3,
  /** This many columns that run between the same two ends are readings on one scale. */
  leastOnOneScale: 8,
  /** This many numbered columns of like spread are a signal or an embedding. */
  leastInSignal: 48,
};

/** Rows that are directions. The spread of their lengths is a share of the mean length. */
export const EMBEDDING = { leastOfEachSign: 0.25, lengthSpread: { vector: 0.35, columns: 0.05 } };

/**
 * The distance between an indicator's two values, which standardising gives an even one too. Two
 * random rows differ by this squared distance in a standardised column, so a mismatch of
 * categories costs the same.
 */
export const STEP = 2;

export const CHOICE_OF_K = {
  /**
   * The silhouette favours a few clusters, or one tiny one. So it is multiplied by this power of
   * the entropy of the sizes. Anything from 0.2 to 0.35 does about as well.
   */
  entropyPower: 0.25,
  /** It is also multiplied by 1 plus this times the separation. */
  separationWeight: 1,
  /** The rows that a cluster needs: in a large table, and at the very least. */
  rowsPerCluster: { usual: 15, least: 3 },
  /** More clusters than this are of no use as mere segments, so they need a hint of valleys. */
  mostSegments: 8,
  leastSeparationOfMany: 0.04,
  /** Clusters are then added, up to this many, while valleys part each new one from the rest. */
  mostAddedByValleys: 8,
};

/** Rows that lie so far out that they would decide every score of k. */
export const OUTLIERS = {
  /**
   * Multiples of the distance that holds all rows but the farthest few. A row that is so far from
   * the middle of all is left out while k is estimated, and one so far from its centre is an
   * outlier.
   */
  fromMiddle: 2.5,
  fromCentre: 3.5,
  /** The farthest rows are left out when that distance is measured, or outliers would widen it. */
  farthestShare: 0.01,
  /** Far rows are a group if there are this many, or this share of a small table. */
  groupRows: 8,
  groupShare: 0.02,
  /** This share of a far group's rows lie as far out as its centre does, within this factor. */
  closeShare: 0.75,
  closeSpread: 1.3,
};

/** Depths of valleys. Two equal Gaussians reach them at about 2.8, 3.2 and 3.7 deviations apart. */
export const SEPARATION = {
  slight: 0.1,
  apart: 0.3,
  clear: 0.5,
  /** A fall in a count is lessened by this many standard errors, or most clouds would show one. */
  chanceErrors: 1.4,
  /** The tube in which rows are counted holds this share of the wider cluster. */
  shareInTube: 0.8,
  /** A share of the rows, or of a cluster, that is too small to spoil the rest's separation. */
  minorShare: 0.1,
};

/** Clusters are clear only if this much of them comes back in resamples. */
export const CLEAR_STABILITY = 0.85;

/** How far the cost must lie below that of one cloud: a share, and standard errors beyond it. */
export const BELOW_CLOUD = { share: 0.01, errors: 3 };

/** Groups of any shape, in a graph of neighbours. */
export const GAPS = {
  /** In more columns than this, groups are no simple shapes. */
  mostSimpleColumns: 16,
  /** Few neighbours keep close curves apart, and many bridge the gaps that chance leaves. */
  neighbours: [8, 20],
  /** A group has this share of the rows, and two for each neighbour. */
  leastShare: 0.01,
  /** A border under this share of the girth beside it is thin. */
  thin: 0.6,
  /** The evidence that a gap needs, in about standard errors. A single heap stays under 2. */
  evidence: 2.5,
  /** Centres keep to the gaps if they put under this share of the rows across them. */
  mostMixed: 0.05,
};
