import { curveChart } from "../../display/charts/curve.js";
import type { Chart } from "../../display/charts/frame.js";

const SCORE_TITLES = {
  cost: "cost",
  silhouette: "silhouette",
  calinskiHarabasz: "Calinski-Harabasz score",
};

/** What is measured at each k of a sweep. */
export type SweepScore = keyof typeof SCORE_TITLES;

/** A score against the number of clusters, with the chosen number pointed out. */
export function kCurve<Score extends SweepScore>(
  results: readonly ({ readonly k: number } & Readonly<Record<Score, number | null>>)[],
  score: Score,
  chosen: number,
): Chart {
  return curveChart({
    xTitle: "k",
    yTitle: SCORE_TITLES[score],
    points: results.map((result) => ({ x: result.k, y: result[score] })),
    mark: { x: chosen, text: `k = ${chosen}` },
  });
}
