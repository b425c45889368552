import { expect, test } from "@jest/globals";
import { median } from "d3-array";
import fc from "fast-check";
import { weightedMedian } from "../../../src/ml/numeric/weighted-median.js";
import { seeded } from "../../support/seeded.js";

test("a weighted median is that of the values, each repeated by its weight", () => {
  const value = fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(NaN));
  const property = fc.property(fc.array(fc.tuple(value, fc.nat(3))), (pairs) => {
    const repeated = pairs.flatMap(([one, times]) => Array(times).fill(one));
    const values = Float64Array.from(pairs, ([one]) => one);
    const weights = Float64Array.from(pairs, ([, times]) => times / 10);
    expect(weightedMedian(values, weights)).toBe(median(repeated) ?? null);
  });
  fc.assert(property, seeded(500));
});
