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

/** The sum of the vectors, each times its factor. */
export function combine(
  vectors: readonly Float64Array[],
  factors: readonly number[],
): Float64Array {
  const total = new Float64Array(vectors[0].length);
  let next = 0;
  // Four at a time, since storing the total costs more than the arithmetic.
  for (; next + 4 <= vectors.length; next += 4) {
    const [a, b, c, d] = vectors.slice(next, next + 4);
    const [fa, fb, fc, fd] = factors.slice(next, next + 4);
    for (let index = 0; index < total.length; index++) {
      total[index] += fa * a[index] + fb * b[index] + fc * c[index] + fd * d[index];
    }
  }
  for (; next < vectors.length; next++) addScaled(total, factors[next], vectors[next]);
  return total;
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
  // Rounding leaves a trace of whatever is taken away, so a pass that took much is repeated.
  do {
    before = length;
    for (const other of basis) addScaled(vector, -dot(vector, other), other);
    length = norm(vector);
    if (length <= DEPENDENT * original) return false;
  } while (length < 0.01 * before);
  scale(vector, 1 / length);
  return true;
}
