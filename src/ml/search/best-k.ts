import { highest } from "../numeric/arrays.js";
import { CHOICE_OF_K, SILHOUETTE } from "./constants.js";

export interface Scorers<Item> {
  readonly calinskiHarabasz: (item: Item) => number;
  readonly silhouette: (item: Item) => number;
}

/**
 * Of clusterings by rising k, the one at the peak of the Calinski-Harabasz score. Undefined where
 * that peak is poorly separated, as the score falls from k = 2 in very many dimensions.
 */
export function atPeak<Item>(byK: readonly Item[], scorers: Scorers<Item>): Item | undefined {
  const { calinskiHarabasz, silhouette } = scorers;
  const { shareOfScore, silhouetteLead } = CHOICE_OF_K.overruling;
  const winner = highest(byK, calinskiHarabasz);
  if (silhouette(winner) < SILHOUETTE.weak) return undefined;
  // Beside small clusters, the score gains a little by cutting large ones into pieces.
  const rivals = byK
    .slice(0, byK.indexOf(winner))
    .filter((item) => calinskiHarabasz(item) >= shareOfScore * calinskiHarabasz(winner));
  const best = highest([winner, ...rivals], silhouette);
  const needed = Math.max(SILHOUETTE.strong, silhouette(winner) + silhouetteLead);
  return silhouette(best) >= needed ? best : winner;
}
