import { concat } from "./arrays.js";

/** Rows of equal width, one after another in one array. */
export class Points {
  readonly count: number;

  constructor(
    readonly values: Float64Array,
    readonly width: number,
  ) {
    this.count = values.length / width;
  }

  static zeros(count: number, width: number): Points {
    return new Points(new Float64Array(count * width), width);
  }

  static of(rows: readonly ArrayLike<number>[], width: number = rows[0].length): Points {
    const points = Points.zeros(rows.length, width);
    rows.forEach((row, index) => points.values.set(row, index * width));
    return points;
  }

  /** A view, not a copy. */
  row(index: number): Float64Array {
    return this.values.subarray(index * this.width, (index + 1) * this.width);
  }

  rows(): Float64Array[] {
    return Array.from({ length: this.count }, (_, index) => this.row(index));
  }

  pick(indices: readonly number[]): Points {
    return Points.of(
      indices.map((index) => this.row(index)),
      this.width,
    );
  }

  concat(other: Points): Points {
    return new Points(concat([this.values, other.values]), this.width);
  }

  copy(): Points {
    return new Points(this.values.slice(), this.width);
  }
}

/** Points that each stand for some rows of the data. */
export interface WeightedPoints {
  readonly points: Points;
  readonly weights: Float64Array;
}

/** Distinct rows of the data. In a sample, a weight is divided by the row's chance of being drawn. */
export interface Sample extends WeightedPoints {
  /** How often each row occurs in the data. */
  readonly copies: Float64Array;
}
