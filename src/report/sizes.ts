import { formatCount } from "../display/numbers.js";

const LARGEST_LISTED = 10;

/** What there is to say of clusters that are too many to list. */
export function describeSizes<Cluster extends { readonly size: number }>(
  clusters: readonly Cluster[],
): { largest: Cluster[]; sentence: string } {
  const sorted = clusters.toSorted((left, right) => right.size - left.size);
  const [most, high, median, low, least] = [0, 0.1, 0.5, 0.9, 1].map((share) =>
    formatCount(sorted[Math.round(share * (sorted.length - 1))].size),
  );
  return {
    largest: sorted.slice(0, LARGEST_LISTED),
    sentence: `Sizes run from ${least} to ${most} rows. The median is ${median}, and four fifths lie from ${low} to ${high}.`,
  };
}
