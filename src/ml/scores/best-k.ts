import { leastBy } from "../numeric/arrays.js";

/** Kaufman and Rousseeuw's marks for the structure that a silhouette shows. */
export const SILHOUETTE = { weak: 0.25, fair: 0.5, strong: 0.7 };

/** What it takes for a smaller k to overrule the best Calinski-Harabasz score. */
const OVERRULING = { shareOfScore: 0.7, silhouetteLead: 0.15 };

export interface Scorers<Item> {
  readonly calinskiHarabasz: (item: Item) => number;
  readonly silhouette: (item: Item) => number;
}

export function highest<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return leastBy(items, (item) => -score(item));
}

/**
 * Of clusterings by rising k, the one at the peak of the Calinski-Harabasz score. Undefined where
 * that peak is poorly separated, as the score falls from k = 2 in very many dimensions.
 */
export function atPeak<Item>(byK: readonly Item[], scorers: Scorers<Item>): Item | undefined {
  const { calinskiHarabasz, silhouette } = scorers;
  const winner = highest(byK, calinskiHarabasz);
  if (silhouette(winner) < SILHOUETTE.weak) return undefined;
  // Beside small clusters, the score gains a little by cutting large ones into pieces.
  const rivals = byK
    .slice(0, byK.indexOf(winner))
    .filter((item) => calinskiHarabasz(item) >= OVERRULING.shareOfScore * calinskiHarabasz(winner));
  const best = highest([winner, ...rivals], silhouette);
  const needed = Math.max(SILHOUETTE.strong, silhouette(winner) + OVERRULING.silhouetteLead);
  return silhouette(best) >= needed ? best : winner;
}
