export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

/** 0, 1, ... up to `count`. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** The indices of `values` from the largest value down. Equal values keep their order. */
export function largestFirst(values: ArrayLike<number>): number[] {
  return range(values.length).sort((left, right) => values[right] - values[left]);
}

/** The first of the items with the least key. */
export function leastBy<Item>(items: readonly Item[], key: (item: Item) => number): Item {
  return items.reduce((least, item) => (key(item) < key(least) ? item : least));
}

/** The first of the items with the greatest key. */
export function highest<Item>(items: readonly Item[], key: (item: Item) => number): Item {
  return leastBy(items, (item) => -key(item));
}

export function pick(values: Float64Array, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let at = 0; at < indices.length; at++) picked[at] = values[indices[at]];
  return picked;
}

export function concat(arrays: readonly Float64Array[]): Float64Array {
  return new Float64Array(joinBytes(arrays));
}

/** Joins arrays' bytes in a new buffer, which a typed array of any kind can view from its start. */
export function joinBytes(arrays: readonly ArrayBufferView[]): ArrayBuffer {
  const joined = new Uint8Array(sum(arrays.map(({ byteLength }) => byteLength)));
  let start = 0;
  for (const { buffer, byteOffset, byteLength } of arrays) {
    joined.set(new Uint8Array(buffer, byteOffset, byteLength), start);
    start += byteLength;
  }
  return joined.buffer;
}

export function meanOf(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The mean squared deviation. */
export function varianceOf(values: ArrayLike<number>): number {
  const mean = meanOf(values);
  let total = 0;
  for (let index = 0; index < values.length; index++) total += (values[index] - mean) ** 2;
  return total / values.length;
}
