// The rules of thumb behind `scale: "auto"`, which docs/columns.md describes.

export const COLUMN_SAMPLE = {
  /** Enough to show a group of 3% of the rows, and few enough to sort every column at once. */
  rows: 2000,
  /** Wide rows get a smaller sample. */
  mostValues: 200_000,
  leastRows: 200,
  /** A draw favours far rows, so an even sample is picked from one this many times as large. */
  drawnTimes: 3,
};

export const SHAPE = {
  /** With fewer values than this, a column has no shape to speak of, and is standardised. */
  leastValues: 24,
  /**
   * From this share on, a column counts as mostly one value. Here, standardising would weigh it
   * alike.
   */
  commonShare: 0.6,
  /** Its other values are put on a log scale if the largest is this many times their median. */
  tailOfRest: 5,
  /** The share at each end that may be trimmed as outliers before a spread is measured. */
  trimmedShare: 0.02,
  /** Up to this share at each end is trimmed, if it lies beyond a wide empty gap. */
  detachedShare: 0.1,
  /**
   * A long tail reaches this many times as far from the median as the other end does. Other columns
   * are spared the trial of a log scale, which sorts them twice more.
   */
  lopsided: 1.5,
  /** With both signs, 98% of the values span this many times what 90% do. Normal ones span 1.4. */
  tailsOverMiddle: 1.6,
  /** A log scale must gain this much log-likelihood a row. An exponential column gains 0.3. */
  logGain: 0.2,
  /** The log scale's knee is this quantile of the positive values. */
  kneeQuantile: 0.05,
};

export const MODES = {
  /** A valley must be this many standard errors deep, as the deepest of many is picked. */
  standardErrors: 5,
  /** The log-likelihood a row that modes must gain. A flat column gains 0 wherever it is cut. */
  leastGain: 0.08,
  /** Modes this many deviations apart are fully separate. More would only drown other columns. */
  widestGap: 12,
};

export const GROUPS = {
  /**
   * The log-likelihood a row that one more group must gain, beyond the BIC penalty. Where columns
   * go together, each further cut gains a little, and would shrink their units for nothing.
   */
  gainPerGroup: 0.03,
  /** The most groups that are tried, and the rounds of K-means after each split. */
  most: 12,
  iterations: 3,
  /** Fewer rows give no deviation, and more than `rows` in all only take longer. */
  leastRowsEach: 10,
  rows: 600,
  /** Beyond this many columns, each is judged by itself. */
  mostColumns: 40,
};

export const SHARED_UNIT = {
  /** Spreads within this factor of each other are equal, as far as a sample can tell. */
  equalSpreads: 1.5,
  /** In one unit, the widest column spreads at most this many times as far as the median one. */
  unevenSpreads: 10,
  /** Modes this many deviations apart are clear groups. Pieces of a flat column are 3.5 apart. */
  clearGap: 5,
  /** A column that spreads this many times as far as those groups do would hide them. */
  drowning: 3,
  /** This many columns that run between the same two ends are readings on one scale. */
  leastOnOneScale: 8,
  /** This many numbered columns of like spread are a signal or an embedding. */
  leastInSignal: 48,
};

/**
 * Two random rows differ by this squared distance in a standardised column, so that is what a
 * mismatch of categories costs.
 */
export const MISMATCH_COST = 2;

/** The distance between an indicator's two values. Standardising gives an even one the same. */
export const INDICATOR_STEP = 2;
