import { range } from "../../numeric/arrays.js";
import { placeCentre } from "../../numeric/centre.js";
import type { Metric } from "../../numeric/metric.js";
import { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { Assigner } from "../assigner.js";
import { STABILITY } from "../constants.js";
import { descend } from "../descend.js";
import type { EvenDraw } from "./draw-evenly.js";

/**
 * How much of each cluster comes back when the rows are resampled and clustered again, after
 * Hennig: its mean Jaccard overlap with the most similar new cluster. Each fit starts from a few
 * random rows of every cluster, which leaves the borders free to move, but avoids poor local
 * minima.
 */
export async function measureStability(
  draw: EvenDraw,
  metric: Metric,
  random: Random,
  signal?: AbortSignal,
): Promise<number[]> {
  const { resamples, work, descent } = STABILITY;
  const weights = new Float64Array(draw.weights.length);
  const assigner = new Assigner({ points: draw.points, weights }, metric, signal);
  const totals = draw.members.map(() => 0);
  let done = 0;
  while (done < resamples.least || (done < resamples.most && assigner.work < work)) {
    // The Bayesian bootstrap: random weights vary as counts would, and lose no small cluster.
    weights.set(draw.weights.map((weight) => -weight * Math.log(1 - random.uniform())));
    const { centres } = await descend(assigner, roughCentres(draw, metric, random), descent);
    assigner.assign(centres);
    overlaps(draw, assigner).forEach((overlap, cluster) => (totals[cluster] += overlap));
    done++;
  }
  return totals.map((total) => total / done);
}

function roughCentres(draw: EvenDraw, metric: Metric, random: Random): Points {
  const filled = draw.members.filter((rows) => rows.length > 0);
  const centres = Points.zeros(filled.length, draw.points.width);
  filled.forEach((rows, cluster) => {
    const few = new Int32Array(STABILITY.rowsPerStart).map(() => rows[random.below(rows.length)]);
    placeCentre(centres.row(cluster), draw, few, metric);
  });
  return centres;
}

function overlaps({ members, weights }: EvenDraw, { labels }: Assigner): number[] {
  const k = members.length;
  const newWeights = new Float64Array(k);
  labels.forEach((label, row) => (newWeights[label] += weights[row]));
  return members.map((rows) => {
    const shared = new Float64Array(k);
    for (const row of rows) shared[labels[row]] += weights[row];
    const own = rows.length * weights[rows[0]];
    const overlapWith = (other: number): number =>
      shared[other] && shared[other] / (own + newWeights[other] - shared[other]);
    return Math.min(1, Math.max(...range(k).map(overlapWith)));
  });
}
