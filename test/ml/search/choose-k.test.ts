import { expect, test } from "@jest/globals";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { Silhouettes } from "../../../src/ml/scores/silhouette.js";
import { chooseK } from "../../../src/ml/search/choose-k/choose-k.js";
import { normal } from "../../support/normal.js";
import { grid } from "../data.js";
import { around, random, sampleOf, searchOn, THREE, times } from "./samples.js";

async function estimate(rows) {
  const chosen = await chooseK(await searchOn(rows), () => undefined);
  return { k: chosen.centres.count, ...chosen };
}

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
  ["groups and a rare one far off", [...around(THREE, 400), ...around([[60, 60]], 9)], 4],
  ["groups and a rare, wide one", [...around(THREE, 400), ...around([[300, 300]], 10, 15)], 4],
  [
    "groups beside a flag of mere noise",
    around(THREE, 150).map((row) => [...row, 5 * random.below(2)]),
    3,
  ],
])("finds the k of %s", async (_, rows, k) => {
  const found = await estimate(rows);
  expect(found.k).toBe(k);
  expect(found.evidence.runnersUp).not.toContain(k);
});

test.each([
  [[[50, 0]]],
  [
    [
      [900, 0],
      [0, -900],
    ],
  ],
  [times(7, (_, at) => [100 * 2 ** at, 0])],
  [times(12, (_, at) => [300 * Math.cos(at), 300 * Math.sin(at)])],
])("extreme rows are outliers, and get no cluster (%#)", async (extremes) => {
  const { k, outliers, inliers } = await estimate([...around(THREE, 200), ...extremes]);
  expect([k, outliers.rows, inliers.rows.points.count]).toEqual([3, extremes.length, 600]);
});

test("dozens of groups that overlap in two columns are counted, within a few", async () => {
  const { k } = await estimate(around(grid(5, 4, 3.8), 200));
  expect(Math.abs(k - 20)).toBeLessThanOrEqual(1);
});

test("no seed changes the k of a small table with weak groups", async () => {
  const rows = around(
    times(5, () => times(3, () => 1.5 * normal(random))),
    40,
  );
  const ks = [];
  for (const seed of [0, 1, 2, 3]) {
    const sample = {
      ...(await searchOn(rows)),
      rows: sampleOf(rows, seed),
      random: new Random(seed),
    };
    ks.push((await chooseK(sample, () => undefined)).centres.count);
  }
  expect(new Set(ks).size).toBe(1);
});

test("two groups count as two, though a third lies much farther off", async () => {
  const middles = [0, 5, 40].map((x) => times(20, (_, at) => (at === 0 ? x : 0)));
  expect((await estimate(around(middles, 300))).k).toBe(3);
});

test("rows that were filled with a column's mean make no group", async () => {
  const rows = around(
    [
      [-20, -20],
      [-20, 20],
      [20, -20],
      [20, 20],
    ],
    200,
  );
  const filled = rows.map((row, at) => row.map((x, column) => (at % 8 === column ? 0 : x)));
  const sample = await searchOn(filled);
  const kOf = async (fills) => (await chooseK({ ...sample, fills }, () => undefined)).centres.count;
  expect([await kOf([0, 0]), await kOf([NaN, NaN])]).toEqual([4, 8]);
});

test("a long tail is cut into a few segments, none of them tiny", async () => {
  const rows = times(800, () => times(3, () => Math.exp(1.3 * normal(random))));
  const { k, centres, inliers } = await estimate(rows);
  inliers.assigner.assign(centres);
  expect(k).toBeLessThanOrEqual(8);
  expect(Math.min(...inliers.assigner.clusterWeights())).toBeGreaterThanOrEqual(0.02 * 780);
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

test("among dozens of groups in many columns, the closest pairs are parted too", async () => {
  const own = new Random(8);
  const middles = times(30, () => times(20, () => 2 * normal(own)));
  // Three groups get a twin, 4.5 deviations away.
  const twins = middles.slice(0, 3).map((middle) => middle.map((x) => x + 1.5));
  const rows = [...middles, ...twins].flatMap((middle) =>
    times(120, () => middle.map((x) => x + 1.5 * normal(own))),
  );
  const { centres } = await chooseK(await searchOn(rows), () => {});
  expect(centres.count).toBe(33);
});
