import { quote } from "../common/wording.js";
import { formatShare } from "../display/numbers.js";
import type { ClusterConfidence, Confidence, Verdict } from "../ml/model/summary.js";
import { leastBy } from "../ml/numeric/arrays.js";
import { SEPARATION } from "../ml/search/rules.js";

// The words for how sure a fit is, which the report and the terminal share.

export const VERDICT_NAMES: Readonly<Record<Verdict, string>> = {
  clear: "Clear groups",
  plausible: "Plausible groups",
  "no real groups": "No real groups",
};

export function explainVerdict(confidence: Confidence): string {
  const { verdict, oddShapes, groupsApart, clusters, separation, splitBy } = confidence;
  if (verdict === "clear") {
    return "The rows thin out between the clusters, and resampling finds the same ones again.";
  }
  if (splitBy !== undefined) {
    return `Gaps in ${quote(splitBy)} make this split, and the other columns do not follow them.`;
  }
  if (verdict === "no real groups") {
    return "No lasting gap parts these clusters: they are slices of one cloud, of use only as segments.";
  }
  if (oddShapes)
    return "The rows form groups that are far from round, which centres cannot follow.";
  if (groupsApart > 1 && groupsApart < clusters.length) {
    return `Some clusters run into each other: together they make ${groupsApart} groups that are apart.`;
  }
  return separation < SEPARATION.slight
    ? "The clusters touch, but they are tighter than slices of one cloud would be."
    : "The rows thin out between the clusters, but the borders are not sharp.";
}

export function describeMeasures({ separation, stability }: ClusterConfidence): string {
  return `separation ${formatShare(separation)}, stability ${formatShare(stability)}`;
}

/** Undefined where k was given, or nothing else was tried. */
export function describeRunnersUp(runnersUp: readonly number[] = []): string | undefined {
  return runnersUp.length > 0 ? `Next best: k = ${runnersUp.join(" or ")}.` : undefined;
}

/** Names the least certain cluster, where there are real groups and at least three. */
export function describeLeastSure(
  { verdict, clusters }: Confidence,
  ids: readonly number[],
): string | undefined {
  if (verdict === "no real groups" || clusters.length < 3) return undefined;
  const weakest = leastBy(clusters, ({ separation, stability }) => separation + stability);
  return `Least sure: cluster ${ids[clusters.indexOf(weakest)]} (${describeMeasures(weakest)}).`;
}
