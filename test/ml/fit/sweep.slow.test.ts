import { expect, test } from "@jest/globals";
import { KMeans, KPrototypes } from "../../../src/index.js";
import { useSpark } from "../../support/index.js";
import { ascending, blobs, expectNear, grid, largeFrame, scikitLearn, XY } from "../data.js";

const spark = useSpark();
const sweep = (frame, range, features = XY) => new KMeans({ features }).sweep(frame, range);

function expectNeverRising(results) {
  const costs = results.map(({ cost }) => cost);
  expect(costs).toEqual(costs.toSorted((left, right) => right - left));
}

test("cost, silhouette and Calinski-Harabasz are scikit-learn's", async () => {
  const frame = spark().createDataFrame(scikitLearn.rows.map(([a, b, c]) => ({ a, b, c })));
  const { results, passes } = await sweep(frame, { from: 2, to: 5 }, ["a", "b", "c"]);
  const numbers = ({ k, cost, silhouette, calinskiHarabasz }) => [
    k,
    cost,
    silhouette,
    calinskiHarabasz,
  ];
  expectNear(results.map(numbers), scikitLearn.best.map(numbers));
  expect(passes).toBe(1);
});

test("on 8 unequal blobs the cost never rises, and 8 is suggested", async () => {
  const rows = blobs(grid(4, 2, 15), [200, 100, 60, 40, 30, 20, 15, 10]);
  const { results, suggestedK } = await sweep(spark().createDataFrame(rows), { from: 2, to: 10 });
  expectNeverRising(results);
  expect(suggestedK).toBe(8);
});

test("beyond the sample, costs come from all rows", async () => {
  const { results, suggestedK } = await sweep(largeFrame(spark(), 60_000, 3, 2), {
    from: 2,
    to: 4,
  });
  expectNeverRising(results);
  expect(suggestedK).toBe(3);
  // Each of two columns is uniform over a width of 2, so its variance is 1/3.
  expect(results[1].cost / 40_000).toBeCloseTo(1, 1);
});

test("the silhouette of mixed rows is on the scale of lengths, and the sweep ends with the rows", async () => {
  const rows = [
    { x: 0, kind: "a" },
    { x: 1, kind: "a" },
    { x: 0, kind: "b" },
    { x: 1, kind: "b" },
  ];
  const estimator = new KPrototypes({ features: ["x", "kind"], gamma: 10 });
  const { results, warnings } = await estimator.sweep(spark().createDataFrame(rows), {
    from: 2,
    to: 6,
  });
  expectNear(results[0].silhouette, 1 - 2 / (Math.sqrt(10) + Math.sqrt(11)));
  expect(results.map(({ k }) => k)).toEqual([2, 3, 4]);
  expect(warnings).toContainEqual(expect.stringContaining("ends at 4"));
});

test("a range that runs backwards is refused", async () => {
  await expect(sweep(spark().range(3), { from: 5, to: 2 })).rejects.toThrow(
    "to must be at least from (5), got 2",
  );
});

test("where the best k is out of range, a sweep says so and picks within it", async () => {
  const frame = spark().createDataFrame(blobs(grid(3, 2, 15), 40));
  const { suggestedK, estimatedK, warnings } = await sweep(frame, { from: 2, to: 4 });
  expect([estimatedK, suggestedK >= 2 && suggestedK <= 4]).toEqual([6, true]);
  expect(warnings).toEqual([expect.stringContaining("best k is 6")]);
});

test("beyond the sample too, extreme rows get no cluster and move no centre", async () => {
  const extremes = [1e6, 3e7, -5e8].map((x) => ({ x, y: 0.5 }));
  const frame = largeFrame(spark(), 40_000, 3, 2)
    .select("x", "y")
    .union(spark().createDataFrame(extremes));
  const model = await new KMeans({ features: XY }).fit(frame);
  expect(ascending(model.centres.map(({ x }) => Math.round(Math.abs(Number(x)))))).toEqual([
    0, 10, 20,
  ]);
  expect(model.summary.outliers?.rows).toBe(3);
  expect(model.summary.outliers?.farthest[0]).toEqual(extremes[2]);
  expect(model.summary.confidence?.verdict).toBe("clear");
});
