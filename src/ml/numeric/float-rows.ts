import { joinBytes } from "./arrays.js";
import { Points } from "./points.js";

/** Like `Points`, in single precision, which halves a graph's memory and doubles its speed. */
export class FloatRows {
  readonly count: number;

  constructor(
    readonly values: Float32Array,
    readonly width: number,
  ) {
    this.count = values.length / width;
  }

  /** A view, not a copy. */
  row(index: number): Float32Array {
    return this.values.subarray(index * this.width, (index + 1) * this.width);
  }

  pick(indices: readonly number[]): FloatRows {
    const values = new Float32Array(indices.length * this.width);
    indices.forEach((index, place) => values.set(this.row(index), place * this.width));
    return new FloatRows(values, this.width);
  }

  concat(other: FloatRows): FloatRows {
    return new FloatRows(new Float32Array(joinBytes([this.values, other.values])), this.width);
  }

  /** The squared distance from a point to a row, or any part of it that is over the limit. */
  costUpTo(point: Float32Array | Float64Array, row: number, limit: number): number {
    const { values, width } = this;
    let cost = 0;
    for (let column = 0; column < width && cost <= limit; column++) {
      const difference = point[column] - values[row * width + column];
      cost += difference * difference;
    }
    return cost;
  }

  /**
   * A quick test of whether that distance is past the limit. Four sums run side by side, so they
   * round otherwise than `costUpTo`, and the limit needs some slack.
   */
  isBeyond(point: Float64Array, row: number, limit: number): boolean {
    const { values, width } = this;
    // prettier-ignore
    let first = 0, second = 0, third = 0, fourth = 0;
    for (let column = 0, at = row * width; column + 4 <= width; column += 4, at += 4) {
      const a = point[column] - values[at];
      const b = point[column + 1] - values[at + 1];
      const c = point[column + 2] - values[at + 2];
      const d = point[column + 3] - values[at + 3];
      first += a * a;
      second += b * b;
      third += c * c;
      fourth += d * d;
      if ((column & 63) === 0 && first + second + third + fourth > limit) return true;
    }
    return first + second + third + fourth > limit;
  }

  toPoints(): Points {
    return new Points(new Float64Array(this.values), this.width);
  }
}
