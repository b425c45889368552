import { expect, test } from "@jest/globals";
import { KMeans, KPrototypes } from "../../../src/index.js";
import { useSpark } from "../../support/index.js";
import { blobs, expectNear, grid, largeFrame, scikitLearn, XY } from "../data.js";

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

test("the silhouette of mixed rows uses the mixed distance, and the sweep ends with the rows", async () => {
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
  expectNear(results[0].silhouette, 1 - 1 / 10.5);
  expect(results.map(({ k }) => k)).toEqual([2, 3, 4]);
  expect(warnings).toEqual([expect.stringContaining("ends at 4")]);
});

test("a range that runs backwards is refused", async () => {
  await expect(sweep(spark().range(3), { from: 5, to: 2 })).rejects.toThrow(
    "to must be at least from (5), got 2",
  );
});
