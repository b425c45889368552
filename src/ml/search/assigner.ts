import { membersOf } from "../numeric/members.js";
import { costFunction, costToLength, type CostFunction, type Metric } from "../numeric/metric.js";
import type { Points, WeightedPoints } from "../numeric/points.js";

/** What is known of one centre from the calls so far. */
interface Track {
  readonly place: Float64Array;
  /** The length of the path that it has moved along. */
  travelled: number;
  /**
   * By row, the last measured length plus `travelled` then. Less `travelled` now, it is a lower
   * bound.
   */
  readonly bounds: Float32Array;
}

/** With these, rounding a lower bound to a float never raises it. */
const ROUND_DOWN = 1 - 2 ** -22;
const SMALLEST_FLOAT = 2 ** -149;
const LARGEST_FLOAT = 3e38;

/**
 * Assigns fixed rows to their nearest centres, again and again. The answer depends on the centres
 * alone. It comes faster the less they differ from the last ones, since a centre cannot have come
 * nearer to a row than it has travelled (Elkan's bound). Memory is a float for each row and centre.
 */
export class Assigner {
  /** Each row's centre after the latest `assign`. The lowest index wins a tie. */
  readonly labels: Int32Array;
  /** Each row's cost to that centre. */
  readonly costs: Float64Array;
  readonly between: CostFunction;
  /**
   * Counts distance terms. A search stops on this count, not on time, so one seed gives one result.
   */
  work = 0;

  private readonly lengths: Float64Array;
  private readonly everyRow: Int32Array;
  private readonly tracks: Track[] = [];
  private centreCount = 0;

  constructor(
    readonly data: WeightedPoints,
    readonly metric: Metric,
    /** Aborts the descents and searches that use this assigner. */
    readonly signal?: AbortSignal,
  ) {
    const { count } = data.points;
    this.labels = new Int32Array(count);
    this.costs = new Float64Array(count).fill(Infinity);
    this.lengths = new Float64Array(count).fill(Infinity);
    this.everyRow = this.labels.map((_, row) => row);
    this.between = costFunction(metric);
  }

  /** Returns the weighted sum of the rows' costs. */
  assign(centres: Points): number {
    const moved = centres.rows().map((place, centre) => this.follow(centre, place));
    this.centreCount = centres.count;
    const worseOff = this.remeasureOwnCentres(moved);
    // A centre that stood still can only win a row whose own centre went away from it.
    moved.forEach((hasMoved, centre) =>
      this.challenge(centre, hasMoved ? this.everyRow : worseOff),
    );

    const { weights } = this.data;
    let total = 0;
    for (let row = 0; row < weights.length; row++) total += weights[row] * this.costs[row];
    return total;
  }

  /** Sums of the rows' weights, each times its factor if there are factors, by cluster. */
  clusterWeights(factors?: Float64Array): Float64Array {
    const { weights } = this.data;
    const totals = new Float64Array(this.centreCount);
    for (let row = 0; row < weights.length; row++) {
      totals[this.labels[row]] += weights[row] * (factors ? factors[row] : 1);
    }
    return totals;
  }

  /** The rows of each cluster, in rising order. */
  members(): Int32Array[] {
    return membersOf(this.labels, this.centreCount);
  }

  /** Records a centre's place, and returns whether the centre has moved or is new. */
  private follow(centre: number, place: Float64Array): boolean {
    if (centre === this.tracks.length) {
      const bounds = new Float32Array(this.labels.length);
      this.tracks.push({ place: place.slice(), travelled: 0, bounds });
    }
    const track = this.tracks[centre];
    const step = costToLength(this.metric, this.between(track.place, 0, place, 0));
    track.travelled += step;
    track.place.set(place);
    return step > 0 || centre >= this.centreCount;
  }

  /** Returns the rows whose cost went up. */
  private remeasureOwnCentres(moved: readonly boolean[]): Int32Array {
    const { labels, costs, lengths } = this;
    const worseOff = new Int32Array(labels.length);
    let count = 0;
    for (let row = 0; row < labels.length; row++) {
      const isGone = labels[row] >= moved.length;
      if (!isGone && !moved[labels[row]]) continue;
      if (isGone) labels[row] = 0;
      const cost = this.measure(row, this.tracks[labels[row]]);
      if (isGone || cost > costs[row]) worseOff[count++] = row;
      costs[row] = cost;
      lengths[row] = costToLength(this.metric, cost);
    }
    return worseOff.subarray(0, count);
  }

  /** Gives the centre those of the rows that are nearer to it than to their own. */
  private challenge(centre: number, rows: Int32Array): void {
    const { labels, costs, lengths } = this;
    const track = this.tracks[centre];
    const { bounds, travelled } = track;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      if (bounds[row] - travelled > lengths[row] || labels[row] === centre) continue;
      const cost = this.measure(row, track);
      if (cost < costs[row] || (cost === costs[row] && centre < labels[row])) {
        labels[row] = centre;
        costs[row] = cost;
        lengths[row] = costToLength(this.metric, cost);
      }
    }
    this.work += rows.length;
  }

  private measure(row: number, track: Track): number {
    const { values, width } = this.data.points;
    const cost = this.between(values, row * width, track.place, 0);
    const bound = (costToLength(this.metric, cost) + track.travelled) * ROUND_DOWN - SMALLEST_FLOAT;
    track.bounds[row] = bound < LARGEST_FLOAT ? bound : LARGEST_FLOAT;
    this.work += width + 4;
    return cost;
  }
}
