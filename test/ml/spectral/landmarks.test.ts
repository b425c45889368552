import { expect, test } from "@jest/globals";
import { range, sum } from "../../../src/ml/numeric/arrays.js";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { silhouetteOf } from "../../../src/ml/spectral/landmarks.js";
import { toRows } from "./naive.js";

function scoreOf(points, labels, copies, seed) {
  const nodes = { rows: toRows(points), copies: Float64Array.from(copies) };
  return silhouetteOf(nodes, Int32Array.from(labels), euclidean(points[0].length), seed);
}

test("the silhouette of a few nodes is that of the formula", () => {
  const points = range(14).map((at) => [at, (at * at) % 7, (3 * at) % 5]);
  const labels = points.map(([x]) => (x < 6 ? 0 : 1));
  const scores = points.map((point, row) => {
    const [within, between] = [labels[row], 1 - labels[row]].map((cluster) => {
      const others = points.filter((_, other) => other !== row && labels[other] === cluster);
      const distances = others.map((other) => Math.hypot(...other.map((x, at) => x - point[at])));
      return sum(distances) / others.length;
    });
    return (between - within) / Math.max(between, within);
  });
  expect(scoreOf(points, labels, Array(14).fill(1), 1)).toBeCloseTo(sum(scores) / 14, 12);
});

test.each([1, 2, 3])("a node that stands for most rows is always scored, seed %d", (seed) => {
  // The copies of the far point score 1, and the two interleaved clusters about 0.
  const points = range(20_000).map((at) => [at === 0 ? -1e6 : at]);
  const labels = points.map((_, at) => (at === 0 ? 2 : at % 2));
  const copies = points.map((_, at) => (at === 0 ? 80_000 : 1));
  expect(scoreOf(points, labels, copies, seed)).toBeCloseTo(0.8, 1);
});
