// Every check comes down to one question: is the share of some kind of row what it was?

/** The bound on the chance that a run on rows like the fit's raises any alarm. */
const FALSE_ALARMS = 0.05;

/**
 * The least change that matters, as Cohen's h: from 50% to 55%, from 1% to 2.2%, or from none to
 * 0.25%. Many rows would otherwise prove changes that nobody cares about.
 */
const LEAST_EFFECT = 0.1;

/** A share, and the number of rows that it was found in. */
export interface Share {
  readonly share: number;
  readonly rows: number;
}

/**
 * The log-likelihood ratio of two shares against one that both samples have in common, which allows
 * for the error of each. It is 0 for a change that is too small to matter.
 */
export function evidenceOfChange(before: Share, now: Share): number {
  const angle = ({ share }: Share): number => 2 * Math.asin(Math.sqrt(share));
  if (!(Math.abs(angle(now) - angle(before)) >= LEAST_EFFECT)) return 0;
  const pooled = (before.share * before.rows + now.share * now.rows) / (before.rows + now.rows);
  const term = (own: number, common: number): number => own && own * Math.log(own / common);
  const divergence = ({ share, rows }: Share): number =>
    rows * (term(share, pooled) + term(1 - share, 1 - pooled));
  return divergence(before) + divergence(now);
}

/** By Chernoff's bound, chance takes the evidence past t at most 2 exp(-t) of the time. */
export function evidenceNeeded(comparisons: number): number {
  return Math.log((2 * comparisons) / FALSE_ALARMS);
}
