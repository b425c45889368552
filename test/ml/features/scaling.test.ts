import { expect, test } from "@jest/globals";
import { RowLayout } from "../../../src/ml/features/feature.js";
import { buildSpace, checkCostRange } from "../../../src/ml/features/scaling.js";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { scaleRow, unscaleRow } from "../../../src/ml/numeric/space.js";

const spaceOf = ({ exponent }) => ({
  scaling: { fills: [0, 0], offsets: [0, 0], factors: [1, 1], unitLength: false },
  metric: { ...euclidean(2), exponent },
});

test("a constant column is summed as zeros, and reported as it was", () => {
  const stamp = 1_700_000_000_123_457;
  const layout = new RowLayout(["stamp", "x"].map((name) => ({ kind: "number", name })));
  const profile = { means: [stamp, 5], variances: [0, 4], minima: [stamp, 1], maxima: [stamp, 9] };
  const scalingFor = (update) =>
    buildSpace(
      { layout, dictionaries: [] },
      profile,
      { scale: "none", columnWeights: {} },
      { exponent: 2, update },
    ).space.scaling;
  const scaling = scalingFor("mean");
  const row = scaleRow(scaling, [stamp, 5]);
  expect([...row]).toEqual([0, 5]);
  expect([...unscaleRow(scaling, row)]).toEqual([stamp, 5]);
  expect(scalingFor("direction").offsets).toEqual([0, 0]);
});

const checking = (exponent, most) => () =>
  checkCostRange(spaceOf({ exponent }), { minima: [0, 3], maxima: [most, 3] });

test.each([
  [16, 1e20, "too large to be raised to the power 16"],
  [16, 1e-21, "too small to be raised to the power 16"],
  [2, 1e-170, "too small to be raised to the power 2"],
])("exponent %d refuses a range of %d", (exponent, most, message) => {
  expect(checking(exponent, most)).toThrow(message);
});

test.each([0, 1e-100, 1e100])("squares take a range of %d", (most) => {
  expect(checking(2, most)).not.toThrow();
});
