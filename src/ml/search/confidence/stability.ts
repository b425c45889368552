import { range } from "../../numeric/arrays.js";
import { placeCentre } from "../../numeric/centre.js";
import type { Metric } from "../../numeric/metric.js";
import { Points } from "../../numeric/points.js";
import type { Random } from "../../numeric/random.js";
import { Assigner } from "../assigner.js";
import { RESAMPLING } from "../constants.js";
import { descend } from "../descend.js";
import type { EvenDraw } from "./draw-evenly.js";

const ROWS_PER_START = 3;

/**
 * How much of each cluster comes back when the rows are resampled and clustered again, after
 * Hennig: its mean Jaccard overlap with the most similar new cluster. Each fit starts from a few
 * random rows of every cluster, which leaves the borders free to move, but avoids poor local
 * minima. Where a resample would have had another k, it starts from that one of the `rivals`.
 */
export async function measureStability(
  draw: EvenDraw,
  metric: Metric,
  random: Random,
  signal?: AbortSignal,
  rivals: readonly (Points | undefined)[] = [],
): Promise<number[]> {
  const { rounds, work, descent } = RESAMPLING;
  const weights = new Float64Array(draw.weights.length);
  const assigner = new Assigner({ points: draw.points, weights }, metric, signal);
  const totals = draw.members.map(() => 0);
  let done = 0;
  const least = rivals.some(Boolean) ? rivals.length : rounds.least;
  while (done < least || (done < rounds.most && assigner.work < work)) {
    weights.set(random.resampled(draw.weights));
    const start = rivals[done % rivals.length] ?? roughCentres(draw, metric, random);
    const { centres } = await descend(assigner, start, descent);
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
    const few = new Int32Array(ROWS_PER_START).map(() => rows[random.below(rows.length)]);
    placeCentre(centres.row(cluster), draw, few, metric);
  });
  return centres;
}

function overlaps({ members, weights }: EvenDraw, { labels }: Assigner): number[] {
  const k = 1 + labels.reduce((most, label) => Math.max(most, label));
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
