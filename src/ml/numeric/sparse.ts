import type { Match } from "./nearest.js";

/** The values of a vector that are not 0, by rising slot. */
export interface SparseVector {
  readonly slots: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** Vectors one after another: number v lies from `starts[v]` up to `starts[v + 1]`. */
export interface SparseVectors {
  readonly starts: Int32Array;
  readonly slots: Int32Array;
  readonly values: Float32Array;
}

export function joinVectors(vectors: readonly SparseVector[]): SparseVectors {
  const starts = new Int32Array(vectors.length + 1);
  vectors.forEach(({ slots }, at) => (starts[at + 1] = starts[at] + slots.length));
  const total = starts[vectors.length];
  const joined = { starts, slots: new Int32Array(total), values: new Float32Array(total) };
  vectors.forEach(({ slots, values }, at) => {
    joined.slots.set(slots, starts[at]);
    joined.values.set(values, starts[at]);
  });
  return joined;
}

/** Views, not copies. */
export function splitVectors({ starts, slots, values }: SparseVectors): SparseVector[] {
  return Array.from(starts.subarray(1), (end, at) => ({
    slots: slots.subarray(starts[at], end),
    values: values.subarray(starts[at], end),
  }));
}

export function squaresOf({ values }: SparseVector): number {
  let squares = 0;
  for (let at = 0; at < values.length; at++) squares += values[at] * values[at];
  return squares;
}

/** Zeros stay as they are. */
export function atUnitLength(vector: SparseVector): SparseVector {
  const norm = Math.sqrt(squaresOf(vector)) || 1;
  return { slots: vector.slots, values: Float64Array.from(vector.values, (value) => value / norm) };
}

export function squaredDistance(left: SparseVector, right: SparseVector): number {
  let total = 0;
  for (let [i, j] = [0, 0]; i < left.slots.length || j < right.slots.length;) {
    const a = i < left.slots.length ? left.slots[i] : Infinity;
    const b = j < right.slots.length ? right.slots[j] : Infinity;
    total += ((a <= b ? left.values[i++] : 0) - (b <= a ? right.values[j++] : 0)) ** 2;
  }
  return total;
}

/**
 * Finds a row's nearest centre by the same arithmetic as the kernel. Each slot lists the centres
 * that have it, so a row meets only the values that it shares a slot with.
 */
export function sparseSearch(centres: SparseVectors, length: number): (row: SparseVector) => Match {
  const squares = Float64Array.from(splitVectors(centres), squaresOf);
  const firsts = new Int32Array(length + 1);
  for (const slot of centres.slots) firsts[slot]++;
  for (let slot = 1; slot <= length; slot++) firsts[slot] += firsts[slot - 1];
  const owners = new Int32Array(centres.slots.length);
  const values = new Float32Array(owners.length);
  for (let centre = 0; centre < squares.length; centre++) {
    for (let at = centres.starts[centre]; at < centres.starts[centre + 1]; at++) {
      const place = --firsts[centres.slots[at]];
      owners[place] = centre;
      values[place] = centres.values[at];
    }
  }

  const products = new Float64Array(squares.length);
  return (row) => {
    products.fill(0);
    for (let at = 0; at < row.slots.length; at++) {
      for (let place = firsts[row.slots[at]]; place < firsts[row.slots[at] + 1]; place++) {
        products[owners[place]] += row.values[at] * values[place];
      }
    }
    let [cluster, least] = [0, Infinity];
    for (let centre = 0; centre < squares.length; centre++) {
      const own = squares[centre] - 2 * products[centre];
      if (own < least) [cluster, least] = [centre, own];
    }
    return { cluster, cost: Math.max(0, squaresOf(row) + least) };
  };
}
