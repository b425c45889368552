import { expect, test } from "@jest/globals";
import { pruningPays } from "../../../src/ml/canopy/pruning.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { CanopyCover } from "../../../src/ml/numeric/canopy-cover.js";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { searchSample } from "../../../src/ml/search/search-sample.js";

const WIDTH = 16;

/** Clusters of width 2 in each column, whose centres lie anywhere in a cube with this side. */
async function pays({ k = 150, side = 20, isWhole = false, t1Cost = Infinity }) {
  const random = new Random(3);
  const centres = range(k).map(() => range(WIDTH).map(() => side * random.uniform()));
  const points = Points.of(
    range(3000).map((row) => centres[row % k].map((value) => value + 2 * random.uniform() - 1)),
  );
  const ones = new Float64Array(points.count).fill(1);
  const data = { rows: 1e6, distinctRows: 1e6, weight: 1e6, isWhole };
  const rows = { points, weights: ones, copies: ones };
  const sample = await searchSample({ rows, metric: euclidean(WIDTH), random, data });
  return pruningPays(sample, new CanopyCover(Points.of(centres), t1Cost, sample.metric));
}

test("pruning chooses itself for many clusters that lie apart, and nowhere else", async () => {
  expect(await pays({})).toBe(true);
  expect(await pays({ side: 2000 })).toBe(true);
  expect(await pays({ side: 3 })).toBe(false);
  expect(await pays({ k: 20 })).toBe(false);
  expect(await pays({ t1Cost: 1 })).toBe(false);
  expect(await pays({ isWhole: true })).toBe(false);
});
