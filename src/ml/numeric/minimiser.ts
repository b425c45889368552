import { range, sum } from "./arrays.js";

/** The c with the least sum of weight * |value - c|^exponent. For exponent 1, the lower median. */
export function minimiser(values: Float64Array, weights: Float64Array, exponent: number): number {
  return exponent === 1 ? lowerMedian(values, weights) : rootOfSlope(values, weights, exponent);
}

function lowerMedian(values: Float64Array, weights: Float64Array): number {
  const order = range(values.length).sort((left, right) => values[left] - values[right]);
  let left = sum(weights) / 2;
  let position = 0;
  while (position < order.length - 1 && (left -= weights[order[position]]) > 0) position++;
  return values[order[position]];
}

const ROOT_STEPS = 60;
const ROOT_PRECISION = 1e-12;

/**
 * The cost is convex, so its slope has one root: Newton's method, with bisection as a safeguard.
 */
function rootOfSlope(values: Float64Array, weights: Float64Array, exponent: number): number {
  let low = values.reduce((least, value) => Math.min(least, value));
  let high = values.reduce((most, value) => Math.max(most, value));
  const closeEnough = (high - low) * ROOT_PRECISION;
  let centre = (low + high) / 2;
  let lastStep = high - low;

  // Under exponent 2 the curvature has no bound beside a value, so a tiny step proves nothing.
  const isStalled = (step: number, slope: number): boolean => {
    if (exponent >= 2 || Math.abs(step) > closeEnough) return false;
    const reach = 2 * Math.max(closeEnough, Number.EPSILON * Math.abs(centre));
    const beyond = slopeAt(centre - Math.sign(slope) * reach, values, weights, exponent);
    return Math.sign(beyond.slope) * slope > 0;
  };

  for (let step = 0; step < ROOT_STEPS && lastStep > closeEnough; step++) {
    const { slope, curvature } = slopeAt(centre, values, weights, exponent);
    if (slope > 0) high = centre;
    else low = centre;
    const newton = centre - slope / curvature;
    const isSafe = newton >= low && newton <= high && Math.abs(newton - centre) <= lastStep / 2;
    const next = isSafe && !isStalled(newton - centre, slope) ? newton : (low + high) / 2;
    lastStep = Math.abs(next - centre);
    centre = next;
  }
  return centre;
}

/** The cost's first two derivatives, each over the exponent. */
function slopeAt(
  centre: number,
  values: Float64Array,
  weights: Float64Array,
  exponent: number,
): { slope: number; curvature: number } {
  let slope = 0;
  let curvature = 0;
  for (let index = 0; index < values.length; index++) {
    const gap = centre - values[index];
    const term = gap === 0 ? 0 : weights[index] * Math.abs(gap) ** (exponent - 2);
    slope += term * gap;
    curvature += term * (exponent - 1);
  }
  return { slope, curvature };
}
