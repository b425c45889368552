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

  /** A row's dot product with a direction. Two sums run side by side, as in `dot`. */
  placeAlong(direction: Float64Array, row: number): number {
    const { values, width } = this;
    let even = 0;
    let odd = 0;
    let [column, at] = [0, row * width];
    for (; column + 1 < width; column += 2, at += 2) {
      even += values[at] * direction[column];
      odd += values[at + 1] * direction[column + 1];
    }
    return even + odd + (column < width ? values[at] * direction[column] : 0);
  }

  toPoints(): Points {
    return new Points(new Float64Array(this.values), this.width);
  }
}
