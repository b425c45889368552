import { range } from "../../src/ml/numeric/arrays.js";
import { Random } from "../../src/ml/numeric/random.js";
import { dot, orthonormalise } from "../../src/ml/numeric/vectors.js";
import { normal } from "../../test/support/normal.js";

export type Cell = number | string;

/** A data set. A string is a category, and NaN a missing number. */
export interface Table {
  readonly names: string[];
  readonly rows: Cell[][];
  /** The accepted partitions, in which 0 marks noise. None where there are no groups. */
  readonly truths: number[][];
}

/** The random parts that generated tables are made of. */
export class Draws extends Random {
  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** A whole number, with small ones the likelier. */
  count(low: number, high: number): number {
    return Math.floor(low * ((high + 1) / low) ** this.uniform());
  }

  oneOf<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  normal(mean = 0, deviation = 1): number {
    return normal(this, mean, deviation);
  }

  normals(count: number, deviation = 1): number[] {
    return range(count).map(() => this.normal(0, deviation));
  }

  poisson(mean: number): number {
    let count = 0;
    for (let time = 0; (time -= Math.log(1 - this.uniform())) < mean;) count++;
    return count;
  }

  rotation(width: number): (row: readonly number[]) => number[] {
    const axes: Float64Array[] = [];
    while (axes.length < width) {
      const axis = Float64Array.from(this.normals(width));
      if (orthonormalise(axis, axes)) axes.push(axis);
    }
    return (row) => axes.map((axis) => dot(axis, Float64Array.from(row)));
  }

  /** Points that are packed about as closely as the least gap between them allows. */
  middles(count: number, width: number, gap: number): number[][] {
    const found: number[][] = [];
    for (let reach = gap / 8; found.length < count; reach *= 1.002) {
      const point = range(width).map(() => this.between(-reach, reach));
      const isFree = (other: number[]): boolean =>
        Math.hypot(...other.map((value, at) => value - point[at])) >= gap;
      if (found.every(isFree)) found.push(point);
    }
    return found;
  }

  /** Gives each column a unit and an origin of its own. */
  units(width: number): (row: readonly number[]) => number[] {
    const units = range(width).map(() => [10 ** this.between(-1, 3), this.between(0, 30)]);
    return (row) => row.map((value, at) => units[at][0] * (value + units[at][1]));
  }
}

/** `sizes` has each group's rows. Columns have names that say nothing, unless they are given. */
export function tableOf(
  sizes: readonly number[],
  rowOf: (group: number) => Cell[],
  names?: string[],
): Table {
  const truth = sizes.flatMap((size, group) => range(size).map(() => group + 1));
  const rows = truth.map((label) => rowOf(label - 1));
  const letters = (at: number): string => String.fromCharCode(97 + (at % 26), 97 + at / 26);
  return {
    names: names ?? rows[0].map((_, at) => `field${letters(at)}`),
    rows,
    truths: sizes.length > 1 ? [truth] : [],
  };
}
