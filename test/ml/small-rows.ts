import fc from "fast-check";
import { Points } from "../../src/ml/numeric/points.js";
import { seeded } from "../support/seeded.js";

export const check = (property) => fc.assert(property, seeded(150));

// Small whole numbers, so that ties and repeats are common.
export const row = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 3, maxLength: 3 });
export const rows = (maxLength) => fc.array(row, { minLength: 1, maxLength });
export const metric = fc.record({
  numbers: fc.constant(2),
  exponent: fc.constantFrom(1, 2, 3),
  mismatchCosts: fc.constantFrom([0.5], [4]),
  update: fc.constant("minimiser"),
});

export const unweighted = (list) => ({
  points: Points.of(list),
  weights: new Float64Array(list.length).fill(1),
});

export function costOf(a, b, { exponent, mismatchCosts }) {
  const numeric = Math.abs(a[0] - b[0]) ** exponent + Math.abs(a[1] - b[1]) ** exponent;
  return numeric + (a[2] === b[2] ? 0 : mismatchCosts[0]);
}
