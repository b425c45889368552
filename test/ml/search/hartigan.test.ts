import { expect, test } from "@jest/globals";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Assigner } from "../../../src/ml/search/assigner.js";
import { descend } from "../../../src/ml/search/descend.js";
import { withHartiganMoves } from "../../../src/ml/search/hartigan.js";

test("a border row moves where Lloyd's iteration stands still", async () => {
  const points = Points.of([[0], [2], [3.2]]);
  const assigner = new Assigner({ points, weights: new Float64Array(3).fill(1) }, euclidean(1));
  const stuck = await descend(assigner, Points.of([[1], [3.2]]));
  expect(stuck.cost).toBe(2);

  const moved = await withHartiganMoves(assigner, stuck, 100);
  expect([...moved.centres.values]).toEqual([0, 2.6]);
  expect(moved.cost).toBeCloseTo(2 * 0.6 ** 2, 12);
  expect(moved.costs).toEqual(moved.costs.toSorted((a, b) => b - a));
  expect(await withHartiganMoves(assigner, stuck, 0)).toBe(stuck);
});
