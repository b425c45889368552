/** How neighbour lists become weighted edges. */
export interface GraphRule {
  readonly neighbours: number;
  readonly bandwidth: "local" | "global";
  /** For a global bandwidth. Left out, it is the square of the median of the nodes' own widths. */
  readonly sigma?: number;
  readonly symmetry: "or" | "and";
  readonly threshold: number;
}

/** A floor on edge weights. An outlier's would underflow to 0, and disconnect it from the graph. */
export const LEAST_SIMILARITY = 1e-10;

/**
 * Local scaling: a node's bandwidth, its width, is a `share` of the mean distance to its
 * neighbours. Under 1, the far neighbours count for little, so a few that reach across a gap do not
 * bridge it. The `least` keeps the product of two widths above zero where rows coincide.
 */
export const OWN_WIDTH = { share: 0.5, least: 1e-100 };

/** Each node's width, such that sigma for a pair is the product of theirs, and the rule as used. */
export function widthsFor(
  rule: GraphRule,
  meanDistances: Float64Array,
): { widths: Float64Array; rule: GraphRule } {
  const { share, least } = OWN_WIDTH;
  const widths = meanDistances.map((distance) => Math.max(least, share * distance));
  if (rule.bandwidth === "local") return { widths, rule };
  const sigma = rule.sigma ?? widths.toSorted()[widths.length >> 1] ** 2;
  return { widths: widths.fill(Math.sqrt(sigma)), rule: { ...rule, sigma } };
}
