import { expect, test } from "@jest/globals";
import { compareMethods } from "../../../src/ml/any/compare.js";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { nearestNeighbours } from "../../../src/ml/numeric/neighbours.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { chooseK } from "../../../src/ml/search/choose-k/choose-k.js";
import { judgeCentres } from "../../../src/ml/search/confidence/confidence.js";
import { descend } from "../../../src/ml/search/descend.js";
import { plusPlusCentres } from "../../../src/ml/search/seeding.js";
import { normal } from "../../support/normal.js";
import { grid } from "../data.js";
import { along, ring, SHAPES } from "../spectral/shapes.js";
import { around, random, searchOn, THREE, times } from "./samples.js";

const blob = (rows, columns) => around([times(columns, () => 0)], rows);
const shape = (name) => SHAPES[name](7).map(({ x, y }) => [x, y]);
const mixed = (numbers, categories) => ({
  ...euclidean(numbers),
  mismatchCosts: times(categories, () => 20),
});

const named = ([row]) => ({ names: row.map((_, at) => `column ${at}`) });

async function compare(rows) {
  const sample = await searchOn(rows);
  return compareMethods(sample, await chooseK(sample, () => undefined), new Random(0));
}

async function judge(rows, k, metric?) {
  const sample = await searchOn(rows, metric);
  const start = await plusPlusCentres(sample.assigner, k, sample.random);
  return judgeCentres(sample, (await descend(sample.assigner, start)).centres, named(rows));
}

test.each([1, 2, 5, 30, 200])("one blob in %i columns has no real groups", async (columns) => {
  for (const k of [2, 5]) {
    expect(await judge(blob(400, columns), k)).toMatchObject({ verdict: "no real groups" });
  }
});

test("neither the steps of a rating nor one random category make groups", async () => {
  const ratings = times(600, () => times(3, () => random.below(4)));
  const withCategory = blob(600, 2).map((row) => [...row, random.below(2)]);
  expect((await judge(ratings, 4))?.verdict).toBe("no real groups");
  expect((await judge(withCategory, 2, mixed(2, 1)))?.verdict).toBe("no real groups");
});

/** The verdict on the k that is chosen. */
async function judgeChoice(rows) {
  const chosen = await chooseK(await searchOn(rows), () => undefined);
  const confidence = await judgeCentres(chosen.inliers, chosen.centres, {
    ...chosen,
    ...named(rows),
  });
  return { k: chosen.centres.count, ...confidence };
}

test.each([
  ["twelfths", () => [Math.round(12 * random.uniform()) / 3.5, normal(random)]],
  [
    "ages that heap at fives",
    (_, at) => [
      (at % 3 ? 5 * Math.round(normal(random, 8, 2)) : Math.round(normal(random, 40, 10))) / 10,
      normal(random),
    ],
  ],
  [
    "skewed columns that go together",
    () => {
      const size = normal(random);
      return times(4, () => Math.exp((size + normal(random)) / 3));
    },
  ],
])("%s are no groups", async (_, row) => {
  expect(await judgeChoice(times(900, row))).toMatchObject({ verdict: "no real groups" });
});

test("gaps in one column of several are no groups, and that column is named", async () => {
  const rows = blob(500, 4).map((row, at) => row.with(2, row[2] + 12 * (at % 2)));
  expect(await judgeChoice(rows)).toMatchObject({
    k: 2,
    verdict: "no real groups",
    splitBy: "column 2",
  });
});

test("classes that touch are plausible, though the rows hardly thin out", async () => {
  const middles = times(3, (_, group) => times(9, (_, at) => (at % 3 === group ? 1.15 : 0)));
  const found = await judgeChoice(around(middles, 400));
  expect(found).toMatchObject({ k: 3, verdict: "plausible" });
  expect(found.separation).toBeLessThan(0.12);
});

test("stability falls where resamples would choose another k", async () => {
  const sample = await searchOn(around(THREE, 100));
  const pair = Points.of([
    [5, 0],
    [0, 10],
  ]);
  const stability = async (resampled) =>
    (await judgeCentres(sample, Points.of(THREE), { ...named(THREE), resampled }))?.stability;
  expect(await stability([])).toBeGreaterThan(0.99);
  // Two clusters of three have a Jaccard overlap of a half, in half of the resamples.
  expect(await stability([pair, Points.of(THREE)])).toBeCloseTo(1 - (2 / 3) * 0.5 * 0.5, 1);
});

test("categories that agree do", async () => {
  const rows = blob(600, 1).map((row, at) => [...row, at % 2, at % 2, at % 2]);
  expect((await judge(rows, 2, mixed(1, 3)))?.verdict).toBe("clear");
});

test("50 Gaussians in 20 columns are clear, whatever their silhouette", async () => {
  const middles = times(50, () => times(20, () => 2 * normal(random)));
  const sample = await searchOn(around(middles, 100, 1.5));
  expect((await judgeCentres(sample, Points.of(middles), named(middles)))?.verdict).toBe("clear");
});

test("the valley between two Gaussians is about as deep as their densities make it", async () => {
  // 4 deviations apart, the density halfway is 2 exp(-2) of that at a peak.
  const { separation = 0 } =
    (await judge(
      around(
        [
          [0, 0],
          [4, 0],
        ],
        1000,
      ),
      2,
    )) ?? {};
  expect(Math.abs(separation - (1 - 2 * Math.exp(-2)))).toBeLessThan(0.2);
});

test("a group that is cut in two is less stable and less apart than the others", async () => {
  const sample = await searchOn(around(THREE, 300));
  const found = await judgeCentres(
    sample,
    Points.of([
      [-0.8, 0],
      [0.8, 0],
      [10, 0],
      [0, 10],
    ]),
    named(THREE),
  );
  const [half, , whole] = found?.clusters ?? [];
  expect(found).toMatchObject({ verdict: "plausible", groupsApart: 3, oddShapes: false });
  expect([half.separation < 0.1, half.stability < 0.9]).toEqual([true, true]);
  expect([whole.separation > 0.8, whole.stability > 0.99]).toEqual([true, true]);
});

test.each([
  ["circles", 2],
  ["moons", 2],
  ["bars", 3],
])("%s are far from round, and get a graph", async (name, k) => {
  expect((await judge(shape(name), 3))?.oddShapes).toBe(true);
  expect((await compare(shape(name))).spectralK).toBe(k);
});

test.each([1, 2, 3])("thin rings of unlike density get a graph, with seed %i", async (seed) => {
  const rows = along([ring(1), ring(3)], 400, 0.12, seed).map(({ x, y }) => [x, y]);
  expect((await judge(rows, 7))?.oddShapes).toBe(true);
  expect((await compare(rows)).spectralK).toBe(2);
});

test("a graph counts groups that a thin bridge joins, beside others that nothing joins", async () => {
  const bridge = times(6, (_, at) => [0, 2.5 + at]);
  const rows = [
    ...shape("circles").map(([x, y]) => [x * 3 + 100, y * 3]),
    ...around(
      [
        [0, 0],
        [0, 10],
      ],
      300,
    ),
    ...bridge,
  ];
  expect((await compare(rows)).spectralK).toBe(4);
});

test("long groups that lie across the axes get a graph", async () => {
  const rows = times(900, (_, at) => {
    const [length, offset] = [normal(random, 0, 12), normal(random, 7 * (at % 3))];
    return [length + offset, length - offset];
  });
  expect((await compare(rows)).spectralK).toBe(3);
});

test.each([
  [
    "two blobs that overlap",
    around(
      [
        [0, 0],
        [4, 0],
      ],
      300,
    ),
  ],
  ["one blob", blob(400, 2)],
  ["many touching blobs", around(grid(5, 5, 5.5), 40)],
  ["a handful of rows", around(THREE, 2)],
])("%s keep centres", async (_, rows) => {
  expect(await compare(rows)).toEqual({
    reason: expect.stringContaining("Centres were chosen"),
  });
});

test.each([1, 2, 6])(
  "nearest neighbours in %i columns are those of a full sort, ties too",
  (width) => {
    const rows = times(120, () => times(width, () => random.below(12)));
    const cost = (a, b) => a.reduce((total, x, at) => total + (x - b[at]) ** 2, 0);
    const expected = rows.flatMap((row, own) =>
      [...rows.keys()]
        .filter((other) => other !== own)
        .sort((a, b) => cost(row, rows[a]) - cost(row, rows[b]))
        .slice(0, 7),
    );
    expect([...nearestNeighbours(Points.of(rows), 7).nodes]).toEqual(expected);
  },
);
