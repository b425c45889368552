import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { mode, placeCentre } from "../../../src/ml/numeric/centre.js";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { minimiser } from "../../../src/ml/numeric/minimiser.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { shuffleSample } from "../../../src/ml/numeric/sample.js";
import { scaleRow, unscaleRow } from "../../../src/ml/numeric/space.js";
import { expectNear } from "../data.js";
import { check, row, rows, unweighted } from "../small-rows.js";

describe("centre updates", () => {
  const weighted = fc.array(
    fc.tuple(fc.integer({ min: -50, max: 50 }), fc.integer({ min: 1, max: 9 })),
    { minLength: 1 },
  );

  test("no nearby point costs less than the minimiser", () => {
    check(
      fc.property(weighted, fc.constantFrom(1, 1.2, 1.5, 3, 8), (pairs, exponent) => {
        const [values, weights] = [0, 1].map((side) =>
          Float64Array.from(pairs, (pair) => pair[side]),
        );
        const cost = (centre) =>
          pairs.reduce((sum, [x, w]) => sum + w * Math.abs(x - centre) ** exponent, 0);
        const best = minimiser(values, weights, exponent);
        for (const step of [-1, -0.01, 0.01, 1]) {
          expect(cost(best)).toBeLessThanOrEqual(cost(best + step) * (1 + 1e-12));
        }
      }),
    );
  });

  test("the minimiser does not stop at a value that lies halfway", () => {
    const values = Float64Array.of(0.1, 0.4, 0.7);
    // Four times the others' weight, at nearly the median's exponent.
    expect(minimiser(values, Float64Array.of(8, 1, 1), 1.1)).toBeCloseTo(0.1, 5);
  });

  test.each([
    [2, "mean"],
    [3, "minimiser"],
  ])("a far row without weight does not move a centre at exponent %d", (exponent, update) => {
    const data = { points: Points.of([[1e18], [1], [2]]), weights: Float64Array.of(0, 1, 1) };
    const centre = new Float64Array(1);
    placeCentre(centre, data, Int32Array.of(0, 1, 2), { ...euclidean(1), exponent, update });
    expect(centre[0]).toBeCloseTo(1.5, 9);
  });

  test("the mode goes by weight, and the lowest code wins a tie", () => {
    expect(mode(Float64Array.of(1, 1, 2), Float64Array.of(1, 1, 3))).toBe(2);
    expect(mode(Float64Array.of(5, 2, 5, 2), Float64Array.of(1, 1, 1, 1))).toBe(2);
    expect(mode(Float64Array.of(2, 400_000), Float64Array.of(1, 1.5))).toBe(400_000);
  });
});

test("a shuffled sample does not depend on the order that it came in", () => {
  const shuffled = (data) => {
    const sample = unweighted(data);
    return shuffleSample({ ...sample, copies: sample.weights }, new Random(3));
  };
  check(
    fc.property(
      rows(30),
      (data) => void expect(shuffled(data.toReversed())).toEqual(shuffled(data)),
    ),
  );
});

test("unscaling undoes scaling, and a missing value is filled", () => {
  const scaling = { fills: [7, 8, 2], offsets: [1, -3], factors: [0.25, 10], unitLength: false };
  check(
    fc.property(row, (raw) => expectNear([...unscaleRow(scaling, scaleRow(scaling, raw))], raw)),
  );
  expect([...scaleRow(scaling, [NaN, Infinity, NaN])]).toEqual([1.5, 110, 2]);
});
