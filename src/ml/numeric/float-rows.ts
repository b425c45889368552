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

  toPoints(): Points {
    return new Points(new Float64Array(this.values), this.width);
  }
}
