import { expect, test } from "@jest/globals";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { shuffleSample } from "../../../src/ml/numeric/sample.js";
import { Silhouettes } from "../../../src/ml/scores/silhouette.js";
import { chooseK } from "../../../src/ml/search/choose-k.js";
import { searchSample } from "../../../src/ml/search/search-sample.js";
import { grid, normal } from "../data.js";

const random = new Random(4);
const times = (count, make) => Array.from({ length: count }, make);
const around = (middles, size, spread = 1) =>
  middles.flatMap((middle) => times(size, () => middle.map((x) => x + spread * normal(random))));

function sampleOf(rows, seed = 1) {
  const ones = new Float64Array(rows.length).fill(1);
  return shuffleSample({ points: Points.of(rows), weights: ones, copies: ones }, new Random(seed));
}

/** Choosing k asks nothing of Spark once the sample is drawn. */
async function estimate(rows) {
  const drawn = sampleOf(rows);
  const data = { rows: rows.length, distinctRows: drawn.points.count, isWhole: true };
  const metric = euclidean(rows[0].length);
  const sample = await searchSample({ rows: drawn, metric, random: new Random(1), data });
  const warnings = [];
  const { centres } = await chooseK(sample, (warning) => warnings.push(warning));
  return { k: centres.count, warnings };
}

const THREE = [
  [0, 0],
  [10, 0],
  [0, 10],
];

test.each([
  ["many small groups", around(grid(5, 4, 10), 6, 0.3), 20],
  ["groups along one dimension", around([[0], [10], [20]], 60), 3],
  ["whole numbers that repeat", around([[25], [60]], 200, 3).map(([x]) => [Math.round(x)]), 2],
  ["a few points that repeat", times(40, (_, at) => [at % 4, 0]), 4],
  [
    "groups in many dimensions",
    around(
      times(6, () => times(30, () => 3 * random.uniform())),
      50,
    ),
    6,
  ],
  [
    "large groups beside small ones",
    [
      ...around(THREE, 250),
      ...around(
        [
          [70, 0],
          [80, 0],
          [75, 9],
        ],
        12,
      ),
    ],
    6,
  ],
  ["groups and a stray row", [...around(THREE, 100), [50, 0]], 3],
  [
    "groups and two rows that would take their centres",
    [...around(THREE, 100), [900, 0], [0, -900]],
    5,
  ],
])("finds the k of %s", async (_, rows, k) => {
  expect((await estimate(rows)).k).toBe(k);
});

test("rows with no structure get a small k and a warning", async () => {
  const { k, warnings } = await estimate(times(300, () => [random.uniform(), random.uniform()]));
  expect(k).toBeLessThanOrEqual(11);
  expect(warnings).toEqual([expect.stringContaining("k is uncertain")]);
});

test("an estimated silhouette never leaves out a row that carries much of the weight", () => {
  const rows = [...times(4000, () => [random.uniform()]), ...times(4000, () => [100])];
  for (const seed of [1, 2, 3]) {
    const sample = sampleOf(rows, seed);
    const labels = Int32Array.from(sample.points.values, (x) => (x === 100 ? 1 : 0));
    const wide = {
      ...sample,
      points: Points.of(sample.points.rows().map(([x]) => [x, ...Array(199).fill(0)])),
    };
    // Half of the weight scores 1, and half 1 - (1/3) / 99.5.
    expect(new Silhouettes(wide, euclidean(1)).score(labels)).toBeCloseTo(1 - 1 / 3 / 99.5 / 2, 3);
  }
});
