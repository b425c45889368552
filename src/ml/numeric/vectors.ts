export function dot(a: Float64Array, b: Float64Array): number {
  // Two sums, so that each addition need not wait for the last.
  let even = 0;
  let odd = 0;
  let index = 0;
  for (; index + 1 < a.length; index += 2) {
    even += a[index] * b[index];
    odd += a[index + 1] * b[index + 1];
  }
  return even + odd + (index < a.length ? a[index] * b[index] : 0);
}

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

export function addScaled(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * vector[index];
}

export function scale(vector: Float64Array, factor: number): Float64Array {
  for (let index = 0; index < vector.length; index++) vector[index] *= factor;
  return vector;
}

/** The dot product of a vector with each of the others. */
export function dots(vector: Float64Array, others: readonly Float64Array[]): number[] {
  const products: number[] = [];
  // Four at a time, so that the vector is read once for all, and no sum waits for another.
  while (products.length + 4 <= others.length) {
    const [a, b, c, d] = others.slice(products.length, products.length + 4);
    products.push(...fourDots(vector, a, b, c, d));
  }
  for (const other of others.slice(products.length)) products.push(dot(vector, other));
  return products;
}

function fourDots(
  vector: Float64Array,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
): number[] {
  let withA = 0;
  let withB = 0;
  let withC = 0;
  let withD = 0;
  for (let index = 0; index < vector.length; index++) {
    const entry = vector[index];
    withA += entry * a[index];
    withB += entry * b[index];
    withC += entry * c[index];
    withD += entry * d[index];
  }
  return [withA, withB, withC, withD];
}

/** Adds the vectors, each times its factor, to the target, and returns that. */
export function addCombination(
  target: Float64Array,
  vectors: readonly Float64Array[],
  factors: readonly number[],
): Float64Array {
  let next = 0;
  // Four at a time, since storing the total costs more than the arithmetic.
  for (; next + 4 <= vectors.length; next += 4) {
    const [a, b, c, d] = vectors.slice(next, next + 4);
    const [fa, fb, fc, fd] = factors.slice(next, next + 4);
    for (let index = 0; index < target.length; index++) {
      target[index] += fa * a[index] + fb * b[index] + fc * c[index] + fd * d[index];
    }
  }
  for (; next < vectors.length; next++) addScaled(target, factors[next], vectors[next]);
  return target;
}

/** A vector that keeps less than this share of its length lay in the basis, up to rounding. */
const DEPENDENT = 1e-13;

/**
 * Makes a vector orthogonal to an orthonormal basis and of unit length, in place. Returns false if
 * nothing of it is left.
 */
export function orthonormalise(vector: Float64Array, basis: readonly Float64Array[]): boolean {
  const original = norm(vector);
  let length = original;
  let before: number;
  // Gram-Schmidt with reorthogonalisation: a pass that halves the length has lost precision.
  do {
    before = length;
    const shares = dots(vector, basis);
    addCombination(
      vector,
      basis,
      shares.map((share) => -share),
    );
    length = norm(vector);
    if (length <= DEPENDENT * original) return false;
  } while (length < 0.5 * before);
  scale(vector, 1 / length);
  return true;
}
